// Reads uplink events: their PUSCHs and DAI fields.
#ifndef CORE_SCHEDULE_READ_UPLINK_H_
#define CORE_SCHEDULE_READ_UPLINK_H_

#include "absl/status/status.h"
#include "core/refusal.h"
#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

absl::Status ReadUlDci(const FieldPath& path, const v1::UlDci& dci, Schedule& schedule,
                       Grant& grant);
absl::Status ReadCgPusch(const FieldPath& path, const v1::CgPusch& pusch, const Schedule& schedule,
                         Grant& grant);

}  // namespace harq

#endif  // CORE_SCHEDULE_READ_UPLINK_H_
