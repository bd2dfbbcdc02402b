#include "core/codebook/history.h"

#include <algorithm>

#include "core/codebook/reporter.h"

namespace harq {
namespace {

// A PUCCH or PUSCH on the air.
struct Emission {
  TimeSpan span;
  bool exact;              // else it lies somewhere in the span
  const Cell* pusch_cell;  // null for a PUCCH
};

Emission PucchOf(const Context& context, const FeedbackSlot& slot, const Codebook& codebook) {
  if (codebook.pucch.resource == nullptr) return {WindowOf(context, slot), false, nullptr};
  return {context.pucch().numerology().SpanOf(slot.slot, codebook.pucch.symbols), true, nullptr};
}

Cancellation CancellationBy(const Emission& high, const Emission& low) {
  const bool on_other_cells =
      high.pusch_cell != nullptr && low.pusch_cell != nullptr && high.pusch_cell != low.pusch_cell;
  if (on_other_cells || !high.span.Overlaps(low.span)) return Cancellation::kNo;
  const auto covers = [](const Emission& a, const Emission& b) {
    return a.exact && (b.exact || (a.span.start <= b.span.start && b.span.end <= a.span.end));
  };
  return covers(high, low) || covers(low, high) ? Cancellation::kCertain : Cancellation::kPossible;
}

class ReportFollower {
 public:
  ReportFollower(Schedule& schedule, Side side, WorkMeter& meter)
      : schedule_(schedule),
        view_(side),
        meter_(meter),
        reporter_(schedule),
        layout_steps_(Type1Layout::StepsPerBuild(schedule)) {}

  void MarkCancellations() {
    const std::vector<Emission> high = ListHighPriority();
    for (FeedbackSlot& slot : schedule_.feedback_slots) {
      if (slot.priority != 0 || high.empty()) continue;
      if (!BuildAt(slot)) return;
      if (codebook_.size() == 0) continue;
      const Emission low = codebook_.pusch == nullptr
                               ? PucchOf(schedule_.context, slot, codebook_)
                               : Emission{codebook_.pusch->span(), true, codebook_.grant()->cell};
      // No emission is longer than a millisecond.
      auto it = std::partition_point(high.begin(), high.end(), [&](const Emission& other) {
        return other.span.start <= low.span.start - kTicksPerMs;
      });
      Cancellation& worst = slot.cancellation[static_cast<int>(view_.side())];
      for (; it != high.end() && it->span.start < low.span.end && meter_.LookBack(1); ++it)
        worst = std::max(worst, CancellationBy(*it, low));
    }
  }

  void NoteFirstReports() {
    for (const FeedbackSlot& slot : schedule_.feedback_slots) {
      if (slot.cancellation[static_cast<int>(view_.side())] == Cancellation::kCertain) continue;
      if (!BuildAt(slot)) return;
      for (const BitSource& source : codebook_.sources()) {
        if (!IsReceived(source.reason)) continue;
        const Assignment* pdsch = source.assignment->IsHiddenFrom(Side::kGnb)
                                      ? source.assignment->twin
                                      : source.assignment;
        for (unsigned rest = source.cover.pdschs; rest != 0; rest &= rest - 1) {
          schedule_.first_reports.try_emplace({pdsch, std::countr_zero(rest), view_.side()},
                                              slot.key());
        }
      }
    }
  }

 private:
  bool BuildAt(const FeedbackSlot& slot) {
    reporter_.MoveTo(slot);
    reporter_.BuildUncancelled(view_, codebook_);
    return meter_.Spend(layout_steps_) &&
           meter_.LookBack(codebook_.look_back_steps + codebook_.size());
  }

  // By start. A PUCCH counts even where a PUSCH takes its place.
  std::vector<Emission> ListHighPriority() {
    std::vector<Emission> high;
    for (const Grant& grant : schedule_.grants) {
      if (grant.priority == 0 || !view_.Sends(grant)) continue;
      ForEachTransmission(
          grant, [&](const Transmission& it) { high.push_back({it.span(), true, grant.cell}); });
    }
    for (const FeedbackSlot& slot : schedule_.feedback_slots) {
      if (slot.priority == 0) continue;
      if (!BuildAt(slot)) break;
      if (reporter_.HasPucch(view_)) high.push_back(PucchOf(schedule_.context, slot, codebook_));
    }
    std::sort(high.begin(), high.end(),
              [](const Emission& a, const Emission& b) { return a.span.start < b.span.start; });
    return high;
  }

  Schedule& schedule_;
  View view_;
  WorkMeter& meter_;
  Reporter reporter_;
  Codebook codebook_{true};
  int64_t layout_steps_;
};

}  // namespace

void FollowReports(Schedule& schedule, WorkMeter& meter) {
  const bool two_priorities = schedule.context.priorities > 1 ||
                              std::any_of(schedule.grants.begin(), schedule.grants.end(),
                                          [](const Grant& it) { return it.priority > 0; });
  if (!two_priorities && schedule.process_uses.empty()) return;
  for (const Side side : {Side::kUe, Side::kGnb}) {
    ReportFollower follower(schedule, side, meter);
    if (two_priorities) follower.MarkCancellations();
    if (!schedule.process_uses.empty()) follower.NoteFirstReports();
  }
}

}  // namespace harq
