// HARQ-ACK that a BWP change drops.
#ifndef CORE_SCHEDULE_BWP_LOSS_H_
#define CORE_SCHEDULE_BWP_LOSS_H_

#include "core/schedule/schedule.h"

namespace harq {

// Whether a BWP change falls between the event and a report in `slot`. Type-1 goes by the slot of
// the last PDSCH (TS 38.213 9.1.2.1) and Type-2 by the monitoring occasion (9.1.3.1).
bool IsLostToBwpSwitch(const Schedule& schedule, const Assignment& assignment, const ReportId& id);

// Notes it in the assignment, for its own report.
void ResolveBwpLoss(const Schedule& schedule, Assignment& assignment);

}  // namespace harq

#endif  // CORE_SCHEDULE_BWP_LOSS_H_
