#include "core/schedule/read_trace.h"

#include <algorithm>

#include "core/request_limits.h"
#include "core/schedule/dmrs_changes.h"
#include "core/schedule/feedback_slots.h"
#include "core/schedule/pending.h"
#include "core/schedule/periodic.h"
#include "core/schedule/process_uses.h"
#include "core/schedule/read_downlink.h"
#include "core/schedule/read_event.h"
#include "core/schedule/read_outcomes.h"
#include "core/schedule/read_switches.h"
#include "core/schedule/read_uplink.h"

namespace harq {
namespace {

// Copying a blank is quicker than the block fill that the compiler makes of constructing one.
template <typename Events>
auto& AppendBlank(Events& events, int index) {
  static constexpr typename Events::value_type kBlank;
  auto& event = events.emplace_back(kBlank);
  event.index = index;
  return event;
}

// Appends an event for each of the group's messages in a list. `events` has room, so nothing in it
// moves.
template <typename Messages, typename Events, typename Read>
absl::Status ReadList(const FieldPath& trace, const char* name, const Messages& messages, Read read,
                      Schedule& schedule, Events& events) {
  for (int i = 0; i < messages.size(); ++i) {
    if (!schedule.context.Handles(messages[i].cell())) continue;
    HARQ_RETURN_IF_ERROR(read(trace.Field(name, i), messages[i], schedule, AppendBlank(events, i)));
  }
  return absl::OkStatus();
}

// Appends the DCIs from `first` on that have a model, and returns the index of the first that has
// none. Most of a bits-only evaluation is spent here, so every step is inlined.
[[gnu::flatten, gnu::noinline]] int AppendFromModels(const ModelDcis& models,
                                                     const v1::Trace& trace, int first,
                                                     Schedule& schedule) {
  int index = first;
  for (const v1::DlDci* dci :
       absl::MakeSpan(trace.dl_dcis().data() + first, trace.dl_dcis_size() - first)) {
    const ModelDci* model = models.Find(*dci);
    if (model == nullptr) [[unlikely]]
      break;
    Assignment& copy = schedule.assignments.emplace_back(model->assignment());
    copy.index = index++;
    if (!model->Adapt(*dci, copy)) [[unlikely]] {
      schedule.assignments.pop_back();
      return index - 1;
    }
    schedule.feedback_order.Insert(copy);
  }
  return index;
}

absl::Status ReadSpsPdschs(const FieldPath& path, const v1::Trace& trace, Schedule& schedule) {
  const size_t first = schedule.assignments.size();
  HARQ_RETURN_IF_ERROR(ReadList(path, "sps_pdschs", trace.sps_pdschs(), ReadSpsPdsch, schedule,
                                schedule.assignments));
  schedule.has_sps = true;
  schedule.feedback_order.StartSecondRun();
  for (Assignment& it : absl::MakeSpan(schedule.assignments).subspan(first))
    schedule.feedback_order.Insert(it);
  return absl::OkStatus();
}

absl::Status ReadAssignments(const FieldPath& path, const v1::Trace& trace, const ModelDcis* models,
                             Schedule& schedule) {
  auto& assignments = schedule.assignments;
  // Without a set of cells, a DCI that lists followers is refused before it needs room for them.
  const bool has_sets = !schedule.context.cell_sets.empty();
  size_t count = trace.dl_dcis_size() + trace.sps_pdschs_size();
  for (int i = 0; has_sets && i < trace.dl_dcis_size(); ++i) count += FollowersOf(trace.dl_dcis(i));
  assignments.reserve(count);
  schedule.feedback_order.Start(count);

  const bool models_hold = models != nullptr && ModelDcis::HoldFor(schedule);
  for (int i = 0; i < trace.dl_dcis_size(); ++i) {
    if (models_hold) i = AppendFromModels(*models, trace, i, schedule);
    if (i == trace.dl_dcis_size()) break;
    const v1::DlDci& dci = trace.dl_dcis(i);
    if (!schedule.context.Handles(dci.cell())) continue;
    Assignment& assignment = AppendBlank(assignments, i);
    if (has_sets) assignments.resize(assignments.size() + FollowersOf(dci));
    HARQ_RETURN_IF_ERROR(ReadDlDci(path.Field("dl_dcis", i), dci, schedule, assignment));
    for (Assignment& it : assignment.cells()) schedule.feedback_order.Insert(it);
    schedule.has_sps |= assignment.is_periodic();
    schedule.has_sps_release |= assignment.purpose == Purpose::kRelease;
    schedule.has_inapplicable_k1 |= assignment.k1 == kInapplicableK1;
  }
  return trace.sps_pdschs().empty() ? absl::OkStatus() : ReadSpsPdschs(path, trace, schedule);
}

absl::Status ReadBroadcast(const FieldPath& path, const v1::BroadcastPdsch& pdsch,
                           const Schedule& schedule, Broadcast& broadcast) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, pdsch));
  HARQ_ASSIGN_OR_RETURN(broadcast.cell, ReadCellIndex(path, schedule.context, pdsch.cell()));
  HARQ_ASSIGN_OR_RETURN(broadcast.symbols,
                        ReadStartAndLength(path, pdsch.start(), pdsch.length(), 2,
                                           broadcast.cell->downlink().numerology()));
  if (pdsch.rnti() < v1::RNTI_SI || pdsch.rnti() > v1::RNTI_TC) {
    return Invalid(path.Field("rnti"), "must be RNTI_SI, RNTI_P, RNTI_RA or RNTI_TC");
  }
  if (pdsch.rnti() == v1::RNTI_TC && schedule.connected) {
    return Invalid(path.Field("rnti"), "RNTI_TC needs an idle or inactive trace.rrc_state");
  }
  if (pdsch.triggered_by_paging() && pdsch.rnti() != v1::RNTI_SI) {
    return Invalid(path.Field("triggered_by_paging"), "applies to RNTI_SI");
  }
  broadcast.slot = pdsch.slot();
  broadcast.rnti = static_cast<Rnti>(pdsch.rnti() - v1::RNTI_SI);
  broadcast.triggered_by_paging = pdsch.triggered_by_paging();
  return absl::OkStatus();
}

