// Which reports each PUSCH could carry. TS 38.213 9.
#ifndef CORE_SCHEDULE_OVERLAPPING_PUSCHS_H_
#define CORE_SCHEDULE_OVERLAPPING_PUSCHS_H_

#include "absl/status/status.h"
#include "core/schedule/schedule.h"

namespace harq {

// Fills schedule.overlapping_puschs, given schedule.feedback_order.
absl::Status ListOverlappingPuschs(Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_OVERLAPPING_PUSCHS_H_
