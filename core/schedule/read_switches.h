// Builds the BWP timeline, which must stand before any other event can be read.
#ifndef CORE_SCHEDULE_READ_SWITCHES_H_
#define CORE_SCHEDULE_READ_SWITCHES_H_

#include "absl/status/status.h"
#include "core/refusal.h"
#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// Takes trace.bwp_switches and the DCIs that have a bwp_id. `path` is that of the trace.
absl::Status ReadSwitches(const FieldPath& path, const v1::Trace& trace, Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_READ_SWITCHES_H_
