#include "core/schedule/pending.h"

#include <algorithm>
#include <utility>

#include "absl/status/statusor.h"
#include "core/refusal.h"
#include "core/schedule/bwp_loss.h"
#include "core/schedule/counting.h"

namespace harq {
namespace {

// For one side, the DCIs that can name the slot, and the SPS reports that must not be overtaken.
class SlotGivers {
 public:
  SlotGivers(const Schedule& schedule, Side side) : context_(schedule.context) {
    for (const Assignment& it : schedule.assignments) {
      if (it.is_periodic() && it.has_feedback && it.FateFor(side) == Fate::kKept) {
        sps_[it.report.lane()].emplace_back(it.ConfiguredSpan().start,
                                            WindowOf(context_, it.report).end);
      }
      if (!it.has_dci() || !it.points_at_report() || !it.DetectedBy(side)) continue;
      const bool counted =
          it.has_feedback && !it.is_periodic() && !context_.codebooks[it.priority].semi_static;
      for (int group = 0; group < 2; ++group) {
        if (it.type3 >= 0 || (counted && (it.group.index == group || it.group.request_both)))
          dcis_[it.report.lane()][group].push_back(&it);
      }
    }
    for (auto& lane : dcis_) {
      for (auto& dcis : lane) std::sort(dcis.begin(), dcis.end(), IsCountedFirst);
    }
    for (auto& sps : sps_) {
      std::sort(sps.begin(), sps.end());
      for (size_t i = sps.size(); i-- > 1;)
        sps[i - 1].second = std::min(sps[i - 1].second, sps[i].second);
    }
  }

  // With no slot if the DCI is never reported.
  absl::StatusOr<ReportId> ReportFor(const Assignment& pending) const {
    const ReportId none{kNoSlot, pending.report.priority, pending.report.pool};
    const auto& dcis = dcis_[none.lane()][pending.group.index];
    const auto second = std::partition_point(dcis.begin(), dcis.end(), [&](const Assignment* it) {
      return it->pdcch.start <= pending.pdcch.start;
    });
    if (second == dcis.end()) return none;
    const Assignment& giver = **second;
    const auto& sps = sps_[none.lane()];
    const Tick end = pending.count == 0 ? pending.pdcch.end : pending.ConfiguredSpan().end;
    const auto next_sps = std::partition_point(sps.begin(), sps.end(),
                                               [&](const auto& it) { return it.first < end; });
    if (next_sps == sps.end() || WindowOf(context_, giver.report).end <= next_sps->second)
      return giver.report;
    if (!context_.pdsch_groups && giver.type3 < 0) return none;
    if (giver.pdcch.start >= next_sps->second) return giver.report;
    return NotModelled(FieldPath(pending.Path().c_str()), "an inapplicable K1 that ", giver.Path(),
                       " resolves past the SPS report of slot ",
                       context_.pucch().numerology().SlotAt(next_sps->second - 1),
                       " before that slot is over,");
  }

 private:
  static constexpr int kLanes = 4;

  const Context& context_;
  std::array<std::array<std::vector<const Assignment*>, 2>, kLanes> dcis_;  // by group
  // The start of each SPS PDSCH, with the earliest end of a report of it or those after it.
  std::array<std::vector<std::pair<Tick, Tick>>, kLanes> sps_;
};

void AddTwins(Schedule& schedule, absl::Span<Assignment> cells, const ReportId& report) {
  for (Assignment& it : cells) {
    it.hidden = 1 << static_cast<int>(Side::kUe);
    if (!report.has_slot()) continue;
    Assignment& twin = schedule.twins.emplace_back(it);
    twin.hidden = 1 << static_cast<int>(Side::kGnb);
    twin.report = report;
    twin.twin = &it;
    it.twin = &twin;
    twin.lost_to_bwp_switch = twin.nacked_by_bwp_switch = false;
    ResolveBwpLoss(schedule, twin);
  }
}

}  // namespace

absl::Status ResolvePendingFeedback(Schedule& schedule) {
  const auto is_pending = [](const Assignment& it) { return it.k1 == kInapplicableK1; };
  const auto pending =
      std::count_if(schedule.assignments.begin(), schedule.assignments.end(), is_pending);
  schedule.twins.reserve(pending);
  const SlotGivers for_gnb(schedule, Side::kGnb);
  const SlotGivers for_ue(schedule, Side::kUe);
  for (Assignment& dci : schedule.assignments) {
    if (!is_pending(dci) || dci.behind_leader > 0) continue;
    HARQ_ASSIGN_OR_RETURN(const ReportId report, for_gnb.ReportFor(dci));
    const absl::Span<Assignment> cells = dci.cells();
    for (Assignment& it : cells) {
      it.report = report;
      ResolveBwpLoss(schedule, it);
    }
    if (!dci.DetectedBy(Side::kUe)) continue;
    HARQ_ASSIGN_OR_RETURN(const ReportId ue_report, for_ue.ReportFor(dci));
    if (ue_report.key() != report.key()) AddTwins(schedule, cells, ue_report);
  }
  return absl::OkStatus();
}

}  // namespace harq
