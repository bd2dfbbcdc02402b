// What earlier and overlapping reports mean for a later one.
#ifndef CORE_CODEBOOK_HISTORY_H_
#define CORE_CODEBOOK_HISTORY_H_

#include "core/schedule/schedule.h"
#include "core/work_meter.h"

namespace harq {

// Marks the reports that priority 1 cancels (TS 38.213 9), and then notes for Type-3 in which
// report each PDSCH was first answered (9.1.4). It stops early if the meter says so.
void FollowReports(Schedule& schedule, WorkMeter& meter);

}  // namespace harq

#endif  // CORE_CODEBOOK_HISTORY_H_
