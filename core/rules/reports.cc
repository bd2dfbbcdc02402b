// The rules on the DCIs and the PUSCH of one report.
#include <algorithm>

#include "core/codebook/sps.h"
#include "core/codebook/type1.h"
#include "core/schedule/processing_time.h"
#include "core/rules/rules.h"

namespace harq {
namespace {

// The text does not say whether DCIs that a BWP change drops are still counted.
Severity DaiSeverity(Assignments dcis) {
  const bool any_dropped = std::any_of(dcis.begin(), dcis.end(),
                                       [](const Assignment* it) { return it->lost_to_bwp_switch; });
  return any_dropped ? Severity::kWarning : Severity::kError;
}

void CheckDownlinkDai(const Context& context, Assignments dcis, Findings& findings) {
  const Severity severity = DaiSeverity(dcis);
  for (size_t i = 0; i < dcis.size(); ++i) {
    const Assignment& dci = *dcis[i];
    if (dci.counter_dai != dci.right_counter_dai) {
      findings.Add(severity, Rule::kCounterDai, dci, "TS 38.213 9.1.3.1", "the counter DAI is ",
                   dci.counter_dai, " and must be ", dci.right_counter_dai,
                   context.pdsch_groups ? ", counting its group since the NFI changed"
                                        : absl::StrCat(": this is DCI number ", i + 1, " for slot ",
                                                       dci.report.slot));
    }
    // One field cannot suit two sub-codebooks.
    if (dci.group.other_total_dai != dci.group.right_other_total_dai &&
        !dci.IsHiddenFrom(Side::kGnb) &&
        context.codebooks[0].WidthsOn(Channel::kPucch).second == 0) {
      findings.Add(severity, Rule::kTotalDai, dci, "TS 38.213 9.1.3.3",
                   "the other group's total DAI is ", dci.group.other_total_dai, " and must be ",
                   dci.group.right_other_total_dai);
    }
    if (dci.total_dai != dci.right_total_dai) {
      findings.Add(severity, Rule::kTotalDai, dci, "TS 38.213 9.1.3.1", "the total DAI is ",
                   dci.total_dai, " and must be ", dci.right_total_dai,
                   ", counting every DCI up to this occasion for slot ", dci.report.slot);
    }
  }
}

void CheckDcisPerOccasion(Assignments dcis, Findings& findings) {
  for (size_t i = 1; i < dcis.size(); ++i) {
    const Assignment& dci = *dcis[i];
    if (dci.cell != dcis[i - 1]->cell || dci.counted_pool != dcis[i - 1]->counted_pool ||
        dci.IsHiddenFrom(Side::kGnb) || dci.pdcch.start != dcis[i - 1]->pdcch.start)
      continue;
    findings.Error(Rule::kDcisPerOccasion, dci, "TS 38.213 9.1.3.1",
                   "it shares its cell and occasion with ", dcis[i - 1]->Path(),
                   ", and the UE counts 1 DCI for such a pair "
                   "(rrc.ue.multiple_dcis_per_occasion)");
  }
}

void CheckType2UlDai(const FeedbackSlot& slot, const Grant& grant, Findings& findings) {
  for (int part = 0; part < 2; ++part) {
    absl::InlinedVector<const Assignment*, 32> dcis;
    std::copy_if(slot.dcis[part].begin(), slot.dcis[part].end(), std::back_inserter(dcis),
                 [](const Assignment* it) { return !it->IsHiddenFrom(Side::kGnb); });
    // With SPS alone every value adds NACKs (TS 38.213 9.1.3.2), so none is the right one.
    if (grant.dai[part] == kNoDai || (part == 0 && dcis.empty() && !slot.sps.empty())) continue;
    const auto in_time = std::count_if(
        dcis.begin(), dcis.end(), [&](const Assignment* it) { return !IsAfterGrant(*it, &grant); });
    const auto right = (in_time + 3) % 4;
    if (grant.dai[part] == right || grant.dai[part] == (std::ssize(dcis) + 3) % 4) continue;
    // One field cannot suit the reports of all the slots that the grant covers.
    const bool several_slots = grant.count > 1 || grant.repetitions > 1;
    findings.Add(several_slots ? Severity::kWarning : DaiSeverity(dcis), Rule::kUlDai, grant,
                 "TS 38.213 9.1.3.2", "dai[", part, "] is ", grant.dai[part], " and must be ",
                 right, " for the ", in_time, " DCIs answered in slot ", slot.slot);
  }
}

void CheckGroupUlDai(const FeedbackSlot& slot, const Codebook& gnb, Findings& findings) {
  const Grant& grant = *gnb.grant();
  for (int field = 0; field < 4; ++field) {
    const bool second = field >= 2 && grant.second_group_dai[0] != kNoDai;
    const Dai given = (second ? grant.second_group_dai : grant.dai)[field % 2];
    if (gnb.ul_dai_due[field] == kNoDai || gnb.ul_dai_due[field] == given) continue;
    findings.Add(grant.count > 1 || grant.repetitions > 1 ? Severity::kWarning : Severity::kError,
                 Rule::kUlDai, grant, "TS 38.213 9.1.3.3", second ? "second_group_dai[" : "dai[",
                 field % 2, "] is ", given, " and must be ", gnb.ul_dai_due[field],
                 " for PDSCH group ", field / 2, " in slot ", slot.slot);
  }
}

void CheckType1Occasions(const Reporter& reporter, Findings& findings) {
  const Type1Layout& layout = reporter.type1_layout();
  std::vector<const Assignment*> holders(layout.occasions());
  for (const Assignment* assignment : reporter.slot().all) {
    if (!assignment->has_feedback || assignment->lost_to_bwp_switch ||
        assignment->FateFor(Side::kGnb) != Fate::kKept)
      continue;
    const auto error = [&](const auto&... message) {
      if (!findings.IsFirst(Rule::kType1Occasion, *assignment)) return;
      findings.Error(Rule::kType1Occasion, *assignment, "TS 38.213 9.1.2.1",
                     "the codebook of slot ", reporter.slot().slot, message...);
    };
    ForEachType1Reception(*assignment, [&](const Type1Reception& it) {
      if (assignment->count > 0 && (it.pdschs & assignment->valid()) == 0) return;
      const std::optional<int> occasion =
          layout.Locate(*assignment->cell, assignment->counted_pool, it.slot, it.symbols);
      if (!occasion) {
        error(" has no occasion for symbols ", it.symbols.start, " to ", it.symbols.end() - 1,
              " of slot ", it.slot, ", so they go unanswered");
      } else if (holders[*occasion] != nullptr) {
        error(" has one occasion in slot ", it.slot, " for both this and ",
              holders[*occasion]->Path());
      } else {
        holders[*occasion] = assignment;
      }
    });
  }
}

void CheckSizes(const FeedbackSlot& slot, const Codebook& ue, const Codebook& gnb,
                Findings& findings) {
  if (ue.size() == gnb.size()) return;
  // The last DCI that the UE missed is the one that nothing after it could reveal.
  const Event* cause = slot.all.empty() ? nullptr : slot.all.front();
  for (const Assignment* it : slot.all) {
    if (!it->DetectedBy(Side::kUe) || it->FateFor(Side::kUe) != it->FateFor(Side::kGnb)) cause = it;
  }
  if (ue.pusch != gnb.pusch && gnb.pusch != nullptr && !gnb.grant()->DetectedBy(Side::kUe)) {
    cause = gnb.grant();
  }
  if (cause == nullptr) cause = slot.puschs.front().grant;
  findings.Warning(Rule::kSizeMismatch, *cause, "TS 38.213 9.1", "in slot ", slot.slot,
                   " the UE sends ", ue.size(), " bits and the gNB expects ", gnb.size());
}

// It is no more than a warning unless the PUCCH is known to overlap the PUSCH.
void CheckMultiplexingTime(const Options& options, const Assignment& assignment,
                           const Codebook& gnb, Findings& findings) {
  const OverlappingPusch& pusch = *gnb.pusch;
  const Grant& grant = *pusch.grant;
  const std::optional<Processing> wait =
      FeedbackProcessing(options, assignment, grant.numerology(), 1);
  if (!wait || assignment.FateFor(Side::kGnb) != Fate::kKept) return;
  const Tc available = wait->Available(*grant.cell, pusch.slot, pusch.symbols.start);
  if (available >= wait->duration) return;
  findings.Add(gnb.pucch.resource == nullptr ? Severity::kWarning : Severity::kError,
               Rule::kPdschProcessingTime, assignment, "TS 38.213 9.2.5", "the PUSCH of ",
               grant.Path(), " leaves ", wait->InSymbols(available), " symbols of ", 15 << wait->mu,
               " kHz, and to carry this HARQ-ACK the UE needs ", wait->InSymbols(wait->duration));
}

}  // namespace

void ReportRules::CheckPusch(const Reporter& reporter, const Codebook& gnb) {
  const FeedbackSlot& slot = reporter.slot();
  const Grant& grant = *gnb.grant();
  const bool semi_static = reporter.schedule().context.codebooks[slot.priority].semi_static;
  bool any_in_time = false;
  for (const Assignment* it : slot.all) {
    if ((!it->has_feedback && !it->is_request()) || it->IsHiddenFrom(Side::kGnb)) continue;
    if (it->has_dci() && it->behind_leader == 0 && IsAfterGrant(*it, &grant)) {
      findings_.Error(Rule::kDlAfterUlGrant, *it, "TS 38.213 9", "it comes in slot ",
                      it->pdcch_slot, ", after ", grant.Path(), " in slot ", grant.pdcch_slot,
                      " granted the PUSCH that carries its HARQ-ACK");
    } else {
      any_in_time |= View(Side::kGnb).Answers(*it);
      CheckMultiplexingTime(reporter.schedule().options, *it, gnb, findings_);
    }
  }
  if (gnb.cancelled) return;
  if (gnb.type == CodebookType::kType2Enhanced) {
    CheckGroupUlDai(slot, gnb, findings_);
  } else if (gnb.type == CodebookType::kType2) {
    if (slot.all.size() > slot.others.size() || gnb.size() > 0)
      CheckType2UlDai(slot, grant, findings_);
  } else if (semi_static && gnb.type != CodebookType::kType3 && any_in_time &&
             gnb.size() == gnb.retransmitted_bits && grant.dai[0] == 0) {
    findings_.Error(Rule::kUlDai, grant, "TS 38.213 9.1.2.2", "dai[0] is 0 and must be 1: slot ",
                    slot.slot, " has HARQ-ACK, which the UE now leaves out");
  }
  if (gnb.size() == 0) return;
  const OverlappingPusch*& last = last_puschs_[slot.priority];
  if (last != nullptr && last->grant == &grant && last->slot == gnb.pusch->slot &&
      last->symbols.start == gnb.pusch->symbols.start) {
    // Without resources, the two pools' PUCCHs may well lie clear of the PUSCH.
    const bool open = last->report.pool != slot.pool && gnb.pucch.resource == nullptr;
    findings_.Add(open ? Severity::kWarning : Severity::kError, Rule::kReportsSharePusch, grant,
                  "TS 38.213 9", "its PUSCH overlaps the reports of slots ", last->report.slot,
                  " and ", slot.slot, ", and can carry only one");
  }
  last = gnb.pusch;
}

void ReportRules::Check(const Reporter& reporter, const Codebook& ue, const Codebook& gnb) {
  const Context& context = reporter.schedule().context;
  if (!context.codebooks[reporter.slot().priority].semi_static) {
    for (const Assignments dcis : reporter.slot().dcis) {
      CheckDownlinkDai(context, dcis, findings_);
      if (!context.ue.multiple_dcis_per_occasion) CheckDcisPerOccasion(dcis, findings_);
    }
  } else if (gnb.type == CodebookType::kType1) {
    CheckType1Occasions(reporter, findings_);
  }
  if (gnb.pusch != nullptr) CheckPusch(reporter, gnb);
  CheckSizes(reporter.slot(), ue, gnb, findings_);
  CheckRequests(reporter, gnb, findings_);
  CheckPucch(reporter, ue, gnb, findings_);
}

}  // namespace harq
