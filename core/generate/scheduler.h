// A greedy gNB scheduler. It keeps to the common rules; MakeLegal takes out what breaks a rare one.
#ifndef CORE_GENERATE_SCHEDULER_H_
#define CORE_GENERATE_SCHEDULER_H_

#include "core/config/context.h"
#include "core/generate/random.h"
#include "harq/v1/generate.pb.h"

namespace harq {

// Traffic with DCIs in the PUCCH slots from `first` up to `end`, without DAI values or outcomes.
// `traffic` is valid and has its defaults filled in.
v1::Trace ScheduleTraffic(const Context& context, const v1::Traffic& traffic, Slot first, Slot end,
                          Random& random);

}  // namespace harq

#endif  // CORE_GENERATE_SCHEDULER_H_
