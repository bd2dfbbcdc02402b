// Trace -> Schedule. Everything about a trace is validated here, once.
#ifndef CORE_SCHEDULE_READ_TRACE_H_
#define CORE_SCHEDULE_READ_TRACE_H_

#include "absl/status/status.h"
#include "core/schedule/model_dcis.h"
#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// Fills a new `schedule`, which must not outlive `trace`.
// `models`, of the same context, change nothing but the speed.
absl::Status ReadTrace(const v1::Trace& trace, Schedule& schedule,
                       const ModelDcis* models = nullptr);

}  // namespace harq

#endif  // CORE_SCHEDULE_READ_TRACE_H_
