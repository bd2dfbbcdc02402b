#include "core/schedule/feedback_slots.h"

#include <algorithm>
#include <tuple>

#include "core/refusal.h"
#include "core/request_limits.h"
#include "core/schedule/counting.h"
#include "core/schedule/overlapping_puschs.h"
#include "core/schedule/read_requests.h"
#include "core/schedule/transmissions.h"

namespace harq {
namespace {

// Beyond so many assignments, following a pointer for each comparison costs more than copying keys.
constexpr size_t kFitsInCache = 64;

constexpr int kSpsPart = 2;
constexpr int kOthersPart = 3;

int PartOf(const Assignment& assignment) {
  if (!assignment.has_feedback || assignment.behind_leader > 0) return kOthersPart;
  return assignment.is_periodic() ? kSpsPart : assignment.sub_codebook;
}

bool ComesFirst(const Assignment* a, const Assignment* b) {
  if (a->report.key() != b->report.key()) return a->report.key() < b->report.key();
  if (PartOf(*a) != PartOf(*b)) return PartOf(*a) < PartOf(*b);
  if (PartOf(*a) != kSpsPart) return IsCountedFirst(a, b);
  // TS 38.213 9.1.2
  return std::tuple(a->cell, a->configs, a->first_slot, a->SymbolsOf(0).start) <
         std::tuple(b->cell, b->configs, b->first_slot, b->SymbolsOf(0).start);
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

// Removes from `rest` the items at its front that `belongs` accepts, and returns them.
template <typename Item, typename Belongs>
absl::Span<Item> TakeWhile(absl::Span<Item>& rest, Belongs belongs) {
  const auto taken = rest.first(std::find_if_not(rest.begin(), rest.end(), belongs) - rest.begin());
  rest.remove_prefix(taken.size());
  return taken;
}

void OrderAssignments(Schedule& schedule) {
  std::vector<Assignment*>& order = schedule.feedback_order;
  order.reserve(schedule.assignments.size() + schedule.twins.size());
  for (Assignment& assignment : schedule.assignments) order.push_back(&assignment);
  for (Assignment& twin : schedule.twins) order.push_back(&twin);
  const auto comes_first = [](const Assignment* a, const Assignment* b) {
    return ComesFirst(a, b);
  };
  if (std::is_sorted(order.begin(), order.end(), comes_first)) return;
  if (order.size() <= kFitsInCache) return std::sort(order.begin(), order.end(), comes_first);
  std::vector<std::pair<int64_t, Assignment*>> by_report;
  by_report.reserve(order.size());
  for (Assignment* it : order) by_report.emplace_back(it->report.key(), it);
  std::stable_sort(by_report.begin(), by_report.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  order.clear();
  ForEachRun(
      by_report, [](const auto& a, const auto& b) { return a.first == b.first; },
      [&](auto report) {
        for (const auto& [key, it] : report) order.push_back(it);
        std::sort(order.end() - std::ssize(report), order.end(), comes_first);
      });
}

// Deals the assignments of one report out to its lists, and counts them.
absl::Status FillReport(const Context& context, absl::Span<Assignment* const> rest,
                        FeedbackSlot& report) {
  report.all = rest;
  for (int part = 0; part < kSpsPart; ++part) {
    const auto dcis = TakeWhile(rest, [&](auto* it) { return PartOf(*it) == part; });
    if (!context.pdsch_groups) CountDai(dcis);
    for (Assignment* dci : dcis) {
      const int detected = dci->DetectedBy(Side::kUe) ? 3 : 2;
      dci->counted_by = static_cast<uint8_t>(dci->lost_to_bwp_switch ? 0 : detected & ~dci->hidden);
    }
    report.dcis[part] = dcis;
  }
  if (!context.codebooks[report.priority].semi_static) {
    HARQ_RETURN_IF_ERROR(CheckOneCounterWidth(report.all.first(report.all.size() - rest.size())));
  }
  report.sps = TakeWhile(rest, [&](auto* it) { return PartOf(*it) == kSpsPart; });
  report.others = rest;
  report.has_request = (!context.type3.empty() || context.codebook_retransmission) &&
                       std::any_of(report.all.begin(), report.all.end(),
                                   [](const Assignment* it) { return it->is_request(); });
  return absl::OkStatus();
}

absl::Status CountAcrossReports(Schedule& schedule) {
  if (schedule.context.pdsch_groups) {
    std::vector<Assignment*> counted;
    std::copy_if(schedule.feedback_order.begin(), schedule.feedback_order.end(),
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
absl::Status CheckRetransmissionDepth(const Schedule& schedule) {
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

absl::Status GroupByFeedbackSlot(Schedule& schedule) {
  OrderAssignments(schedule);
  HARQ_RETURN_IF_ERROR(ListOverlappingPuschs(schedule));

  absl::Span<Assignment* const> assignments = schedule.feedback_order;
  absl::Span<const OverlappingPusch> puschs = schedule.overlapping_puschs;
  absl::Span<const Observation> observations = schedule.observations;
  schedule.feedback_slots.reserve(std::min<size_t>(assignments.size(), 4));
  while (!assignments.empty() || !puschs.empty() || !observations.empty()) {
    ReportId id{kNoSlot + 1};
    if (!assignments.empty()) id = assignments[0]->report;
    if (!puschs.empty() && puschs[0].report.key() < id.key()) id = puschs[0].report;
    if (!observations.empty() && observations[0].report.key() < id.key())
      id = observations[0].report;
    const int64_t key = id.key();
    FeedbackSlot report;
    static_cast<ReportId&>(report) = id;
    HARQ_RETURN_IF_ERROR(FillReport(
        schedule.context, TakeWhile(assignments, [&](auto* it) { return it->report.key() == key; }),
        report));
    report.puschs = TakeWhile(puschs, [&](auto& it) { return it.report.key() == key; });
    const auto observed = TakeWhile(observations, [&](auto& it) { return it.report.key() == key; });
    if (!observed.empty()) report.observed = observed.data();
    if (id.has_slot() &&
        (!report.all.empty() || report.observed != nullptr ||
         std::any_of(report.puschs.begin(), report.puschs.end(),
                     [](const OverlappingPusch& it) { return it.dai_alone_applies; }))) {
      schedule.feedback_slots.push_back(report);
    }
  }
  HARQ_RETURN_IF_ERROR(CountAcrossReports(schedule));
  return schedule.context.codebook_retransmission ? CheckRetransmissionDepth(schedule)
                                                  : absl::OkStatus();
}

}  // namespace harq
