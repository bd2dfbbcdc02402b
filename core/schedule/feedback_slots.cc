#include "core/schedule/feedback_slots.h"

#include <algorithm>

#include "core/refusal.h"
#include "core/request_limits.h"
#include "core/schedule/counting.h"
#include "core/schedule/overlapping_puschs.h"
#include "core/schedule/read_requests.h"

namespace harq {
namespace {

[[gnu::noinline]] absl::Status CheckOneCounterWidth(Assignments dcis) {
  for (const Assignment* dci : dcis) {
    if (dci->counter_dai_bits == dcis[0]->counter_dai_bits) continue;
    return Invalid(FieldPath(dci->Path().c_str()), "its counter DAI has ", dci->counter_dai_bits,
                   " bits and that of ", dcis[0]->Path(), " has ", dcis[0]->counter_dai_bits,
                   "; TS 38.213 9.1.3.1 defines no codebook that holds both");
  }
  return absl::OkStatus();
}

// Removes from `rest` the items at its front that `belongs` accepts, and returns them.
template <typename Item, typename Belongs>
absl::Span<Item> TakeWhile(absl::Span<Item>& rest, Belongs belongs) {
  size_t count = 0;
  while (count < rest.size() && belongs(rest[count])) ++count;
  const absl::Span<Item> taken(rest.data(), count);
  rest.remove_prefix(count);
  return taken;
}

// Placing an SPS release and finding the reports of an inapplicable K1 change what was ordered as
// it was read.
[[gnu::noinline]] void OrderAnew(Schedule& schedule) {
  schedule.feedback_order.Start(schedule.assignments.size() + schedule.twins.size());
  for (Assignment& it : schedule.assignments) schedule.feedback_order.Insert(it);
  for (Assignment& it : schedule.twins) schedule.feedback_order.Insert(it);
}

// Moves the assignments of a report from the front of `rest` to its lists, and counts them.
absl::Status FillReport(const Context& context, absl::Span<Assignment* const>& rest,
                        FeedbackSlot& report) {
  const int64_t first_key = report.key() * kParts;
  std::array<size_t, kParts - 1> ends{};  // of each list but the last
  unsigned counter_widths = 0;
  bool differs = false;
  const auto all = TakeWhile(rest, [&](Assignment* it) {
    const auto part = static_cast<uint64_t>(it->list_key - first_key);
    if (part >= kParts) return false;
    ends = {ends[0] + (part < 1 ? 1 : 0), ends[1] + (part < 2 ? 1 : 0),
            ends[2] + (part < 3 ? 1 : 0)};
    const int detected = it->DetectedBy(Side::kUe) ? 3 : 2;
    it->counted_by = static_cast<uint8_t>(it->lost_to_bwp_switch ? 0 : detected & ~it->hidden);
    counter_widths |= it->counter_dai_bits;
    differs |= it->DiffersBySide();
    return true;
  });
  const auto between = [&](size_t start, size_t end) {
    return absl::MakeSpan(all.data() + start, end - start);
  };
  const auto first = between(0, ends[0]);
  const auto second = between(ends[0], ends[1]);
  report.all = all;
  report.dcis = {first, second};
  report.sps = between(ends[1], ends[kSpsPart]);
  report.others = between(ends[kSpsPart], all.size());
  report.events_differ_by_side = differs;
  report.has_request =
      (!context.type3.empty() || context.codebook_retransmission) &&
      std::any_of(all.begin(), all.end(), [](const Assignment* it) { return it->is_request(); });
  if (counter_widths == 0) return absl::OkStatus();
  if (!context.pdsch_groups) {
    CountDai(first);
    if (!second.empty()) CountDai(second);
  }
  const bool mixed = counter_widths == (1 | 2) && !context.codebooks[report.priority].semi_static;
  return mixed ? CheckOneCounterWidth(between(0, ends[1])) : absl::OkStatus();
}

// The PUSCHs and observations that no report has taken yet.
struct UplinkSide {
  absl::Span<const OverlappingPusch> puschs;
  absl::Span<const Observation> observations;

  bool empty() const { return puschs.empty() && observations.empty(); }

