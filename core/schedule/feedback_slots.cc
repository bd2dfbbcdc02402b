#include "core/schedule/feedback_slots.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include "core/refusal.h"
#include "core/request_limits.h"

namespace harq {
namespace {

constexpr int kSpsPart = 2;

int PartOf(const Assignment& assignment) {
  return assignment.is_periodic() ? kSpsPart : assignment.sub_codebook;
}

// Orders the DCIs that one cell has in one occasion by their first PDSCH (TS 38.213 9.1.3.1). The
// rest of the key only keeps the order of the request from mattering.
auto WithinOccasionKey(const Assignment& it) {
  return std::tuple(it.counted_at, it.counter_dai, it.total_dai, it.purpose, it.format, it.configs,
                    it.harq_process, it.missed, it.count, it.SymbolsOf(0).length, it.block_count,
                    it.blocks[0].decoded, it.blocks[1].decoded, it.blocks[0].cbgs_decoded,
                    it.blocks[1].cbgs_decoded);
}

bool ComesFirst(const Assignment* a, const Assignment* b) {
  if (a->feedback_slot != b->feedback_slot) return a->feedback_slot < b->feedback_slot;
  if (PartOf(*a) != PartOf(*b)) return PartOf(*a) < PartOf(*b);
  if (a->is_periodic()) {  // TS 38.213 9.1.2
    return std::tuple(a->cell, a->configs, a->first_slot, a->SymbolsOf(0).start) <
           std::tuple(b->cell, b->configs, b->first_slot, b->SymbolsOf(0).start);
  }
  if (a->pdcch.start != b->pdcch.start) return a->pdcch.start < b->pdcch.start;
  if (a->cell != b->cell) return a->cell < b->cell;
  return WithinOccasionKey(*a) < WithinOccasionKey(*b);
}

void CountDai(absl::Span<Assignment* const> dcis) {
  unsigned counted = 0;
  for (size_t first = 0, end = 0; first < dcis.size(); first = end) {
    for (; end < dcis.size() && dcis[end]->pdcch.start == dcis[first]->pdcch.start; ++end) {
      Assignment& dci = *dcis[end];
      if (!dci.has_feedback) continue;
      if (dci.counter_dai_bits > 0)
        dci.right_counter_dai = static_cast<Dai>(counted & ((1U << dci.counter_dai_bits) - 1));
      if (dci.counter_dai == kNoDai) dci.counter_dai = dci.right_counter_dai;
      ++counted;
    }
    for (Assignment* dci : dcis.subspan(first, end - first)) {
      if (dci->has_total_dai && dci->has_feedback)
        dci->right_total_dai = static_cast<Dai>((counted - 1) % 4);
      if (dci->total_dai == kNoDai) dci->total_dai = dci->right_total_dai;
    }
  }
}

absl::Status CheckOneCounterWidth(Assignments dcis) {
  for (const Assignment* dci : dcis) {
    if (dci->counter_dai_bits == dcis[0]->counter_dai_bits) continue;
    return Invalid(FieldPath(dci->Path().c_str()), "its counter DAI has ", dci->counter_dai_bits,
                   " bits and that of ", dcis[0]->Path(), " has ", dcis[0]->counter_dai_bits,
                   "; TS 38.213 9.1.3.1 defines no codebook that holds both");
  }
  return absl::OkStatus();
}

bool HasAssignments(const Schedule& schedule, Slot slot) {
  const auto& order = schedule.feedback_order;
  const auto found = std::partition_point(
      order.begin(), order.end(), [&](const Assignment* it) { return it->feedback_slot < slot; });
  return found != order.end() && (*found)->feedback_slot == slot;
}

// A PUSCH can overlap several slots of the PUCCH, and is listed in each. Its DAI alone counts in
// those that have HARQ-ACK, or else in the first; but not if the grant has several PUSCHs, each of
// which carries only what a PUCCH would have (TS 38.213 9).
void ListPusch(const Grant& grant, const Transmission& pusch, Schedule& schedule) {
  const Numerology& pucch = schedule.context.pucch().numerology();
  const Slot first = pucch.SlotAt(pusch.span().start);
  const Slot last = pucch.SlotAt(pusch.span().end - 1);
  const bool dai_counts = grant.has_dai() && grant.count == 1 && grant.repetitions == 1;
  std::vector<OverlappingPusch>& list = schedule.overlapping_puschs;
  const size_t first_entry = list.size();
  bool any_due = false;
  for (Slot slot = first; slot <= last; ++slot) {
    const bool due = first != last && HasAssignments(schedule, slot);
    list.push_back({slot, &grant, pusch.slot, pusch.symbols, dai_counts && due});
    any_due |= due;
  }
  if (!any_due) list[first_entry].dai_alone_applies = dai_counts;
}

// TS 38.213 9: scheduled before configured, then the lowest cell, then the earliest.
absl::Status ListPuschs(Schedule& schedule) {
  schedule.overlapping_puschs.reserve(schedule.grants.size());
  for (const Grant& grant : schedule.grants) {
    ForEachTransmission(grant, [&](const Transmission& it) { ListPusch(grant, it, schedule); });
    if (std::ssize(schedule.overlapping_puschs) > kMaxPuschSlots) {
      return TooLarge(FieldPath("trace"), "its PUSCHs cover more than ", kMaxPuschSlots,
                      " slots of the PUCCH; split it");
    }
  }
  const auto key = [](const OverlappingPusch& it) {
    return std::tuple(it.feedback_slot, it.grant->is_periodic(), it.grant->cell, it.slot,
                      it.symbols.start, it.grant->pdcch.start, it.grant->dai, it.grant->missed);
  };
  std::sort(schedule.overlapping_puschs.begin(), schedule.overlapping_puschs.end(),
            [&](const auto& a, const auto& b) { return key(a) < key(b); });
  return absl::OkStatus();
}

// Removes from `rest` the items at its front that `belongs` accepts, and returns them.
template <typename Item, typename Belongs>
absl::Span<Item> TakeWhile(absl::Span<Item>& rest, Belongs belongs) {
  const auto taken = rest.first(std::find_if_not(rest.begin(), rest.end(), belongs) - rest.begin());
  rest.remove_prefix(taken.size());
  return taken;
}

}  // namespace

absl::Status GroupByFeedbackSlot(Schedule& schedule) {
  std::vector<Assignment*>& order = schedule.feedback_order;
  order.reserve(schedule.assignments.size());
  for (Assignment& assignment : schedule.assignments) order.push_back(&assignment);
  if (!std::is_sorted(order.begin(), order.end(), ComesFirst)) {
    std::sort(order.begin(), order.end(), ComesFirst);
  }
  HARQ_RETURN_IF_ERROR(ListPuschs(schedule));

  absl::Span<Assignment* const> assignments = order;
  absl::Span<const OverlappingPusch> puschs = schedule.overlapping_puschs;
  absl::Span<const Observation> observations = schedule.observations;
  while (!assignments.empty() || !puschs.empty() || !observations.empty()) {
    constexpr Slot kNever = std::numeric_limits<Slot>::max();
    FeedbackSlot group;
    group.slot = std::min({assignments.empty() ? kNever : assignments[0]->feedback_slot,
                           puschs.empty() ? kNever : puschs[0].feedback_slot,
                           observations.empty() ? kNever : observations[0].slot});
    auto rest = TakeWhile(assignments, [&](auto* it) { return it->feedback_slot == group.slot; });
    group.all = rest;
    for (int part = 0; part < kSpsPart; ++part) {
      const auto dcis = TakeWhile(rest, [&](auto* it) { return PartOf(*it) == part; });
      CountDai(dcis);
      group.dcis[part] = dcis;
    }
    group.sps = rest;
    if (!schedule.context.semi_static) {
      HARQ_RETURN_IF_ERROR(CheckOneCounterWidth(group.all.first(group.all.size() - rest.size())));
    }
    group.puschs = TakeWhile(puschs, [&](auto& it) { return it.feedback_slot == group.slot; });
    const auto observed = TakeWhile(observations, [&](auto& it) { return it.slot == group.slot; });
    if (!observed.empty()) group.observed = observed.data();
    if (!group.all.empty() || group.observed != nullptr ||
        std::any_of(group.puschs.begin(), group.puschs.end(),
                    [](const OverlappingPusch& it) { return it.dai_alone_applies; })) {
      schedule.feedback_slots.push_back(group);
    }
  }
  return absl::OkStatus();
}

}  // namespace harq
