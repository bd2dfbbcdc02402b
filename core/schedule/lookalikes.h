// A shortcut past ReadDlDci. Most DCIs of a trace differ from an earlier one of their cell only in
// time, row, process, K1, DAI and outcome, so the rest need not be worked out again.
#ifndef CORE_SCHEDULE_LOOKALIKES_H_
#define CORE_SCHEDULE_LOOKALIKES_H_

#include <array>

#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// A DCI for one PDSCH that ReadDlDci has read, and the way from it to others like it.
class ModelDci {
 public:
  ModelDci() = default;
  // Neither may move or change while this is in use.
  ModelDci(const Context& context, const v1::DlDci& dci, const Assignment& assignment);

  const Assignment& assignment() const { return *assignment_; }
  bool IsLike(const v1::DlDci& dci) const;

  // Makes a copy of assignment() into what ReadDlDci would give. It never refuses: on false the
  // copy is spoilt, and the DCI is for ReadDlDci to judge.
  bool Adapt(const v1::DlDci& dci, Assignment& copy) const;

 private:
  bool AdaptPdcch(const v1::DlDci& dci, Assignment& copy) const;
  bool AdaptPdsch(const v1::DlDci& dci, Assignment& copy) const;
  bool AdaptReport(const v1::DlDci& dci, Assignment& copy) const;

  const v1::DlDci* dci_;
  const Assignment* assignment_;
  const SlotGrid* grid_;
  const Numerology* pucch_;
  const Row* rows_;
  const int8_t* k1_values_;
  uint32_t row_count_;
  uint32_t k1_count_;
  uint32_t last_symbol_;  // at which the PDCCH can start
  int32_t k_offset_;
  Tick ticks_per_slot_;
  Tick ticks_per_symbol_;
};

// The latest model of each cell.
class Lookalikes {
 public:
  explicit Lookalikes(const Schedule& schedule) : schedule_(schedule) {}

  // Makes a DCI that ReadDlDci has read its cell's model, if it can be one.
  void Offer(const v1::DlDci& dci, const Assignment& assignment);

  // Null if `dci` is like none.
  const ModelDci* ModelFor(const v1::DlDci& dci) const;

 private:
  const Schedule& schedule_;
  uint32_t cells_ = 0;  // a bit for each ServCellIndex that has a model
  std::array<ModelDci, kMaxCells> models_;
};

}  // namespace harq

#endif  // CORE_SCHEDULE_LOOKALIKES_H_