absl::StatusOr<ReportId> ReadObservedReport(const FieldPath& path, const v1::Observed& observed,
                                            const Context& context) {
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("priority"), observed.priority(), 0, context.priorities - 1));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("coreset_pool"), observed.coreset_pool(), 0,
                                  context.pool_feedback == PoolFeedback::kSeparate ? 1 : 0));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("subslot"), observed.subslot(), 0,
                                  context.codebooks[observed.priority()].subslots - 1));
  return ReportId{observed.slot(), static_cast<uint8_t>(observed.priority()),
                  static_cast<uint8_t>(observed.coreset_pool()),
                  static_cast<uint8_t>(observed.subslot())};
}

absl::Status ReadObservations(const FieldPath& path, const v1::Trace& trace, Schedule& schedule) {
  if (trace.observed().empty()) return absl::OkStatus();
  const Context& context = schedule.context;
  std::vector<Observation>& observations = schedule.observations;
  observations.reserve(trace.observed_size());
  for (int i = 0; i < trace.observed_size(); ++i) {
    const v1::Observed& observed = trace.observed(i);
    if (observed.secondary_group() != context.is_secondary) {
      if (context.is_secondary || context.secondary != nullptr) continue;
      return Invalid(path.Field("observed", i).Field("secondary_group"),
                     "needs rrc.secondary_group");
    }
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path.Field("observed", i), observed));
    if (const size_t at = observed.bits().find_first_not_of("01"); at != std::string::npos) {
      return Invalid(path.Field("observed", i).Field("bits"), "character ", at, " is not 0 or 1");
    }
    HARQ_ASSIGN_OR_RETURN(const ReportId report,
                          ReadObservedReport(path.Field("observed", i), observed, context));
    observations.push_back({i, report, observed.bits()});
  }
  std::stable_sort(
      observations.begin(), observations.end(),
      [](const Observation& a, const Observation& b) { return a.report.key() < b.report.key(); });
  const auto twice = std::adjacent_find(
      observations.begin(), observations.end(),
      [](const Observation& a, const Observation& b) { return a.report.key() == b.report.key(); });
  if (twice == observations.end()) return absl::OkStatus();
  return Invalid(path.Field("observed", twice[1].index).Field("slot"), twice->report.slot,
                 " is given twice");
}

