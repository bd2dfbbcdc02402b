// The rules that one event can break by itself.
#include <algorithm>

#include "absl/strings/str_join.h"
#include "core/rules/rules.h"
#include "core/schedule/processing_time.h"

namespace harq {
namespace {

void CheckMonitored(const Schedule& schedule, const Event& dci, Findings& findings) {
  const Bwp& bwp = schedule.bwps.Active(*dci.cell, false, dci.pdcch.start);
  const Bwp& pdcch_bwp = schedule.bwps.Active(*dci.pdcch_cell, false, dci.pdcch.start);
  const auto error = [&](const char* clause, const auto&... why) {
    findings.Error(Rule::kDciNotMonitored, dci, clause,
                   "the UE does not look for this DCI: ", why...);
  };
  const Cell& cell = dci.cell->deactivated || bwp.dormant ? *dci.cell : *dci.pdcch_cell;
  if (cell.deactivated || bwp.dormant || pdcch_bwp.dormant) {
    error(cell.deactivated ? "TS 38.321 5.9" : "TS 38.321 5.15.1", "cell ", cell.index,
          cell.deactivated ? " is deactivated" : " is on its dormant BWP");
  } else if (!dci.uplink && !bwp.Monitors(dci.format)) {
    error("TS 38.213 10.1", "format ", NameOf(dci.format), " is not among the dci_formats of BWP ",
          bwp.id);
  } else if (!pdcch_bwp.MonitorsSlot(dci.pdcch_slot)) {
    error("TS 38.213 10.1", "no search space has slot ", dci.pdcch_slot);
  } else if (pdcch_bwp.downlink.MeetsUplink(dci.pdcch_slot, dci.pdcch_symbols)) {
    error("TS 38.213 11.1", "its PDCCH in slot ", dci.pdcch_slot, " lies on uplink symbols");
  }
}

void CheckSingleSliv(const Event& dci, Findings& findings) {
  if (dci.row.count == 1 || dci.purpose == Purpose::kData || dci.purpose == Purpose::kDormancy ||
      dci.purpose == Purpose::kOneShotRequest || dci.purpose == Purpose::kCodebookRetransmission) {
    return;
  }
  const char* what = dci.purpose == Purpose::kActivation ? "an activation" : "a release";
  const char* clause = "TS 38.213 10.2";
  if (dci.purpose == Purpose::kRetransmission) {
    what = "a retransmission";
    clause = dci.uplink ? "TS 38.214 6.1.2.1" : "TS 38.214 5.1.2.1";
  } else if (dci.purpose == Purpose::kTciUpdate) {
    what = "a TCI update";
    clause = "TS 38.214 5.1.5";
  }
  findings.Error(Rule::kSingleSlivRequired, dci, clause, "the row has ", dci.row.count,
                 " SLIVs and ", what, " needs 1",
                 dci.discarded ? ", so the UE discards the DCI" : "");
}

// The DCI has a PDSCH left on another of its cells.
bool HasOtherCell(const Event& dci) {
  if (dci.format != DciFormat::k1_3) return false;
  const Assignment& leader = static_cast<const Assignment&>(dci).leader();
  return &dci != &leader || std::any_of(leader.cells().begin(), leader.cells().end(),
                                        [](const Assignment& it) { return it.usable != 0; });
}

void CheckDci(const Schedule& schedule, const Event& dci, Findings& findings) {
  const bool strict = schedule.options.Has(Variant::kMultiRetransmissionStrict);
  if (dci.purpose != Purpose::kRetransmission ||
      !(strict || schedule.options.Has(Variant::kMultiRetransmissionSkip))) {
    CheckSingleSliv(dci, findings);
  } else if (strict && dci.unowned != 0) {
    findings.Error(Rule::kRetransmissionProcess, dci,
                   dci.uplink ? "TS 38.214 6.1.2.1" : "TS 38.214 5.1.2.1", "HARQ process ",
                   dci.ProcessOf(std::countr_zero(dci.unowned)), " must belong to an entry of ",
                   dci.uplink ? "configured_grants" : "sps",
                   " (VARIANT_MULTI_RETRANSMISSION_STRICT)");
  }
  if (dci.count == 0) return;
  if (dci.usable == 0 && !HasOtherCell(dci)) {
    findings.Error(dci.uplink ? Rule::kPuschOnDownlink : Rule::kPdschOnUplink, dci,
                   dci.uplink ? "TS 38.214 6.1.2.1" : "TS 38.214 5.1.2.1", "every ", ChannelOf(dci),
                   " from slot ", dci.first_slot, " on overlaps ",
                   dci.uplink ? "downlink or SS/PBCH" : "uplink",
                   " symbols; at least one must be clear of them");
  }
  if (dci.harq_process >= dci.harq_processes()) {
    findings.Error(dci.uplink ? Rule::kUlHarqProcessRange : Rule::kHarqProcessRange, dci,
                   dci.uplink ? "TS 38.214 6.1" : "TS 38.214 5.1", "HARQ process ",
                   dci.harq_process, " is outside 0 to ", dci.harq_processes() - 1);
  }
}

// TS 38.214 5.5. Under a longer PDCCH slot the PDSCH's whole slot has to wait.
void CheckCrossCarrierTime(const Assignment& dci, Findings& findings) {
  const Numerology& pdcch = dci.pdcch_numerology();
  const int needed = std::array{4, 5, 10, 14, 0, 56, 112}[pdcch.mu];
  const Transmission pdsch = TransmissionAt(dci, std::countr_zero(dci.usable));
  const Tick start =
      pdcch.mu < dci.numerology().mu ? dci.numerology().StartOf(pdsch.slot) : pdsch.span().start;
  const Tick given = FloorDiv(start - dci.pdcch.end, pdcch.ticks_per_symbol());
  if (given >= needed) return;
  findings.Error(Rule::kCrossCarrierTime, dci, "TS 38.214 5.5", "the PDCCH on cell ",
                 dci.pdcch_cell->index, " leaves ", given,
                 " of its symbols before the PDSCH of slot ", pdsch.slot, ", and the UE needs ",
                 needed);
}

void CheckPdcchPosition(const Assignment& dci, Findings& findings) {
  if (dci.usable == 0) return;
  if (dci.pdcch_numerology().mu != dci.numerology().mu) return CheckCrossCarrierTime(dci, findings);
  if (dci.first_slot != dci.SlotOfPdcch() || (dci.usable & 1) == 0) return;
  const Allocation& pdsch = dci.row.first;
  if (pdsch.type_b && dci.pdcch_symbols.start > pdsch.symbols.start) {
    findings.Error(Rule::kPdcchAfterPdsch, dci, "TS 38.214 5.1.2.1", "the PDCCH starts at symbol ",
                   dci.pdcch_symbols.start, " and must not start after its type B PDSCH, at ",
                   pdsch.symbols.start);
  } else if (!pdsch.type_b && dci.pdcch_symbols.end() > 3) {
    findings.Error(Rule::kPdcchAfterPdsch, dci, "TS 38.214 5.1.2.1", "the PDCCH ends at symbol ",
                   dci.pdcch_symbols.end() - 1,
                   " and must end by symbol 2 for a type A PDSCH in its slot");
  }
}

void CheckK1(const Context& context, const Assignment& assignment, Findings& findings) {
  const absl::Span<const int8_t> values =
      assignment.pucch_bwp->K1Values(assignment.format, assignment.priority);
  const int k1 = assignment.k1;
  const int largest = context.pucch().numerology().is_480_or_960_khz() ? 127 : 31;
  if (k1 == kInapplicableK1 && context.codebooks[assignment.priority].semi_static &&
      context.type3.empty()) {
    findings.Error(Rule::kK1NotConfigured, assignment, "TS 38.213 9.1.2",
                   "K1 is inapplicable, which under Type-1 needs rrc.one_shot_feedback");
  } else if (values.empty() && k1 > largest) {
    findings.Error(Rule::kK1NotConfigured, assignment, "TS 38.213 9.2.3", "K1 is ", k1,
                   " and no list can hold more than ", largest);
  } else if (!values.empty() && std::find(values.begin(), values.end(), k1) == values.end()) {
    findings.Error(Rule::kK1NotConfigured, assignment, "TS 38.213 9.2.3", "K1 is ", k1, " and DCI ",
                   NameOf(assignment.format), " can indicate only ", absl::StrJoin(values, ", "));
  } else if (!FitsType1K1Set(context, assignment, k1)) {
    findings.Error(Rule::kK1NotConfigured, assignment, "TS 38.213 9.1.2.1", "K1 is ", k1,
                   " and under Type-1 DCI 1_0 must keep to values that are also among ",
                   absl::StrJoin(assignment.pucch_bwp->k1_dci_1_1[assignment.priority], ", "));
  }
}

std::string AdviseK1(const Schedule& schedule, const Assignment& assignment) {
  const std::optional<int> earliest = EarliestK1(schedule, assignment);
  return earliest ? absl::StrCat("the earliest legal K1 is ", *earliest)
                  : "no configured K1 is legal here";
}

void CheckFeedbackTiming(const Schedule& schedule, const Assignment& assignment,
                         Findings& findings) {
  const Context& context = schedule.context;
  const ReportId& report = assignment.report;
  const Slot slot = report.slot;
  if (!report.has_slot()) {
    if (assignment.behind_leader == 0)
      findings.Warning(
          Rule::kFeedbackPending, assignment, "TS 38.213 9.1.3",
          "K1 is inapplicable, and no later DCI of the trace gives its HARQ-ACK a slot");
    return;
  }
  if (assignment.points_at_report() && IsWhollyDownlink(context, report)) {
    findings.Add(
        assignment.is_periodic() ? Severity::kWarning : Severity::kError, Rule::kFeedbackNotUplink,
        assignment, "TS 38.213 11.1", "K1 ", assignment.k1, " leads to slot ", slot,
        context.codebooks[report.priority].subslots > 1 ? ", whose sub-slot is all downlink; "
                                                        : ", which is all downlink; ",
        AdviseK1(schedule, assignment));
  }
  const std::optional<Processing> wait =
      FeedbackProcessing(schedule.options, assignment, context.pucch().numerology());
  if (wait && AvailableBeforePucch(*wait, context, report) < wait->duration) {
    findings.Error(Rule::kPdschProcessingTime, assignment, wait->clause, "K1 ", assignment.k1,
                   " leaves at most ",
                   wait->InSymbols(AvailableBeforePucch(*wait, context, report)), " symbols of ",
                   15 << wait->mu, " kHz and the UE needs ", wait->InSymbols(wait->duration), "; ",
                   AdviseK1(schedule, assignment));
  }
  if (assignment.lost_to_bwp_switch || assignment.nacked_by_bwp_switch) {
    findings.Warning(
        Rule::kFeedbackLostToBwpSwitch, assignment,
        context.codebooks[report.priority].semi_static ? "TS 38.213 9.1.2.1" : "TS 38.213 9.1.3.1",
        "a BWP changes before slot ", slot, ", so the UE drops this HARQ-ACK");
  }
}

void CheckPreparationTime(const Options& options, const Grant& grant, Findings& findings) {
  ForEachTransmission(grant, [&](const Transmission& pusch) {
    const Processing wait = PuschPreparation(options, grant, grant.row[pusch.item]);
    const Tc available = wait.Available(*grant.cell, pusch.slot, pusch.symbols.start);
    if (available >= wait.duration || !findings.IsFirst(Rule::kPuschPreparationTime, grant)) return;
    findings.Error(Rule::kPuschPreparationTime, grant, wait.clause, "the PUSCH in slot ",
                   pusch.slot, " leaves ", wait.InSymbols(available), " symbols of ", 15 << wait.mu,
                   " kHz and the UE needs ", wait.InSymbols(wait.duration));
  });
}

}  // namespace

void CheckEachEvent(const Schedule& schedule, Findings& findings) {
  const Context& context = schedule.context;
  for (const Assignment& assignment : schedule.assignments) {
    if (assignment.has_dci()) {
      if (assignment.behind_leader == 0) CheckMonitored(schedule, assignment, findings);
      CheckDci(schedule, assignment, findings);
      CheckPdcchPosition(assignment, findings);
    } else if (assignment.FateFor(Side::kGnb) == Fate::kAbsent) {
      continue;
    }
    if (!assignment.has_feedback && !assignment.is_request() && assignment.k1 != kInapplicableK1)
      continue;
    if (assignment.behind_leader == 0) CheckK1(context, assignment, findings);
    CheckFeedbackTiming(schedule, assignment, findings);
  }
  for (const Grant& grant : schedule.grants) {
    if (!grant.has_dci()) continue;
    CheckMonitored(schedule, grant, findings);
    CheckDci(schedule, grant, findings);
    CheckPreparationTime(schedule.options, grant, findings);
  }
  for (const WrongField& field : schedule.wrong_fields) {
    findings.Error(Rule::kSpecialFields, *field.event, field.clause, field.description,
                   ", so the UE does not take the DCI for what it is meant to be");
  }
}

}  // namespace harq
