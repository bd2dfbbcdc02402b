// An answer to Evaluate, for a person to read.
#ifndef CLIENT_CLI_PRINT_EVALUATION_H_
#define CLIENT_CLI_PRINT_EVALUATION_H_

#include <ostream>

#include "harq/v1/service.pb.h"

namespace harq::cli {

void PrintEvaluation(const v1::EvaluateRequest& request, const v1::EvaluateResponse& response,
                     std::ostream& out);

// "[1:14 2:15] [3:skipped 5:0]": slot and HARQ process, with bundling groups in brackets.
// A PDSCH of DCI 1_3 has its cell in front: "c2/1:14".
std::string ListPdschs(const v1::DlDciResult& dci);
std::string ListPuschs(const v1::UlDciResult& dci);

// "9", or "9 (sub-slot 1, priority 1)": what tells a report from every other.
std::string PlaceOfReport(const v1::Report& report);

// Whether it has an error finding or a mismatch.
bool HasFault(const v1::EvaluateResponse& response);

}  // namespace harq::cli

#endif  // CLIENT_CLI_PRINT_EVALUATION_H_
