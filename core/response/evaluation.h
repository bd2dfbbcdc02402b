// Schedule -> EvaluateResponse: runs the codebooks, the rules and the verdicts.
#ifndef CORE_RESPONSE_EVALUATION_H_
#define CORE_RESPONSE_EVALUATION_H_

#include "absl/status/status.h"
#include "core/schedule/schedule.h"
#include "core/work_meter.h"
#include "harq/v1/service.pb.h"

namespace harq {

// Fills an empty `response`. It fails only where the answer would be past a limit, or `meter` stops
// it.
absl::Status WriteEvaluation(Schedule& schedule, WorkMeter& meter, v1::EvaluateResponse& response);

}  // namespace harq

#endif  // CORE_RESPONSE_EVALUATION_H_