[[gnu::noinline]] absl::Status ReadOtherLists(const FieldPath& path, const v1::Trace& trace,
                                              Schedule& schedule) {
  schedule.grants.reserve(trace.ul_dcis_size() + trace.cg_puschs_size());
  HARQ_RETURN_IF_ERROR(
      ReadList(path, "ul_dcis", trace.ul_dcis(), ReadUlDci, schedule, schedule.grants));
  HARQ_RETURN_IF_ERROR(
      ReadList(path, "cg_puschs", trace.cg_puschs(), ReadCgPusch, schedule, schedule.grants));
  schedule.broadcasts.reserve(trace.broadcast_pdschs_size());
  HARQ_RETURN_IF_ERROR(ReadList(path, "broadcast_pdschs", trace.broadcast_pdschs(), ReadBroadcast,
                                schedule, schedule.broadcasts));
  schedule.initial_states.reserve(trace.initial_processes_size());
  HARQ_RETURN_IF_ERROR(ReadList(path, "initial_processes", trace.initial_processes(),
                                ReadInitialState, schedule, schedule.initial_states));
  return ReadObservations(path, trace, schedule);
}

int64_t CountUnicast(const v1::Trace& trace) {
  return int64_t{trace.dl_dcis_size()} + trace.ul_dcis_size() + trace.sps_pdschs_size() +
         trace.cg_puschs_size();
}

int64_t CountEvents(const v1::Trace& trace) {
  return CountUnicast(trace) + trace.observed_size() + trace.bwp_switches_size() +
         trace.broadcast_pdschs_size() + trace.initial_processes_size();
}

absl::Status ReadState(const FieldPath& path, const v1::Trace& trace, Schedule& schedule) {
  const int64_t events = CountEvents(trace);
  if (events > kMaxEvents) {
    return TooLarge(path, "has ", events, " events; the limit is ", kMaxEvents);
  }
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("rrc_state"), trace.rrc_state(), v1::RrcState_IsValid));
  schedule.connected = trace.rrc_state() <= v1::RRC_STATE_CONNECTED;
  if (!schedule.connected && CountUnicast(trace) > 0) {
    return NotModelled(path.Field("rrc_state"), "unicast traffic in idle or inactive");
  }
  schedule.crc_unknown = trace.crc_unknown();
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadTrace(const v1::Trace& trace, Schedule& schedule, const ModelDcis* models) {
  const FieldPath path("trace");
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, trace));
  HARQ_RETURN_IF_ERROR(ReadState(path, trace, schedule));
  HARQ_RETURN_IF_ERROR(ReadSwitches(path, trace, schedule));

  HARQ_RETURN_IF_ERROR(ReadAssignments(path, trace, models, schedule));
  if (CountEvents(trace) > trace.dl_dcis_size())
    HARQ_RETURN_IF_ERROR(ReadOtherLists(path, trace, schedule));

  HARQ_RETURN_IF_ERROR(ResolvePeriodicEvents(schedule));
  if (schedule.options.Has(Variant::kDmrsChangeTime)) MarkDmrsChanges(schedule);
  if (schedule.has_inapplicable_k1) HARQ_RETURN_IF_ERROR(ResolvePendingFeedback(schedule));
  if (!schedule.context.type3.empty()) HARQ_RETURN_IF_ERROR(ListProcessUses(schedule));
  return GroupByFeedbackSlot(schedule);
}

}  // namespace harq
