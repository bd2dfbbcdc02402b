// Adds a verdict to each report that has an observation.
#ifndef CORE_RESPONSE_VERDICTS_H_
#define CORE_RESPONSE_VERDICTS_H_

#include "core/schedule/schedule.h"
#include "core/work_meter.h"
#include "harq/v1/report.pb.h"

namespace harq {

// `reports` has an entry for each of schedule.feedback_slots: its report, or null for none.
void WriteVerdicts(const Schedule& schedule, absl::Span<v1::Report* const> reports,
                   WorkMeter& meter);

}  // namespace harq

#endif  // CORE_RESPONSE_VERDICTS_H_
