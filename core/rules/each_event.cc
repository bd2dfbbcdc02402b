// The rules that one event can break by itself.
#include <algorithm>

#include "absl/strings/str_join.h"
#include "core/rules/processing_time.h"
#include "core/rules/rules.h"

namespace harq {
namespace {

void CheckMonitored(const Schedule& schedule, const Event& dci, Findings& findings) {
  const Cell& cell = *dci.cell;
  const Bwp& bwp = schedule.bwps.Active(cell, false, dci.pdcch.start);
  const auto error = [&](const char* clause, const auto&... why) {
    findings.Error(Rule::kDciNotMonitored, dci, clause,
                   "the UE does not look for this DCI: ", why...);
  };
  if (cell.deactivated || bwp.dormant) {
    error(cell.deactivated ? "TS 38.321 5.9" : "TS 38.321 5.15.1", "cell ", cell.index,
          cell.deactivated ? " is deactivated" : " is on its dormant BWP");
  } else if (!dci.uplink && !bwp.Monitors(dci.format)) {
    error("TS 38.213 10.1", "format ", NameOf(dci.format), " is not among the dci_formats of BWP ",
          bwp.id);
  } else if (!bwp.MonitorsSlot(dci.pdcch_slot)) {
    error("TS 38.213 10.1", "no search space has slot ", dci.pdcch_slot);
  } else if ((bwp.downlink.UplinkSymbols(dci.pdcch_slot) & dci.pdcch_symbols.mask()) != 0) {
    error("TS 38.213 11.1", "its PDCCH in slot ", dci.pdcch_slot, " lies on uplink symbols");
  }
}

void CheckSingleSliv(const Event& dci, Findings& findings) {
  if (dci.row.count == 1 || dci.purpose == Purpose::kData || dci.purpose == Purpose::kDormancy) {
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

void CheckDci(const Schedule& schedule, const Event& dci, Findings& findings) {
  CheckMonitored(schedule, dci, findings);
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
  if (dci.usable == 0) {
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

void CheckPdcchPosition(const Assignment& dci, Findings& findings) {
  if (dci.count == 0 || dci.first_slot != dci.pdcch_slot || (dci.usable & 1) == 0) return;
  const Allocation& pdsch = dci.row.first();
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
  const absl::Span<const int8_t> values = assignment.pucch_bwp->K1Values(assignment.format);
  const int k1 = assignment.k1;
  const int largest = context.pucch().numerology().is_480_or_960_khz() ? 127 : 31;
  if (values.empty() && k1 > largest) {
    findings.Error(Rule::kK1NotConfigured, assignment, "TS 38.213 9.2.3", "K1 is ", k1,
                   " and no list can hold more than ", largest);
  } else if (!values.empty() && std::find(values.begin(), values.end(), k1) == values.end()) {
    findings.Error(Rule::kK1NotConfigured, assignment, "TS 38.213 9.2.3", "K1 is ", k1, " and DCI ",
                   NameOf(assignment.format), " can indicate only ", absl::StrJoin(values, ", "));
  } else if (!FitsType1K1Set(context, assignment, k1)) {
    findings.Error(Rule::kK1NotConfigured, assignment, "TS 38.213 9.1.2.1", "K1 is ", k1,
                   " and under Type-1 DCI 1_0 must keep to values that are also among ",
                   absl::StrJoin(assignment.pucch_bwp->k1_dci_1_1, ", "));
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
  const Slot slot = assignment.feedback_slot;
  if (context.pucch().IsWhollyDownlink(slot)) {
    findings.Add(assignment.is_periodic() ? Severity::kWarning : Severity::kError,
                 Rule::kFeedbackNotUplink, assignment, "TS 38.213 11.1", "K1 ", assignment.k1,
                 " leads to slot ", slot, ", which is all downlink; ",
                 AdviseK1(schedule, assignment));
  }
  const std::optional<Processing> wait =
      FeedbackProcessing(schedule.options, assignment, context.pucch().numerology());
  if (wait && AvailableBeforePucch(*wait, context, slot) < wait->duration) {
    findings.Error(Rule::kPdschProcessingTime, assignment, wait->clause, "K1 ", assignment.k1,
                   " leaves at most ", wait->InSymbols(AvailableBeforePucch(*wait, context, slot)),
                   " symbols of ", 15 << wait->mu, " kHz and the UE needs ",
                   wait->InSymbols(wait->duration), "; ", AdviseK1(schedule, assignment));
  }
  if (assignment.lost_to_bwp_switch) {
    findings.Warning(Rule::kFeedbackLostToBwpSwitch, assignment,
                     context.semi_static ? "TS 38.213 9.1.2.1" : "TS 38.213 9.1.3.1",
                     "a BWP changes before slot ", slot, ", so the UE drops this HARQ-ACK");
  }
}

void CheckPreparationTime(const Options& options, const Grant& grant, Findings& findings) {
  ForEachTransmission(grant, [&](const Transmission& pusch) {
    const Processing wait = PuschPreparation(options, grant, grant.row.allocations[pusch.item]);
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
      CheckDci(schedule, assignment, findings);
      CheckPdcchPosition(assignment, findings);
    } else if (assignment.FateFor(Side::kGnb) == Fate::kAbsent) {
      continue;
    }
    if (!assignment.has_feedback) continue;
    CheckK1(context, assignment, findings);
    CheckFeedbackTiming(schedule, assignment, findings);
  }
  for (const Grant& grant : schedule.grants) {
    if (!grant.has_dci()) continue;
    CheckDci(schedule, grant, findings);
    CheckPreparationTime(schedule.options, grant, findings);
  }
  for (const WrongField& field : schedule.wrong_fields) {
    findings.Error(Rule::kSpecialFields, *field.event, field.clause, field.description,
                   ", so the UE does not take the DCI for what it is meant to be");
  }
}

}  // namespace harq
