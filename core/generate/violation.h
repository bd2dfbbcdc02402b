// Plants a violation by trying small random mistakes until the rules name the one asked for.
#ifndef CORE_GENERATE_VIOLATION_H_
#define CORE_GENERATE_VIOLATION_H_

#include "absl/status/statusor.h"
#include "core/config/context.h"
#include "core/generate/random.h"
#include "core/work_meter.h"
#include "harq/v1/generate.pb.h"

namespace harq {

// A short burst from PUCCH slot `first` on that breaks traffic.violation, and as little else as
// could be found. Fails if the context has no way to break the rule.
absl::StatusOr<v1::Trace> BurstWithViolation(const Context& context, const v1::Traffic& traffic,
                                             Slot first, Random& random, WorkMeter& meter);

}  // namespace harq

#endif  // CORE_GENERATE_VIOLATION_H_
