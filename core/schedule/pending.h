// Gives a report to the DCIs whose K1 is inapplicable. TS 38.213 9.1.3.
#ifndef CORE_SCHEDULE_PENDING_H_
#define CORE_SCHEDULE_PENDING_H_

#include "absl/status/status.h"
#include "core/schedule/schedule.h"

namespace harq {

absl::Status ResolvePendingFeedback(Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_PENDING_H_
