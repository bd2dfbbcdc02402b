#include "core/codebook/type1_layout.h"

#include <algorithm>
#include <limits>

namespace harq {
namespace {

using K1Set = absl::InlinedVector<int8_t, 16>;

// In ascending order.
K1Set K1SetOf(const Bwp& bwp, const Bwp& pucch_bwp, int priority) {
  std::array<uint64_t, 2> members{};
  const auto add = [&](DciFormat format) {
    for (const int8_t k1 : pucch_bwp.K1Values(format, priority)) {
      if (k1 != kInapplicableK1) members[k1 / 64] |= uint64_t{1} << k1 % 64;
    }
  };
  const bool dci_1_1 =
      !bwp.dormant && (bwp.Monitors(DciFormat::k1_1) || bwp.Monitors(DciFormat::k1_3));
  const bool dci_1_2 = !bwp.dormant && bwp.Monitors(DciFormat::k1_2);
  if (dci_1_1) add(DciFormat::k1_1);
  if (dci_1_2) add(DciFormat::k1_2);
  if (!dci_1_1 && !dci_1_2) add(DciFormat::k1_0);
  K1Set values;
  for (int word = 0; word < 2; ++word) {
    for (uint64_t rest = members[word]; rest != 0; rest &= rest - 1)
      values.push_back(static_cast<int8_t>(word * 64 + std::countr_zero(rest)));
  }
  return values;
}

// Decides the rows of one BWP in one DL slot.
class RowPruner {
 public:
  RowPruner(const Options& options, const Cell& cell, const Bwp& bwp, Slot slot, Tick bwp_changed)
      : options_(options),
        cell_(cell),
        bwp_(bwp),
        slot_(slot),
        before_change_(bwp.downlink.numerology().StartOf(slot) < bwp_changed),
        needs_pdcch_(options.Has(Variant::kType1PruneUnmonitored) ||
                     options.Has(Variant::kType1PruneUnmonitoredAllBwps)),
        uplink_in_every_repetition_(bwp.downlink.UplinkSymbols(slot)) {
    // Uplink symbols are at a slot's end, so an allocation meets them in every repetition exactly
    // if it meets the shortest run.
    for (int back = 1; back < bwp.type1_repetitions; ++back) {
      uplink_in_every_repetition_ &= bwp.downlink.UplinkSymbols(slot - back);
    }
  }

  Pruning Decide(const Type1Entry& entry) const {
    if (before_change_) return Pruning::kBeforeBwpSwitch;
    const bool no_repetition_fits = (uplink_in_every_repetition_ & entry.symbols.mask()) != 0;
    if (cell_.type1_time_bundling
            ? NoPdschFits(*entry.row) && (no_repetition_fits || !MayRepeat(entry))
            : no_repetition_fits) {
      return Pruning::kUplinkSymbols;
    }
    return needs_pdcch_ && !CanBeScheduled(entry) ? Pruning::kNoPdcchOccasion : Pruning::kKept;
  }

 private:
  bool MayRepeat(const Type1Entry& entry) const {
    return entry.in_dci_1_2_table || options_.Has(Variant::kType1BundlingRepeatsEveryRow);
  }

  bool NoPdschFits(const Row& row) const {
    return std::all_of(row.allocations.begin(), row.allocations.begin() + row.count,
                       [&](const Allocation& pdsch) {
                         const Slot slot = slot_ - (row.last().slot_offset - pdsch.slot_offset);
                         return bwp_.downlink.MeetsUplink(slot, pdsch.symbols);
                       });
  }

  // Whether a PDCCH occasion lies K0 before the PDSCH, as it is or as the last of its repetitions.
  bool CanBeScheduled(const Type1Entry& entry) const {
    const Slot pdcch_slot = slot_ - entry.row->allocations[entry.pdsch].slot_offset;
    const int repetitions = std::max<int>(entry.row->repetition_number, bwp_.aggregation_factor);
    return HasPdcchOccasion(pdcch_slot) || HasPdcchOccasion(pdcch_slot - repetitions + 1);
  }

  bool HasPdcchOccasion(Slot slot) const {
    if (bwp_.downlink.UplinkSymbols(slot) == bwp_.downlink.numerology().all_symbols()) return false;
    if (!options_.Has(Variant::kType1PruneUnmonitoredAllBwps)) return bwp_.MonitorsSlot(slot);
    return std::any_of(cell_.bwps.begin(), cell_.bwps.end(),
                       [&](const Bwp& it) { return it.MonitorsSlot(slot); });
  }

