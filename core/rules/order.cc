// The rules on order in time. Each is one sweep that remembers the worst event so far.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/rules/rules.h"
#include "core/schedule/processing_time.h"
#include "core/schedule/transmissions.h"

namespace harq {
namespace {

using Uses = absl::Span<const Use>;

template <typename Key>
void SortBy(std::vector<Use>& uses, Key key) {
  SortInRuns(
      uses, [](const Use& it) { return it.track; },
      [&](const Use& a, const Use& b) {
        if (key(a) != key(b)) return key(a) < key(b);
        return std::tuple(a.event->pdcch.start, a.span.end, a.process) <
               std::tuple(b.event->pdcch.start, b.span.end, b.process);
      });
}

bool OnSameTrack(const Use& a, const Use& b) { return a.track == b.track; }

// HARQ processes belong to the cell, whichever pool uses them.
bool JoinPools(std::vector<Use>& uses) {
  bool any = false;
  for (Use& use : uses) {
    any |= use.track % 2 != 0;
    use.track &= ~1;
  }
  return any;
}

// The uses of an event must still be together.
std::vector<Use> MergeByDci(const std::vector<Use>& uses) {
  std::vector<Use> dcis;
  dcis.reserve(uses.size());
  for (const Use& use : uses) {
    if (!use.has_dci) continue;
    if (!dcis.empty() && dcis.back().event == use.event) {
      dcis.back().span.end = use.span.end;
    } else {
      dcis.push_back(use);
    }
  }
  return dcis;
}

const Assignment& AssignmentOf(const Use& use) {
  return static_cast<const Assignment&>(*use.event);
}

Slot FirstSlotOf(const Use& use) { return use.event->numerology().SlotAt(use.span.start); }
Slot LastSlotOf(const Use& use) { return use.event->numerology().SlotAt(use.span.end - 1); }

// `dcis` end in the same symbol, and are in the order of their first transmissions.
void CheckSpans(Uses dcis, Findings& findings) {
  const Use* longest = nullptr;
  const Use* longest_multi = nullptr;
  for (const Use& dci : dcis) {
    const Event& event = *dci.event;
    const Use* other = dci.one_of_several ? longest : longest_multi;
    if (other != nullptr && other->span.Overlaps(dci.span)) {
      findings.Error(event.uplink ? Rule::kPuschSpanOverlap : Rule::kPdschSpanOverlap, event,
                     event.uplink ? "TS 38.214 6.1.2.1" : "TS 38.214 5.1.2.1", "its ",
                     ChannelOf(event), "s start in slot ", FirstSlotOf(dci),
                     ", inside the span of ", other->event->Path(), ", which ends in slot ",
                     LastSlotOf(*other));
    }
    if (longest == nullptr || dci.span.end > longest->span.end) longest = &dci;
    if (dci.one_of_several &&
        (longest_multi == nullptr || dci.span.end > longest_multi->span.end)) {
      longest_multi = &dci;
    }
  }
}

void CheckSchedulingOrder(std::vector<Use> dcis, Findings& findings) {
  SortBy(dcis, [](const Use& it) { return std::pair(it.pdcch_end, it.span.start); });
  const auto end_together = [](const Use& a, const Use& b) {
    return OnSameTrack(a, b) && a.pdcch_end == b.pdcch_end;
  };
  const Use* latest = nullptr;  // among the cell's DCIs that ended earlier
  ForEachRun(dcis, end_together, [&](Uses together) {
    if (latest != nullptr && !OnSameTrack(*latest, together[0])) latest = nullptr;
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

// `pdschs` is in time order.
void CheckFeedbackOrder(const Context& context, Uses pdschs, Findings& findings) {
  const Assignment* latest = nullptr;
  Tick latest_start = 0;
  for (const Use& use : pdschs) {
    const Assignment& pdsch = AssignmentOf(use);
    if (!use.report.has_slot()) continue;
    const TimeSpan window = WindowOf(context, use.report);
    if (latest == nullptr || window.start >= latest_start) {
      latest = &pdsch;
      latest_start = window.start;
    } else if (window.end <= latest_start && findings.IsFirst(Rule::kOutOfOrderFeedback, pdsch)) {
      findings.Error(Rule::kOutOfOrderFeedback, pdsch, "TS 38.214 5.1", "it is answered in ",
                     NameOf(context, pdsch.report), ", before the earlier PDSCH of ",
                     latest->Path(), "; it must wait for ", NameOf(context, latest->report));
    }
  }
}

// How much earlier than its slot says an uplink transmission is over. It matters under K_offset
// alone, where an unknown timing advance is taken as the largest that makes sense.
Tick UplinkLead(const Context& context, const Cell& cell) {
  if (context.k_offset_ms == 0) return 0;
  if (cell.timing_advance_us == 0) return context.k_offset_ms * kTicksPerMs;
  return static_cast<Tick>(std::ceil(cell.timing_advance_us * kTicksPerMs / 1000));
}

// The earliest that a report's PUCCH can be over: one symbol after the downlink ones.
Tick EarliestPucchEnd(const Context& context, const ReportId& report) {
  const SlotGrid& grid = context.pucch();
  const int downlink =
      IsWhollyDownlink(context, report) ? 0 : std::popcount(grid.DownlinkSymbols(report.slot));
  return grid.numerology().StartOf(report.slot,
                                   std::max<int>(downlink, SymbolsOf(context, report).start) + 1) -
         UplinkLead(context, context.primary());
}

// When the process may be used again; empty if that is not known.
std::optional<Tick> FreeAt(const Schedule& schedule, const Use& use) {
  if (use.report.has_slot()) return EarliestPucchEnd(schedule.context, use.report);
  if (!use.feedback_disabled) return std::nullopt;
  return use.span.end + PdschProcessing(schedule.options, TransmissionAt(*use.event, 0),
                                        schedule.context.pucch().numerology())
                            .InTicks();
}

// `uses` is one cell's, in time order.
void CheckDownlinkProcesses(const Schedule& schedule, Uses uses, Findings& findings) {
  struct Hold {
    const Use* by = nullptr;
    Tick until = 0;
  };
  std::array<Hold, 32> holds{};
  for (const Use& use : uses) {
    Hold& hold = holds[use.process];
    const bool disabled = hold.by != nullptr && hold.by->feedback_disabled;
    const Tick needed = disabled && use.has_dci ? use.event->pdcch.start : use.span.start;
    if (hold.by != nullptr && needed < hold.until &&
        findings.IsFirst(Rule::kHarqProcessBusy, *use.event)) {
      findings.Error(Rule::kHarqProcessBusy, *use.event, "TS 38.214 5.1", "HARQ process ",
                     use.process, " is reused in slot ", FirstSlotOf(use), ", and ",
                     hold.by->event->Path(), " holds it until ",
                     disabled ? "its PDSCH has been processed"
                              : "its HARQ-ACK in " + NameOf(schedule.context, hold.by->report));
    }
    const std::optional<Tick> free_at = FreeAt(schedule, use);
    if (free_at && (hold.by == nullptr || *free_at >= hold.until)) hold = {&use, *free_at};
  }
}

// `uses` is one cell's, in the order of the DCIs.
void CheckUplinkProcesses(const Context& context, Uses uses, Findings& findings) {
  const Tick lead = UplinkLead(context, *uses[0].event->cell);
  std::array<const Use*, 32> holders{};
  for (const Use& use : uses) {
    if (use.event->is_periodic()) continue;
    const Use*& holder = holders[use.process];
    if (holder != nullptr && use.pdcch_end < holder->span.end - lead &&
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

void CheckOrder(const Schedule& schedule, std::vector<Use> pdschs, std::vector<Use> puschs,
                Findings& findings) {
  const Context& context = schedule.context;
  CheckSchedulingOrder(MergeByDci(pdschs), findings);
  const auto sort_by_time = [&] {
    SortInRuns(
        pdschs, [](const Use& it) { return it.track; },
        [](const Use& a, const Use& b) {
          if (a.span.start != b.span.start) return a.span.start < b.span.start;
          return std::tuple(AssignmentOf(a).report.key(), a.event->pdcch.start, a.span.end,
                            a.process) < std::tuple(AssignmentOf(b).report.key(),
                                                    b.event->pdcch.start, b.span.end, b.process);
        });
  };
  sort_by_time();
  ForEachRun(pdschs, OnSameTrack,
             [&](Uses track) { CheckFeedbackOrder(context, track, findings); });
  if (JoinPools(pdschs)) sort_by_time();
  ForEachRun(pdschs, OnSameTrack,
             [&](Uses cell) { CheckDownlinkProcesses(schedule, cell, findings); });

  CheckSchedulingOrder(MergeByDci(puschs), findings);
  JoinPools(puschs);
  SortBy(puschs, [](const Use& it) { return it.pdcch_end; });
  ForEachRun(puschs, OnSameTrack,
             [&](Uses cell) { CheckUplinkProcesses(context, cell, findings); });
}

}  // namespace harq
