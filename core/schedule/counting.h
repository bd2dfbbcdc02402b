// The DAI values that a correct gNB sends. TS 38.213 9.1.3.1 and 9.1.3.3.
#ifndef CORE_SCHEDULE_COUNTING_H_
#define CORE_SCHEDULE_COUNTING_H_

#include "core/schedule/schedule.h"

namespace harq {

// The order in which the DAI counts DCIs.
bool IsCountedFirst(const Assignment* a, const Assignment* b);

// `dcis` are those of one sub-codebook of one report, in that order.
void CountDai(absl::Span<Assignment* const> dcis);

// With PDSCH groups the count runs on across reports. `by_report` has every counted DCI, those of
// one report together and in order. Fills schedule.group_dcis.
void CountDaiByGroup(const std::vector<Assignment*>& by_report, Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_COUNTING_H_