  const Options& options_;
  const Cell& cell_;
  const Bwp& bwp_;
  Slot slot_;
  bool before_change_;
  bool needs_pdcch_;
  SymbolMask uplink_in_every_repetition_;
};

Tick StartOf(const BwpChange* change) {
  return change == nullptr ? std::numeric_limits<Tick>::min() : change->start;
}

}  // namespace

struct Type1Layout::RowSource {
  const Context& context;
  const Options& options;
  const Cell& cell;
  const Bwp& bwp;
  Tick bwp_changed;
  uint8_t pool;
  std::vector<Type1Candidate>* candidates;
};

// The pseudo-code widens K1 to reach the earlier PDSCHs of a row, then prunes the pairs that no
// configured K1 can answer. Going from each K1 to a row's last slot, and back from there to its
// other PDSCHs, gives just the pairs that are left.
[[gnu::noinline]] void Type1Layout::AddRows(const RowSource& source, Slot last_slot, int k1,
                                            Slot shared_slot) {
  const Type1Entry* entry = source.bwp.type1_entries.data();
  const Type1Entry* const end = entry + source.bwp.type1_entries.size();
  while (entry != end) {
    const int back = entry->slots_before_last;
    const RowPruner pruner(source.options, source.cell, source.bwp, last_slot - back,
                           source.bwp_changed);
    CandidateSlot candidate{.slot = shared_slot - back,
                            .shared_slots = static_cast<int>(shared_slot - last_slot),
                            .allocations = {}};
    bool any_kept = false;
    for (; entry != end && entry->slots_before_last == back; ++entry) {
      const Pruning pruning = pruner.Decide(*entry);
      if (source.candidates != nullptr) {
        source.candidates->push_back(
            {&source.cell, last_slot - back, entry, k1, pruning, source.pool});
      }
      if (pruning != Pruning::kKept) continue;
      candidate.allocations.Add(entry->symbols);
      any_kept = true;
    }
    if (any_kept) slots_.push_back(candidate);
  }
}

// Uplink symbols end a slot, so they take away the last occasions and leave the others as they are.
void Type1Layout::AddPlainRows(const RowSource& source, Slot slot) {
  const SymbolMask uplink = source.bwp.downlink.UplinkSymbols(slot);
  const SymbolMask ends = source.bwp.type1_occasion_ends & ~uplink;
  if (ends == 0) return;
  slots_.push_back(
      {.slot = slot,
       .allocations = source.bwp.type1_allocations,
       .barred = uplink,
       .occasion_ends = source.cell.type1_multiple_pdschs_per_slot ? ends : SymbolMask{0}});
}

// Goes back in time, from the smallest K1.
void Type1Layout::AddBwp(const RowSource& source, const Bwp& pucch_bwp, const ReportId& report) {
  const Numerology& pucch = pucch_bwp.uplink.numerology();
  const Numerology& pdsch = source.bwp.downlink.numerology();
  const int shared_span =
      source.options.Has(Variant::kType1MergeAggregatedK1) ? source.bwp.type1_repetitions : 1;
  const bool plain = source.candidates == nullptr && source.options.variants == 0 &&
                     source.bwp.type1_repetitions == 1 && source.bwp.max_pdschs_per_row <= 1 &&
                     source.bwp_changed == StartOf(nullptr);
  Slot shared_slot = std::numeric_limits<Slot>::max();
  for (const int8_t k1 : K1SetOf(source.bwp, pucch_bwp, report.priority)) {
    const Slot uplink_slot = report.slot - k1 - source.context.KOffsetIn(pucch);
    Slot slot = LastOverlappingSlot(uplink_slot, pucch, pdsch);
    // K1 counts from the last PUCCH slot that a longer DL slot overlaps.
    if (LastOverlappingSlot(slot, pdsch, pucch) != uplink_slot) continue;
    for (const Slot first = FirstOverlappingSlot(uplink_slot, pucch, pdsch); slot >= first;
         --slot) {
      if (slot <= shared_slot - shared_span) shared_slot = slot;
      if (plain) {
        AddPlainRows(source, slot);
      } else {
        AddRows(source, slot, k1, shared_slot);
      }
    }
  }
}

// Each DL slot that a K1 reaches is tried once, and keeps the rows that end in any such sub-slot.
[[gnu::noinline]] void Type1Layout::AddBwpBySubslot(const RowSource& source, const Bwp& pucch_bwp,
                                                    const ReportId& report) {
  const Context& context = source.context;
  const Numerology& pdsch = source.bwp.downlink.numerology();
  const K1Set k1_set = K1SetOf(source.bwp, pucch_bwp, report.priority);
  const int64_t unit = UnitOf(context, report);
  Slot tried = std::numeric_limits<Slot>::max();
  for (const int8_t k1 : k1_set) {
    const TimeSpan window = WindowOf(context, MovedTo(context, report, unit - k1));
    for (Slot slot = std::min(pdsch.SlotAt(window.end - 1), tried - 1);
         slot >= pdsch.SlotAt(window.start); tried = slot--) {
      const RowPruner pruner(source.options, source.cell, source.bwp, slot, source.bwp_changed);
      CandidateSlot candidate{.slot = slot, .allocations = {}};
      bool any_kept = false;
      for (const Type1Entry& entry : source.bwp.type1_entries) {
        const int64_t own_k1 =
            unit - UnitAt(context, report.priority, pdsch.SpanOf(slot, entry.symbols).end - 1);
        const bool reached = std::find(k1_set.begin(), k1_set.end(), own_k1) != k1_set.end();
        const Pruning pruning = reached ? pruner.Decide(entry) : Pruning::kOtherSubslot;
        if (source.candidates != nullptr)
          source.candidates->push_back({&source.cell, slot, &entry,
                                        reached ? static_cast<int>(own_k1) : k1, pruning,
                                        source.pool});
        if (pruning != Pruning::kKept) continue;
        candidate.allocations.Add(entry.symbols);
        any_kept = true;
      }
      if (any_kept) slots_.push_back(candidate);
    }
  }
}

[[gnu::flatten]] void Type1Layout::AddCell(const Schedule& schedule, const Cell& cell, uint8_t pool,
                                           const ReportId& report,
                                           std::vector<Type1Candidate>* candidates) {
  const Context& context = schedule.context;
  const Cell& primary = context.primary();
  const BwpTimeline& bwps = schedule.bwps;
  const Tick now = WindowOf(schedule.context, report).start;
  const bool all_bwps = schedule.options.Has(Variant::kType1AllBwps);
  const auto bwps_of = [&](const Cell& it, bool uplink) {
    return all_bwps ? absl::MakeConstSpan(it.bwps)
                    : absl::MakeConstSpan(&bwps.Active(it, uplink, now), 1);
  };
  const auto changed = [&](const Cell& it, bool uplink) {
    return StartOf(all_bwps ? nullptr : bwps.LastChange(it, uplink, now));
  };
  if (context.pool_feedback == PoolFeedback::kJoint &&
      (bwps.Active(cell, false, now).coreset_pools >> pool & 1) == 0)
    return;

  CellPart part{.cell = &cell,
                .pool = pool,
                .max_cbgs = cell.max_cbgs[report.priority],
                .first_slot = static_cast<int>(slots_.size())};
  for (const Bwp& bwp : bwps_of(cell, false)) {
    const RowSource source{context,
                           schedule.options,
                           cell,
                           bwp,
                           std::max(changed(primary, true), changed(cell, false)),
                           pool,
                           candidates};
    for (const Bwp& pucch_bwp : bwps_of(primary, true)) {
      if (context.codebooks[report.priority].subslots > 1) {
        AddBwpBySubslot(source, pucch_bwp, report);
      } else {
        AddBwp(source, pucch_bwp, report);
      }
    }
    part.max_codewords = std::max(part.max_codewords, bwp.max_codewords);
  }
  CloseCell(part);
  const bool alike = part.max_cbgs == 0 && (parts_.empty() || part.max_codewords == common_width_);
  common_width_ = alike ? part.max_codewords : 0;
  parts_.push_back(part);
}

void Type1Layout::Build(const Schedule& schedule, const ReportId& report,
                        std::vector<Type1Candidate>* candidates) {
  // Unlike clear(), these keep the memory.
  parts_.erase(parts_.begin(), parts_.end());
  slots_.erase(slots_.begin(), slots_.end());
  occasions_ = 0;
  const uint8_t pools = schedule.context.pool_feedback == PoolFeedback::kJoint ? 2 : 1;
  for (uint8_t pool = 0; pool < pools; ++pool) {
    for (const Cell& cell : schedule.context.cells)
      AddCell(schedule, cell, pool, report, candidates);
  }
}

// Puts the cell's slots in order, one entry each, and numbers their occasions.
void Type1Layout::CloseCell(CellPart& part) {
  auto* const first = slots_.begin() + part.first_slot;
  std::reverse(first, slots_.end());
  if (std::adjacent_find(first, slots_.end(), [](const auto& a, const auto& b) {
        return a.slot >= b.slot;
      }) != slots_.end()) {
    std::sort(first, slots_.end(), [](const auto& a, const auto& b) { return a.slot < b.slot; });
    auto* kept = first;
    for (auto* next = first + 1; next != slots_.end(); ++next) {
      if (next->slot == kept->slot) {
        kept->allocations.Merge(next->allocations);
        kept->occasion_ends = 0;
        kept->shared_slots = std::max(kept->shared_slots, next->shared_slots);
      } else {
        *++kept = *next;
      }
    }
    slots_.erase(kept + 1, slots_.end());
  }
  part.end_slot = static_cast<int>(slots_.size());
  part.first_occasion = occasions_;
  bool has_mask = true;
  for (CandidateSlot& slot : absl::MakeSpan(first, slots_.end())) {
    has_mask &= slot.shared_slots == 0 && slot.slot - first->slot < 64;
    part.slot_mask = has_mask ? part.slot_mask | uint64_t{1} << (slot.slot - first->slot) : 0;
    if (part.cell->type1_multiple_pdschs_per_slot && slot.occasion_ends == 0) {
      slot.occasion_ends = slot.allocations.OccasionEnds();
    }
    slot.first_occasion = occasions_;
    occasions_ += slot.occasions();
  }
  part.end_occasion = occasions_;
}

void Type1Layout::Advance(const Context& context, Slot pucch_slots) {
  for (const CellPart& part : parts_) {
    const Slot shift =
        pucch_slots << part.cell->downlink().numerology().mu >> context.pucch().numerology().mu;
    for (CandidateSlot& it :
         absl::MakeSpan(slots_.data() + part.first_slot, slots_.data() + part.end_slot))
      it.slot += shift;
  }
}

int64_t Type1Layout::StepsPerBuild(const Schedule& schedule) {
  const Context& context = schedule.context;
  if (!context.HasCodebook(/*semi_static=*/true)) return 0;
  size_t k1_values = context.pool_feedback == PoolFeedback::kJoint ? 16 : 8;
  bool two_lists = false;
  for (const Bwp& bwp : context.primary().bwps) {
    two_lists |= bwp.k1_dci_1_1 != bwp.k1_dci_1_2;
  }
  if (two_lists) k1_values *= 2;
  int64_t steps = 0;
  for (const Cell& cell : context.cells) {
    size_t entries = 0;
    for (const Bwp& bwp : cell.bwps) entries = std::max(entries, bwp.type1_entries.size());
    const int faster = cell.downlink().numerology().mu - context.pucch().numerology().mu;
    steps += static_cast<int64_t>(k1_values * entries) << std::max(faster, 0);
  }
  // Five BWPs under the K1 lists of five.
  return schedule.options.Has(Variant::kType1AllBwps) ? steps * 25 : steps;
}

const Type1Layout::CandidateSlot* Type1Layout::FindSlot(const CellPart& part, Slot slot) const {
  const CandidateSlot* const first = slots_.data() + part.first_slot;
  if (part.slot_mask != 0) {
    const auto after_first = static_cast<uint64_t>(slot - first->slot);
    if (after_first >= 64 || (part.slot_mask >> after_first & 1) == 0) return nullptr;
    return first + std::popcount(part.slot_mask & ((uint64_t{1} << after_first) - 1));
  }
  const CandidateSlot* const end = slots_.data() + part.end_slot;
  const auto* found =
      std::partition_point(first, end, [&](const CandidateSlot& it) { return it.slot < slot; });
  return found == end || found->slot - found->shared_slots > slot ? nullptr : found;
}

std::optional<int> Type1Layout::Locate(const Cell& cell, int pool, Slot slot,
                                       Symbols symbols) const {
  const auto is_own = [&](const CellPart& it) { return it.cell == &cell && it.pool == pool; };
  const bool in_place = cell.position < std::ssize(parts_) && is_own(parts_[cell.position]);
  const CellPart* part =
      in_place ? &parts_[cell.position] : std::find_if(parts_.begin(), parts_.end(), is_own);
  if (part == parts_.end()) return std::nullopt;
  const CandidateSlot* found = FindSlot(*part, slot);
  if (found == nullptr) return std::nullopt;
  if (found->occasion_ends == 0) return found->first_occasion;
  if (!found->allocations.Has(symbols) || (found->barred >> (symbols.end() - 1) & 1) != 0)
    return std::nullopt;
  const unsigned earlier_symbols = (1U << symbols.start) - 1;
  return found->first_occasion + std::popcount(found->occasion_ends & earlier_symbols);
}

FieldShape Type1Layout::ShapeOf(const CellPart& part, bool spatial_bundling) {
  const auto bits_per_block = static_cast<uint8_t>(std::max<int>(part.max_cbgs, 1));
  const auto blocks = static_cast<uint8_t>(spatial_bundling ? 1 : part.max_codewords);
  return {.bits_per_block = bits_per_block,
          .blocks = blocks,
          .width = static_cast<uint8_t>(bits_per_block * blocks),
          .spatial = spatial_bundling};
}

int Type1Layout::SizeInBits(bool spatial_bundling) const {
  int size = 0;
  for (const CellPart& part : parts_)
    size += (part.end_occasion - part.first_occasion) * ShapeOf(part, spatial_bundling).width;
  return size;
}

}  // namespace harq
