#include "core/generate/legal.h"

#include "absl/container/flat_hash_set.h"
#include "core/refusal.h"
#include "core/response/evaluation.h"
#include "core/schedule/read_trace.h"

namespace harq {
namespace {

void FillInUlDai(const Schedule& schedule, const FeedbackSlot& slot, v1::Trace& trace) {
  for (const OverlappingPusch& pusch : slot.puschs) {
    if (!pusch.grant->has_dci() || slot.all.empty()) continue;
    auto& dai = *trace.mutable_ul_dcis(pusch.grant->index)->mutable_dai();
    for (int part = 0; part < dai.size(); ++part) {
      dai[part] = schedule.context.codebooks[0].semi_static ? 1 : (slot.dcis[part].size() + 3) % 4;
    }
  }
}

// Every report is taken as received, so each starts group 0 afresh.
absl::Status ToggleNfi(const Context& context, v1::Trace& trace) {
  Schedule schedule(context, {});
  HARQ_RETURN_IF_ERROR(ReadTrace(trace, schedule));
  std::array<uint32_t, 2> reports{};  // by pool
  for (const FeedbackSlot& slot : schedule.feedback_slots) {
    bool any = false;
    for (const Assignment* dci : slot.all) {
      if (!dci->group.given() || dci->is_periodic()) continue;
      trace.mutable_dl_dcis(dci->index)->mutable_group()->set_nfi(reports[slot.pool] % 2);
      any = true;
    }
    if (any) ++reports[slot.pool];
  }
  return absl::OkStatus();
}

// By pool, the NFI that each DCI of the group is counted under, in the order of counting.
absl::StatusOr<std::array<std::vector<int8_t>, 2>> NfisOfGroup0(const Context& context,
                                                                const v1::Trace& trace) {
  Schedule schedule(context, {});
  HARQ_RETURN_IF_ERROR(ReadTrace(trace, schedule));
  std::array<std::vector<int8_t>, 2> nfis;
  for (int pool = 0; pool < 2; ++pool) {
    for (const Assignment* dci : schedule.group_dcis[pool][0]) {
      const GroupFields& group = dci->group;
      const int8_t nfi =
          group.given() ? group.nfi[0] : group.report_nfi[static_cast<int>(Side::kGnb)];
      if (group.index == 0 && nfi >= 0) nfis[pool].push_back(nfi);
    }
  }
  return nfis;
}

template <typename Message>
void RemoveOffenders(const absl::flat_hash_set<std::string>& offenders, const char* list,
                     google::protobuf::RepeatedPtrField<Message>& messages) {
  int kept = 0;
  for (int i = 0; i < messages.size(); ++i) {
    if (!offenders.contains(absl::StrCat("trace.", list, "[", i, "]")))
      messages.SwapElements(i, kept++);
  }
  messages.DeleteSubrange(kept, messages.size() - kept);
}

}  // namespace

absl::Status FillInDai(const Context& context, v1::Trace& trace) {
  for (v1::DlDci& dci : *trace.mutable_dl_dcis()) {
    dci.clear_counter_dai();
    dci.clear_total_dai();
  }
  const int fields = context.codebooks[0].WidthsOn(Channel::kPusch).second > 0 ? 2 : 1;
  for (v1::UlDci& dci : *trace.mutable_ul_dcis()) {
    dci.clear_dai();
    if (dci.format() != v1::DCI_FORMAT_0_0)
      dci.mutable_dai()->Resize(fields, context.codebooks[0].semi_static ? 0 : 3);
    if (context.ul_total_dai_included) *dci.mutable_second_group_dai() = dci.dai();
  }
  if (context.pdsch_groups) HARQ_RETURN_IF_ERROR(ToggleNfi(context, trace));
  Schedule schedule(context, {});
  HARQ_RETURN_IF_ERROR(ReadTrace(trace, schedule));
  for (const Assignment& assignment : schedule.assignments) {
    if (!assignment.has_dci()) continue;
    v1::DlDci& dci = *trace.mutable_dl_dcis(assignment.index);
    if (assignment.counter_dai != kNoDai) dci.set_counter_dai(assignment.counter_dai);
    if (assignment.total_dai != kNoDai) dci.set_total_dai(assignment.total_dai);
  }
  for (const FeedbackSlot& slot : schedule.feedback_slots) FillInUlDai(schedule, slot, trace);
  return absl::OkStatus();
}

absl::StatusOr<std::vector<v1::Finding>> FindingsOf(const Context& context, const v1::Trace& trace,
                                                    WorkMeter& meter) {
  Schedule schedule(context, {.explain = false});
  HARQ_RETURN_IF_ERROR(ReadTrace(trace, schedule));
  v1::EvaluateResponse response;
  HARQ_RETURN_IF_ERROR(WriteEvaluation(schedule, meter, response));
  return std::vector<v1::Finding>(response.findings().begin(), response.findings().end());
}

absl::Status MakeLegal(const Context& context, v1::Trace& trace, WorkMeter& meter) {
  // Each round removes an event or is the last.
  while (true) {
    HARQ_RETURN_IF_ERROR(FillInDai(context, trace));
    HARQ_ASSIGN_OR_RETURN(const std::vector<v1::Finding> findings,
                          FindingsOf(context, trace, meter));
    if (findings.empty()) return absl::OkStatus();
    absl::flat_hash_set<std::string> offenders;
    for (const v1::Finding& finding : findings) offenders.insert(finding.path());
    RemoveOffenders(offenders, "dl_dcis", *trace.mutable_dl_dcis());
    RemoveOffenders(offenders, "ul_dcis", *trace.mutable_ul_dcis());
    RemoveOffenders(offenders, "sps_pdschs", *trace.mutable_sps_pdschs());
  }
}

absl::Status AppendLegally(const Context& context, v1::Trace later, v1::Trace& trace) {
  if (context.pdsch_groups) {
    HARQ_ASSIGN_OR_RETURN(const auto before, NfisOfGroup0(context, trace));
    HARQ_ASSIGN_OR_RETURN(const auto after, NfisOfGroup0(context, later));
    const bool separate = context.pool_feedback == PoolFeedback::kSeparate;
    for (v1::DlDci& dci : *later.mutable_dl_dcis()) {
      if (!dci.has_group() || dci.group().index() != 0) continue;
      const uint32_t pool = separate ? dci.coreset_pool() : 0;
      if (!before[pool].empty() && !after[pool].empty() &&
          before[pool].back() == after[pool].front())
        dci.mutable_group()->set_nfi(1 - dci.group().nfi());
    }
  }
  trace.MergeFrom(later);
  return absl::OkStatus();
}

}  // namespace harq
