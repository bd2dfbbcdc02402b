// Type1Layout -> GetType1LayoutResponse.
#ifndef CORE_RESPONSE_LAYOUT_H_
#define CORE_RESPONSE_LAYOUT_H_

#include "absl/status/status.h"
#include "core/schedule/schedule.h"
#include "core/work_meter.h"
#include "harq/v1/service.pb.h"

namespace harq {

// Fills an empty `response`. It fails only where the answer would be past a limit, or `meter` stops
// it.
absl::Status WriteLayout(const Schedule& schedule, const ReportId& report, Channel channel,
                         WorkMeter& meter, v1::GetType1LayoutResponse& response);

}  // namespace harq

#endif  // CORE_RESPONSE_LAYOUT_H_
