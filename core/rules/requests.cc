// The rules on what DCIs request of a report.
#include "core/codebook/enhanced_type2.h"
#include "core/rules/rules.h"
#include "core/schedule/read_requests.h"

namespace harq {
namespace {

void CheckOneShot(const Context& context, const FeedbackSlot& slot, const Assignment& request,
                  Findings& findings) {
  const Type3Config& form = context.type3[request.type3];
  for (const Assignment* it : slot.all) {
    const bool due = View(Side::kGnb).Answers(*it) ||
                     (it->k1 == kInapplicableK1 && !it->IsHiddenFrom(Side::kGnb));
    if (due && it->count == 0) {
      findings.Warning(Rule::kOneShotRequest, *it, "TS 38.213 9.1.4",
                       "it has no PDSCH, so the Type-3 codebook that ", request.Path(),
                       " requests for slot ", slot.slot, " has no bit for it");
    }
    for (int i = 0; due && i < it->count; ++i) {
      if (!it->IsValid(i) || (form.processes[it->cell->position] >> it->ProcessOf(i) & 1) != 0)
        continue;
      findings.Error(Rule::kOneShotRequest, *it, "TS 38.213 9.1.4", "HARQ process ",
                     it->ProcessOf(i), " of cell ", it->cell->index, " is due in slot ", slot.slot,
                     ", and must be in the Type-3 codebook that ", request.Path(), " requests");
      break;
    }
  }
}

void CheckRetransmission(const Schedule& schedule, const FeedbackSlot& slot,
                         const Assignment& request, Findings& findings) {
  const ReportId named = RetransmittedReport(schedule.context, request);
  const FeedbackSlot* first = schedule.Find(named);
  const auto add = [&](Severity severity, const char* what) {
    findings.Add(severity, Rule::kCodebookRetransmission, request, "TS 38.213 9.1.5",
                 "it asks for the codebook of ", NameOf(schedule.context, named), " in ",
                 NameOf(schedule.context, slot), ", and ", what);
  };
  if (named.key() >= slot.key()) {
    add(Severity::kError, "must ask for an earlier one");
  } else if (first == nullptr || (first->all.empty() && first->puschs.empty())) {
    add(Severity::kError, "none is due there");
  } else if (LastOneShotRequest(*first, View(Side::kGnb)) != nullptr) {
    add(Severity::kError, "that is a Type-3 codebook");
  } else if (LastOneShotRequest(slot, View(Side::kGnb)) != nullptr) {
    add(Severity::kWarning, "a Type-3 codebook takes its place");
  }
}

void CheckGroups(const FeedbackSlot& slot, Findings& findings) {
  const Assignment* last = LastGroupDci(slot, View(Side::kGnb));
  if (last == nullptr || last->group.request_both) return;
  for (const Assignments dcis : slot.dcis) {
    for (const Assignment* dci : dcis) {
      if (dci->group.index == last->group.index || dci->IsHiddenFrom(Side::kGnb)) continue;
      findings.Error(Rule::kPdschGroup, *last, "TS 38.213 9.1.3.3", "it is the last DCI for slot ",
                     slot.slot, " and requests group ", last->group.index,
                     " alone; it must request both, as ", dci->Path(), " is of the other");
      return;
    }
  }
}

}  // namespace

void CheckRequests(const Reporter& reporter, const Codebook& gnb, Findings& findings) {
  const Schedule& schedule = reporter.schedule();
  const FeedbackSlot& slot = reporter.slot();
  if (gnb.type == CodebookType::kType2Enhanced) CheckGroups(slot, findings);
  if (!slot.has_request) return;
  if (const Assignment* request = LastOneShotRequest(slot, View(Side::kGnb)))
    CheckOneShot(schedule.context, slot, *request, findings);
  for (const Assignment* it : slot.others) {
    if (it->purpose == Purpose::kCodebookRetransmission)
      CheckRetransmission(schedule, slot, *it, findings);
  }
}

}  // namespace harq
