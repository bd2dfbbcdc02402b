#include "core/schedule/overlapping_puschs.h"

#include <algorithm>
#include <tuple>

#include "core/refusal.h"
#include "core/request_limits.h"

namespace harq {
namespace {

bool IsAwaited(const Assignment& it) {
  if (it.IsHiddenFrom(Side::kGnb)) return false;
  if (it.is_request()) return true;
  return it.has_feedback && !it.lost_to_bwp_switch &&
         (!it.is_periodic() || it.FateFor(Side::kGnb) != Fate::kAbsent);
}

bool HasHarqAck(const Schedule& schedule, const ReportId& report) {
  const auto order = schedule.feedback_order.all();
  const auto* next = std::partition_point(order.begin(), order.end(), [&](const Assignment* it) {
    return it->report.key() < report.key();
  });
  for (; next != order.end() && (*next)->report.key() == report.key(); ++next) {
    if (IsAwaited(**next)) return true;
  }
  return false;
}

// A PUSCH can overlap several reports of its priority, and is listed in each. Its DAI alone counts
// in those that have HARQ-ACK, or else in the first; but not if the grant has several PUSCHs, each
// of which carries only what a PUCCH would have.
void ListPusch(const Grant& grant, const Transmission& pusch, Schedule& schedule) {
  const Context& context = schedule.context;
  const int64_t first = UnitAt(context, grant.priority, pusch.span().start);
  const int64_t last = UnitAt(context, grant.priority, pusch.span().end - 1);
  const int pools = context.pool_feedback == PoolFeedback::kSeparate ? 2 : 1;
  const bool dai_counts = grant.has_dai() && grant.count == 1 && grant.repetitions == 1;
  std::vector<OverlappingPusch>& list = schedule.overlapping_puschs;
  const size_t first_entry = list.size();
  bool any_due = false;
  for (int64_t unit = first; unit <= last; ++unit) {
    for (int pool = 0; pool < pools; ++pool) {
      const ReportId report =
          MovedTo(context, {0, grant.priority, static_cast<uint8_t>(pool)}, unit);
      const bool due = (first != last || pools > 1) && HasHarqAck(schedule, report);
      list.push_back({report, &grant, pusch.slot, pusch.symbols, dai_counts && due});
      any_due |= due;
    }
  }
  if (!any_due) list[first_entry].dai_alone_applies = dai_counts;
}

}  // namespace

// Scheduled before configured, then the lowest cell, then the earliest.
[[gnu::noinline]] absl::Status ListOverlappingPuschs(Schedule& schedule) {
  schedule.overlapping_puschs.reserve(schedule.grants.size());
  for (const Grant& grant : schedule.grants) {
    if (grant.priority >= schedule.context.priorities) continue;
    ForEachTransmission(grant, [&](const Transmission& it) { ListPusch(grant, it, schedule); });
    if (std::ssize(schedule.overlapping_puschs) > kMaxPuschSlots) {
      return TooLarge(FieldPath("trace"), "its PUSCHs cover more than ", kMaxPuschSlots,
                      " slots of the PUCCH; split it");
    }
  }
  const auto key = [](const OverlappingPusch& it) {
    return std::tuple(it.report.key(), it.grant->is_periodic(), it.grant->cell, it.slot,
                      it.symbols.start, it.grant->pdcch.start, it.grant->dai,
                      it.grant->second_group_dai, it.grant->missed);
  };
  std::sort(schedule.overlapping_puschs.begin(), schedule.overlapping_puschs.end(),
            [&](const auto& a, const auto& b) { return key(a) < key(b); });
  return absl::OkStatus();
}

}  // namespace harq
