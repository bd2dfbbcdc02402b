// An answer to Evaluate, for a person to read.
#ifndef CLIENT_CLI_PRINT_EVALUATION_H_
#define CLIENT_CLI_PRINT_EVALUATION_H_

#include <ostream>

#include "harq/v1/service.pb.h"

namespace harq::cli {

void PrintEvaluation(const v1::EvaluateRequest& request, const v1::EvaluateResponse& response,
                     std::ostream& out);

// Whether it has an error finding or a mismatch.
bool HasFault(const v1::EvaluateResponse& response);

}  // namespace harq::cli

#endif  // CLIENT_CLI_PRINT_EVALUATION_H_
