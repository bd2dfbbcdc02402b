// The occasions for candidate PDSCH receptions of one report slot. TS 38.213 9.1.2.1.
#ifndef CORE_CODEBOOK_TYPE1_LAYOUT_H_
#define CORE_CODEBOOK_TYPE1_LAYOUT_H_

#include <bit>
#include <optional>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "core/codebook/field.h"
#include "core/schedule/schedule.h"

namespace harq {

// The values are those of v1::PruneReason, with kKept for none.
enum class Pruning : uint8_t {
  kKept,
  kUplinkSymbols,
  kBeforeBwpSwitch,
  kNoPdcchOccasion,
  kOtherSubslot
};

// One row tried in one slot.
struct Type1Candidate {
  const Cell* cell;
  Slot slot;
  const Type1Entry* entry;
  int k1;
  Pruning pruning;
  uint8_t pool;
};

class Type1Layout {
 public:
  // A DL slot that has occasions.
  struct CandidateSlot {
    Slot slot = 0;
    int shared_slots = 0;  // earlier slots that use these occasions too
    SlivSet allocations;
    SymbolMask barred = 0;         // allocations that end on these symbols do not count
    SymbolMask occasion_ends = 0;  // 0 where the whole slot is one occasion
    int first_occasion = 0;

    int occasions() const { return occasion_ends == 0 ? 1 : std::popcount(occasion_ends); }
  };

  struct CellPart {
    const Cell* cell = nullptr;
    uint8_t pool = 0;  // under joint feedback a cell has a part for each of its pools
    uint8_t max_cbgs = 0;
    int max_codewords = 1;
    int first_slot = 0;  // in slots_
    int end_slot = 0;
    int first_occasion = 0;
    int end_occasion = 0;
    // A bit for each slot from the first; 0 if they do not fit or are shared.
    uint64_t slot_mask = 0;
  };

  // Replaces the layout. Every row that is tried goes into `candidates`, unless that is null.
  void Build(const Schedule& schedule, const ReportId& report,
             std::vector<Type1Candidate>* candidates = nullptr);

  // Makes it the layout of a report that is whole periods of the context later.
  void Advance(const Context& context, Slot pucch_slots);

  // An upper bound on the rows that one Build tries; 0 without a semi-static codebook.
  static int64_t StepsPerBuild(const Schedule& schedule);

  // Occasions are numbered over all cells, in the order of their bits.
  int occasions() const { return occasions_; }
  std::optional<int> Locate(const Cell& cell, int pool, Slot slot, Symbols symbols) const;

  absl::Span<const CellPart> parts() const { return parts_; }
  absl::Span<const CandidateSlot> SlotsOf(const CellPart& part) const {
    return absl::MakeConstSpan(slots_).subspan(part.first_slot, part.end_slot - part.first_slot);
  }

  // The field of each occasion of a cell.
  static FieldShape ShapeOf(const CellPart& part, bool spatial_bundling);
  // The transport blocks of every occasion; 0 if they differ, or some have CBGs.
  int common_width() const { return common_width_; }
  int SizeInBits(bool spatial_bundling) const;

 private:
  // What decides the rows of one BWP, apart from the slot.
  struct RowSource;

  void AddRows(const RowSource& source, Slot last_slot, int k1, Slot shared_slot);
  void AddPlainRows(const RowSource& source, Slot slot);
  void AddBwp(const RowSource& source, const Bwp& pucch_bwp, const ReportId& report);
  void AddBwpBySubslot(const RowSource& source, const Bwp& pucch_bwp, const ReportId& report);
  void AddCell(const Schedule& schedule, const Cell& cell, uint8_t pool, const ReportId& report,
               std::vector<Type1Candidate>* candidates);
  void CloseCell(CellPart& part);
  const CandidateSlot* FindSlot(const CellPart& part, Slot slot) const;

  absl::InlinedVector<CellPart, 4> parts_;  // by pool and cell position
  absl::InlinedVector<CandidateSlot, 32> slots_;
  int occasions_ = 0;
  int common_width_ = 0;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_TYPE1_LAYOUT_H_
