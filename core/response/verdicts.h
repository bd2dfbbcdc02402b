// Adds a verdict to each report that has an observation.
#ifndef CORE_RESPONSE_VERDICTS_H_
#define CORE_RESPONSE_VERDICTS_H_

#include "core/config/options.h"
#include "core/schedule/schedule.h"
#include "harq/v1/report.pb.h"

namespace harq {

// `reports` has an entry for each of schedule.feedback_slots: its report, or null for none.
void WriteVerdicts(const Schedule& schedule, const Options& options,
                   absl::Span<v1::Report* const> reports);

}  // namespace harq

#endif  // CORE_RESPONSE_VERDICTS_H_
