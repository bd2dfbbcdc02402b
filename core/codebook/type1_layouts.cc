#include "core/codebook/type1_layouts.h"

#include <utility>

namespace harq {
namespace {

// Together these bound the memory.
constexpr size_t kMaxKeptLayouts = 16;
constexpr int kMaxKeptOccasions = 1024;

// A BWP change ends the pattern, and some variants follow the search spaces, whose periods differ.
int PeriodOfLayouts(const Schedule& schedule) {
  if (!schedule.bwps.empty() || schedule.options.variants != 0 || schedule.feedback_slots.empty())
    return 0;
  const int period = schedule.context.Period();
  return schedule.feedback_slots.back().slot - schedule.feedback_slots.front().slot < period
             ? 0
             : period;
}

}  // namespace

[[gnu::noinline]] void Type1Layouts::MoveTo(const ReportId& report) {
  if (period_ < 0) period_ = PeriodOfLayouts(schedule_);
  ReportId in_period = report;
  if (period_ > 0) in_period.slot = FloorMod(report.slot, period_);
  for (Kept& it : kept_) {
    if (it.key_in_period != in_period.key()) continue;
    it.layout.Advance(schedule_.context, report.slot - std::exchange(it.slot, report.slot));
    current_ = &it.layout;
    return;
  }
  unkept_.Build(schedule_, report);
  current_ = &unkept_;
  if (period_ == 0 || kept_.size() == kMaxKeptLayouts || unkept_.occasions() > kMaxKeptOccasions)
    return;
  kept_.reserve(kMaxKeptLayouts);
  kept_.emplace_back(in_period.key(), report.slot, unkept_);
}

}  // namespace harq
