// Brings a generated trace into line with the rules themselves.
#ifndef CORE_GENERATE_LEGAL_H_
#define CORE_GENERATE_LEGAL_H_

#include <vector>

#include "absl/status/statusor.h"
#include "core/config/context.h"
#include "core/work_meter.h"
#include "harq/v1/report.pb.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// Replaces every DAI field with what a correct gNB sends.
absl::Status FillInDai(const Context& context, v1::Trace& trace);

absl::StatusOr<std::vector<v1::Finding>> FindingsOf(const Context& context, const v1::Trace& trace,
                                                    WorkMeter& meter);

// Removes events until none draws a finding, and fills in the DAI.
absl::Status MakeLegal(const Context& context, v1::Trace& trace, WorkMeter& meter);

// Appends later traffic. With PDSCH groups, its NFIs are set so that it starts group 0 afresh.
absl::Status AppendLegally(const Context& context, v1::Trace later, v1::Trace& trace);

}  // namespace harq

#endif  // CORE_GENERATE_LEGAL_H_
