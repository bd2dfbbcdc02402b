// Reads downlink events: their PDSCHs, CRC results, feedback slots and DAI fields.
#ifndef CORE_SCHEDULE_READ_DOWNLINK_H_
#define CORE_SCHEDULE_READ_DOWNLINK_H_

#include "absl/status/status.h"
#include "core/refusal.h"
#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// `assignment` must be followed in memory by room for FollowersOf(dci) more.
absl::Status ReadDlDci(const FieldPath& path, const v1::DlDci& dci, Schedule& schedule,
                       Assignment& assignment);
inline int FollowersOf(const v1::DlDci& dci) { return std::min(dci.co_scheduled_size(), 3); }

// TS 38.213 9.1.3.1, once the PDSCHs and CBGs are known.
uint8_t SubCodebookOf(const Context& context, const Assignment& dci);

absl::Status ReadSpsPdsch(const FieldPath& path, const v1::SpsPdsch& pdsch,
                          const Schedule& schedule, Assignment& assignment);

}  // namespace harq

#endif  // CORE_SCHEDULE_READ_DOWNLINK_H_
