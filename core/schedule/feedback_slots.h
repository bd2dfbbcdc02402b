// Groups the events by feedback slot and counts the DAI that a correct gNB sends.
#ifndef CORE_SCHEDULE_FEEDBACK_SLOTS_H_
#define CORE_SCHEDULE_FEEDBACK_SLOTS_H_

#include "absl/status/status.h"
#include "core/schedule/schedule.h"

namespace harq {

// Sets schedule.feedback_slots, and on each DCI the right DAI values and those that were left out.
absl::Status GroupByFeedbackSlot(Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_FEEDBACK_SLOTS_H_
