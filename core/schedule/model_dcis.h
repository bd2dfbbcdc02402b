// A shortcut past ReadDlDci. Most DCIs of a cell and format differ only in time, row, process, K1,
// DAI and outcome, so the rest is worked out once for a context, by reading a model.
#ifndef CORE_SCHEDULE_MODEL_DCIS_H_
#define CORE_SCHEDULE_MODEL_DCIS_H_

#include <array>
#include <vector>

#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// A data DCI that ReadDlDci has read, and the way from it to others like it.
class ModelDci {
 public:
  ModelDci(const Context& context, const Assignment& assignment);

  const Assignment& assignment() const { return assignment_; }

  // Makes a copy of assignment() into what ReadDlDci would give. It never refuses: on false the
  // copy is spoilt, and the DCI is for ReadDlDci to judge.
  bool Adapt(const v1::DlDci& dci, Assignment& copy) const;

 private:
  bool AdaptPdcch(const v1::DlDci& dci, Assignment& copy) const;
  bool AdaptOnePdsch(const v1::DlDci& dci, const Row& row, Assignment& copy) const;
  bool AdaptSeveralPdschs(const v1::DlDci& dci, const Row& row, Assignment& copy) const;
  bool AdaptReport(const v1::DlDci& dci, Slot last_slot, Assignment& copy) const;

  Assignment assignment_;
  const Context& context_;
  const SlotGrid& grid_;
  Table rows_;
  absl::Span<const int8_t> k1_values_;
  Numerology pucch_;
  Slot k_offset_;
  Tick ticks_per_slot_;
  Tick ticks_per_symbol_;
};

// The models of one PUCCH group. Immutable, and safe to share between threads.
class ModelDcis {
 public:
  // `context` must outlive it.
  explicit ModelDcis(const Context& context);

  // Whether the models hold for a schedule whose BWP changes have been read.
  static bool HoldFor(const Schedule& schedule) {
    return schedule.options.variants == 0 && schedule.bwps.empty();
  }

  // Null if `dci` is like none.
  const ModelDci* Find(const v1::DlDci& dci) const;

 private:
  std::vector<ModelDci> models_;
  // By ServCellIndex and v1::DciFormat: the place in models_, from 1; 0 for none.
  std::array<std::array<uint8_t, v1::DciFormat_ARRAYSIZE>, kMaxCells> places_{};
};

}  // namespace harq

#endif  // CORE_SCHEDULE_MODEL_DCIS_H_