  [[gnu::noinline]] ReportId FirstUpTo(ReportId id) const {
    if (!puschs.empty() && puschs[0].report.key() < id.key()) id = puschs[0].report;
    if (!observations.empty() && observations[0].report.key() < id.key())
      id = observations[0].report;
    return id;
  }

  // Whether they make a report even of one that has no assignment.
  [[gnu::noinline]] bool MoveInto(FeedbackSlot& report) {
    const auto belongs = [key = report.key()](const auto& it) { return it.report.key() == key; };
    report.puschs = TakeWhile(puschs, belongs);
    if (const auto observed = TakeWhile(observations, belongs); !observed.empty())
      report.observed = observed.data();
    bool due = report.observed != nullptr;
    for (const OverlappingPusch& it : report.puschs) {
      due |= it.dai_alone_applies;
      report.events_differ_by_side |= it.grant->DiffersBySide();
    }
    return due;
  }
};

[[gnu::noinline]] absl::Status CountAcrossReports(Schedule& schedule) {
  if (schedule.context.pdsch_groups) {
    std::vector<Assignment*> counted;
    std::copy_if(schedule.feedback_order.all().begin(), schedule.feedback_order.all().end(),
                 std::back_inserter(counted),
                 [](const Assignment* it) { return PartOf(*it) < kSpsPart; });
    HARQ_RETURN_IF_ERROR(CheckOneCounterWidth(counted));
    CountDaiByGroup(counted, schedule);
  }
  for (Assignment& twin : schedule.twins) {
    twin.counter_dai = twin.right_counter_dai = twin.twin->counter_dai;
    twin.total_dai = twin.right_total_dai = twin.twin->total_dai;
  }
  return absl::OkStatus();
}

// A retransmitted codebook is built within the one that it is appended to.
[[gnu::noinline]] absl::Status CheckRetransmissionDepth(const Schedule& schedule) {
  std::vector<int> depths(schedule.feedback_slots.size());
  for (size_t i = 0; i < depths.size(); ++i) {
    for (const Assignment* it : schedule.feedback_slots[i].others) {
      if (it->purpose != Purpose::kCodebookRetransmission) continue;
      const FeedbackSlot* first = schedule.Find(RetransmittedReport(schedule.context, *it));
      if (first == nullptr || first >= &schedule.feedback_slots[i]) continue;
      depths[i] = std::max(depths[i], depths[first - schedule.feedback_slots.data()] + 1);
      if (depths[i] > kMaxRetransmissionDepth) {
        return TooLarge(FieldPath(it->Path().c_str()), "it nests more than ",
                        kMaxRetransmissionDepth, " retransmitted codebooks");
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace

[[gnu::flatten]] absl::Status GroupByFeedbackSlot(Schedule& schedule) {
  if (schedule.has_sps_release || schedule.has_inapplicable_k1) OrderAnew(schedule);
  schedule.feedback_order.Finish();
  if (!schedule.grants.empty()) HARQ_RETURN_IF_ERROR(ListOverlappingPuschs(schedule));

  absl::Span<Assignment* const> assignments = schedule.feedback_order.all();
  UplinkSide uplink{schedule.overlapping_puschs, schedule.observations};
  while (!assignments.empty() || !uplink.empty()) {
    static constexpr FeedbackSlot kBlank{};
    FeedbackSlot& report = schedule.feedback_slots.emplace_back(kBlank);
    ReportId& id = report;
    id = assignments.empty() ? ReportId{kNoSlot + 1} : assignments[0]->report;
    const bool has_uplink = !uplink.empty();
    if (has_uplink) id = uplink.FirstUpTo(id);
    HARQ_RETURN_IF_ERROR(FillReport(schedule.context, assignments, report));
    const bool due_by_uplink = has_uplink && uplink.MoveInto(report);
    if ((report.all.empty() && !due_by_uplink) || !id.has_slot())
      schedule.feedback_slots.pop_back();
  }
  if (schedule.context.pdsch_groups || !schedule.twins.empty())
    HARQ_RETURN_IF_ERROR(CountAcrossReports(schedule));
  return schedule.context.codebook_retransmission ? CheckRetransmissionDepth(schedule)
                                                  : absl::OkStatus();
}

}  // namespace harq
