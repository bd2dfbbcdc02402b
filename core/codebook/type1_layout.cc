#include "core/codebook/type1_layout.h"

#include <algorithm>
#include <functional>
#include <limits>

namespace harq {
namespace {

using K1Set = absl::InlinedVector<int8_t, 16>;

// In descending order, which is that of the bits.
K1Set K1SetOf(const Bwp& bwp, const Bwp& pucch_bwp) {
  K1Set values;
  const auto add = [&](DciFormat format) {
    const absl::Span<const int8_t> list = pucch_bwp.K1Values(format);
    values.insert(values.end(), list.begin(), list.end());
  };
  const bool dci_1_1 = !bwp.dormant && bwp.Monitors(DciFormat::k1_1);
  const bool dci_1_2 = !bwp.dormant && bwp.Monitors(DciFormat::k1_2);
  if (dci_1_1) add(DciFormat::k1_1);
  if (dci_1_2) add(DciFormat::k1_2);
  if (!dci_1_1 && !dci_1_2) add(DciFormat::k1_0);
  std::sort(values.begin(), values.end(), std::greater<>());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

// Decides the rows of one cell in one DL slot.
class RowPruner {
 public:
  RowPruner(const Cell& cell, const Bwp& bwp, Slot slot, Tick bwp_changed)
      : bundled_(cell.type1_time_bundling),
        grid_(bwp.downlink),
        slot_(slot),
        before_change_(grid_.numerology().StartOf(slot) < bwp_changed),
        uplink_in_every_repetition_(grid_.UplinkSymbols(slot)) {
    // Uplink symbols are at a slot's end, so an allocation meets them in every repetition exactly
    // if it meets the shortest run.
    for (int back = 1; back < bwp.type1_repetitions; ++back) {
      uplink_in_every_repetition_ &= grid_.UplinkSymbols(slot - back);
    }
  }

  Pruning Decide(const Type1Entry& entry) const {
    if (before_change_) return Pruning::kBeforeBwpSwitch;
    const bool no_repetition_fits = (uplink_in_every_repetition_ & entry.symbols.mask()) != 0;
    const bool pruned =
        bundled_ ? NoPdschFits(*entry.row) && (no_repetition_fits || !entry.in_dci_1_2_table)
                 : no_repetition_fits;
    return pruned ? Pruning::kUplinkSymbols : Pruning::kKept;
  }

 private:
  bool NoPdschFits(const Row& row) const {
    return std::all_of(row.allocations.begin(), row.allocations.begin() + row.count,
                       [&](const Allocation& pdsch) {
                         const Slot slot = slot_ - (row.last().slot_offset - pdsch.slot_offset);
                         return (grid_.UplinkSymbols(slot) & pdsch.symbols.mask()) != 0;
                       });
  }

  bool bundled_;
  const SlotGrid& grid_;
  Slot slot_;
  bool before_change_;
  SymbolMask uplink_in_every_repetition_;
};

Tick StartOf(const BwpChange* change) {
  return change == nullptr ? std::numeric_limits<Tick>::min() : change->start;
}

}  // namespace

SymbolMask SlivSet::OccasionEnds() const {
  SymbolMask ends = 0;
  int first_free = 0;
  for (int last = 0; last < kNormalSymbolsPerSlot; ++last) {
    if (starts_[last] >> first_free == 0) continue;
    ends |= 1 << last;
    first_free = last + 1;
  }
  return ends;
}

// The pseudo-code widens K1 to reach the earlier PDSCHs of a row, then prunes the pairs that no
// configured K1 can answer. Going from each K1 to a row's last slot, and back from there to its
// other PDSCHs, gives just the pairs that are left.
void Type1Layout::Build(const Context& context, const BwpTimeline& bwps, Slot report_slot,
                        std::vector<Type1Candidate>* candidates) {
  parts_.clear();
  slots_.clear();
  occasions_ = 0;
  const Numerology& pucch = context.pucch().numerology();
  const Tick now = pucch.StartOf(report_slot);
  const Bwp& pucch_bwp = bwps.Active(context.primary(), true, now);
  const Tick uplink_changed = StartOf(bwps.LastChange(context.primary(), true, now));

  for (const Cell& cell : context.cells) {
    const Bwp& bwp = bwps.Active(cell, false, now);
    const Tick changed = std::max(uplink_changed, StartOf(bwps.LastChange(cell, false, now)));
    CellPart part{&cell, &bwp, static_cast<int>(slots_.size())};

    const auto try_rows_ending_in = [&](Slot last_slot, int k1) {
      const Type1Entry* entry = bwp.type1_entries.data();
      const Type1Entry* const end = entry + bwp.type1_entries.size();
      while (entry != end) {
        const int slots_before_last = entry->slots_before_last;
        CandidateSlot candidate{.slot = last_slot - slots_before_last, .allocations = {}};
        const RowPruner pruner(cell, bwp, candidate.slot, changed);
        bool any_kept = false;
        for (; entry != end && entry->slots_before_last == slots_before_last; ++entry) {
          const Pruning pruning = pruner.Decide(*entry);
          if (candidates != nullptr)
            candidates->push_back({&cell, candidate.slot, entry, k1, pruning});
          if (pruning != Pruning::kKept) continue;
          candidate.allocations.Add(entry->symbols);
          any_kept = true;
        }
        if (any_kept) slots_.push_back(candidate);
      }
    };

    const Numerology& pdsch = bwp.downlink.numerology();
    for (const int8_t k1 : K1SetOf(bwp, pucch_bwp)) {
      const Slot uplink_slot = report_slot - k1;
      const Slot last = LastOverlappingSlot(uplink_slot, pucch, pdsch);
      // K1 counts from the last PUCCH slot that a longer DL slot overlaps.
      if (LastOverlappingSlot(last, pdsch, pucch) != uplink_slot) continue;
      for (Slot slot = FirstOverlappingSlot(uplink_slot, pucch, pdsch); slot <= last; ++slot) {
        try_rows_ending_in(slot, k1);
      }
    }
    CloseCell(part);
    parts_.push_back(part);
  }
}

// Puts the cell's slots in order, one entry each, and numbers their occasions.
void Type1Layout::CloseCell(CellPart& part) {
  auto* const first = slots_.begin() + part.first_slot;
  if (part.bwp->type1_entries.back().slots_before_last > 0 && first != slots_.end()) {
    std::sort(first, slots_.end(), [](const auto& a, const auto& b) { return a.slot < b.slot; });
    auto* kept = first;
    for (auto* next = first + 1; next != slots_.end(); ++next) {
      if (next->slot == kept->slot) {
        kept->allocations.Merge(next->allocations);
      } else {
        *++kept = *next;
      }
    }
    slots_.erase(kept + 1, slots_.end());
  }
  part.end_slot = static_cast<int>(slots_.size());
  for (int i = part.first_slot; i < part.end_slot; ++i) {
    CandidateSlot& slot = slots_[i];
    if (part.cell->type1_multiple_pdschs_per_slot) {
      slot.occasion_ends = slot.allocations.OccasionEnds();
    }
    slot.first_occasion = occasions_;
    occasions_ += slot.occasions();
  }
}

int64_t Type1Layout::StepsPerBuild(const Context& context) {
  size_t k1_values = 8;
  for (const Bwp& bwp : context.primary().bwps) {
    if (bwp.k1_dci_1_1 != bwp.k1_dci_1_2) k1_values = 16;
  }
  int64_t steps = 0;
  for (const Cell& cell : context.cells) {
    size_t entries = 0;
    for (const Bwp& bwp : cell.bwps) entries = std::max(entries, bwp.type1_entries.size());
    const int faster = cell.downlink().numerology().mu - context.pucch().numerology().mu;
    steps += static_cast<int64_t>(k1_values * entries) << std::max(faster, 0);
  }
  return steps;
}

std::optional<int> Type1Layout::Locate(const Cell& cell, Slot slot, Symbols symbols) const {
  const absl::Span<const CandidateSlot> slots = SlotsOf(parts_[cell.position]);
  const auto* found = std::partition_point(slots.begin(), slots.end(),
                                           [&](const CandidateSlot& it) { return it.slot < slot; });
  if (found == slots.end() || found->slot != slot) return std::nullopt;
  if (found->occasion_ends == 0) return found->first_occasion;
  if (!found->allocations.Has(symbols)) return std::nullopt;
  const unsigned earlier_symbols = (1U << symbols.start) - 1;
  return found->first_occasion + std::popcount(found->occasion_ends & earlier_symbols);
}

FieldShape Type1Layout::ShapeOf(const CellPart& part, bool spatial_bundling) {
  const auto bits_per_block = static_cast<uint8_t>(std::max(part.cell->max_cbgs, 1));
  const auto blocks = static_cast<uint8_t>(spatial_bundling ? 1 : part.bwp->max_codewords);
  return {.bits_per_block = bits_per_block,
          .blocks = blocks,
          .width = static_cast<uint8_t>(bits_per_block * blocks),
          .spatial = spatial_bundling};
}

int Type1Layout::SizeInBits(bool spatial_bundling) const {
  int size = 0;
  for (const CellPart& part : parts_) {
    for (const CandidateSlot& slot : SlotsOf(part)) {
      size += slot.occasions() * ShapeOf(part, spatial_bundling).width;
    }
  }
  return size;
}

}  // namespace harq
