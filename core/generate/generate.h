// Traffic -> Trace.
#ifndef CORE_GENERATE_GENERATE_H_
#define CORE_GENERATE_GENERATE_H_

#include "absl/status/status.h"
#include "core/config/context.h"
#include "core/work_meter.h"
#include "harq/v1/generate.pb.h"

namespace harq {

// Validates `traffic`, and fills an empty `response`.
absl::Status GenerateTraffic(const Context& context, v1::Traffic traffic, WorkMeter& meter,
                             v1::GenerateTraceResponse& response);

}  // namespace harq

#endif  // CORE_GENERATE_GENERATE_H_
