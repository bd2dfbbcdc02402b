// The rules on order in time. Each is one sweep that remembers the worst event so far.
#include <algorithm>
#include <tuple>

#include "core/rules/rules.h"
#include "core/schedule/transmissions.h"

namespace harq {
namespace {

// A valid PDSCH or PUSCH over all its repetitions, or all of those of one DCI.
struct Use {
  const Event* event;
  TimeSpan span;
  int process;
};

using Uses = absl::Span<const Use>;

template <typename Key>
void SortBy(std::vector<Use>& uses, Key key) {
  const auto whole_key = [&](const Use& it) {
    return std::tuple(it.event->cell, key(it), it.event->pdcch.start, it.span.end, it.process);
  };
  std::sort(uses.begin(), uses.end(),
            [&](const Use& a, const Use& b) { return whole_key(a) < whole_key(b); });
}

bool OnSameCell(const Use& a, const Use& b) { return a.event->cell == b.event->cell; }

template <typename Events>
std::vector<Use> ListProcessUses(const Events& events) {
  std::vector<Use> uses;
  uses.reserve(events.size());
  for (const Event& event : events) {
    if (event.is_periodic() && event.FateFor(Side::kGnb) != Fate::kKept) continue;
    ForEachTransmission(event, [&](const Transmission& it) {
      if (event.repetitions > 1 && !uses.empty() && uses.back().event == &event) {
        uses.back().span.end = it.span().end;
      } else {
        uses.push_back({&event, it.span(), event.ProcessOf(it.item)});
      }
    });
  }
  return uses;
}

// `uses` must still be in the order of the events.
std::vector<Use> MergeByDci(const std::vector<Use>& uses) {
  std::vector<Use> dcis;
  dcis.reserve(uses.size());
  for (const Use& use : uses) {
    if (!use.event->has_dci()) continue;
    if (!dcis.empty() && dcis.back().event == use.event) {
      dcis.back().span.end = use.span.end;
    } else {
      dcis.push_back(use);
    }
  }
  return dcis;
}

Slot FeedbackSlotOf(const Use& use) {
  return static_cast<const Assignment*>(use.event)->feedback_slot;
}

Slot FirstSlotOf(const Use& use) { return use.event->numerology().SlotAt(use.span.start); }
Slot LastSlotOf(const Use& use) { return use.event->numerology().SlotAt(use.span.end - 1); }

// `dcis` end in the same symbol, and are in the order of their first transmissions.
void CheckSpans(Uses dcis, Findings& findings) {
  const Use* longest = nullptr;
  const Use* longest_multi = nullptr;
  for (const Use& dci : dcis) {
    const Event& event = *dci.event;
    const Use* other = event.count > 1 ? longest : longest_multi;
    if (other != nullptr && other->span.Overlaps(dci.span)) {
      findings.Error(event.uplink ? Rule::kPuschSpanOverlap : Rule::kPdschSpanOverlap, event,
                     event.uplink ? "TS 38.214 6.1.2.1" : "TS 38.214 5.1.2.1", "its ",
                     ChannelOf(event), "s start in slot ", FirstSlotOf(dci),
                     ", inside the span of ", other->event->Path(), ", which ends in slot ",
                     LastSlotOf(*other));
    }
    if (longest == nullptr || dci.span.end > longest->span.end) longest = &dci;
    if (event.count > 1 && (longest_multi == nullptr || dci.span.end > longest_multi->span.end)) {
      longest_multi = &dci;
    }
  }
}

void CheckSchedulingOrder(std::vector<Use> dcis, Findings& findings) {
  SortBy(dcis, [](const Use& it) { return std::pair(it.event->pdcch.end, it.span.start); });
  const auto end_together = [](const Use& a, const Use& b) {
    return OnSameCell(a, b) && a.event->pdcch.end == b.event->pdcch.end;
  };
  const Use* latest = nullptr;  // among the cell's DCIs that ended earlier
  ForEachRun(dcis, end_together, [&](Uses together) {
    if (latest != nullptr && !OnSameCell(*latest, together[0])) latest = nullptr;
    CheckSpans(together, findings);
    const Use* const earlier = latest;
    for (const Use& dci : together) {
      const Event& event = *dci.event;
      if (earlier != nullptr && dci.span.start < earlier->span.end) {
        findings.Error(event.uplink ? Rule::kOutOfOrderPusch : Rule::kOutOfOrderPdsch, event,
                       event.uplink ? "TS 38.214 6.1" : "TS 38.214 5.1", "its ", ChannelOf(event),
                       " starts in slot ", FirstSlotOf(dci),
                       " and must wait for that of the earlier ", earlier->event->Path(),
                       ", which ends in slot ", LastSlotOf(*earlier));
      }
      if (latest == nullptr || dci.span.end > latest->span.end) latest = &dci;
    }
  });
}

void CheckFeedbackOrder(std::vector<Use>& pdschs, Findings& findings) {
  SortBy(pdschs, [](const Use& it) { return std::pair(it.span.start, FeedbackSlotOf(it)); });
  const Use* latest = nullptr;
  for (const Use& pdsch : pdschs) {
    if (latest == nullptr || !OnSameCell(*latest, pdsch) ||
        FeedbackSlotOf(pdsch) >= FeedbackSlotOf(*latest)) {
      latest = &pdsch;
    } else if (findings.IsFirst(Rule::kOutOfOrderFeedback, *pdsch.event)) {
      findings.Error(Rule::kOutOfOrderFeedback, *pdsch.event, "TS 38.214 5.1",
                     "it is answered in slot ", FeedbackSlotOf(pdsch),
                     ", before the earlier PDSCH of ", latest->event->Path(),
                     "; it must wait for slot ", FeedbackSlotOf(*latest));
    }
  }
}

// The earliest that a PUCCH in the slot can be over: one symbol after the downlink ones.
Tick EarliestPucchEnd(const Context& context, Slot slot) {
  const SlotGrid& grid = context.pucch();
  const int first_free =
      grid.IsWhollyDownlink(slot) ? 0 : std::popcount(grid.DownlinkSymbols(slot));
  return grid.numerology().StartOf(slot, first_free + 1);
}

// `uses` is in time order within each cell.
void CheckDownlinkProcesses(const Context& context, Uses uses, Findings& findings) {
  std::array<const Use*, 32> holders{};
  for (const Use& use : uses) {
    const Use*& holder = holders[use.process];
    if (holder != nullptr && use.span.start < EarliestPucchEnd(context, FeedbackSlotOf(*holder)) &&
        findings.IsFirst(Rule::kHarqProcessBusy, *use.event)) {
      findings.Error(Rule::kHarqProcessBusy, *use.event, "TS 38.214 5.1", "HARQ process ",
                     use.process, " is reused in slot ", FirstSlotOf(use), ", and ",
                     holder->event->Path(), " holds it until its HARQ-ACK in slot ",
                     FeedbackSlotOf(*holder));
    }
    if (holder == nullptr || FeedbackSlotOf(use) >= FeedbackSlotOf(*holder)) holder = &use;
  }
}

// `uses` is in the order of the DCIs within each cell.
void CheckUplinkProcesses(Uses uses, Findings& findings) {
  std::array<const Use*, 32> holders{};
  for (const Use& use : uses) {
    if (use.event->is_periodic()) continue;
    const Use*& holder = holders[use.process];
    if (holder != nullptr && use.event->pdcch.end < holder->span.end &&
        findings.IsFirst(Rule::kUlHarqProcessBusy, *use.event)) {
      findings.Error(Rule::kUlHarqProcessBusy, *use.event, "TS 38.214 6.1", "HARQ process ",
                     use.process, " is granted in slot ", use.event->pdcch_slot, ", and ",
                     holder->event->Path(), " holds it until its PUSCH ends in slot ",
                     LastSlotOf(*holder));
    }
    if (holder == nullptr || use.span.end > holder->span.end) holder = &use;
  }
}

}  // namespace

void CheckOrder(const Schedule& schedule, Findings& findings) {
  std::vector<Use> pdschs = ListProcessUses(schedule.assignments);
  CheckSchedulingOrder(MergeByDci(pdschs), findings);
  CheckFeedbackOrder(pdschs, findings);
  ForEachRun(pdschs, OnSameCell,
             [&](Uses cell) { CheckDownlinkProcesses(schedule.context, cell, findings); });

  std::vector<Use> puschs = ListProcessUses(schedule.grants);
  CheckSchedulingOrder(MergeByDci(puschs), findings);
  SortBy(puschs, [](const Use& it) { return it.event->pdcch.end; });
  ForEachRun(puschs, OnSameCell, [&](Uses cell) { CheckUplinkProcesses(cell, findings); });
}

}  // namespace harq
