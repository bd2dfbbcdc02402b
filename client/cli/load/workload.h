// The requests of a load test, each with the answer that the core gives in this process.
#ifndef CLIENT_CLI_LOAD_WORKLOAD_H_
#define CLIENT_CLI_LOAD_WORKLOAD_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "harq/v1/service.pb.h"

namespace harq::cli {

enum class LoadMode : uint8_t { kUnary, kStream, kBatch };

// Both sides are serialized, so that sending and checking take little of the machine.
struct Exchange {
  std::string request;
  std::string answer;
};

struct Workload {
  LoadMode mode = LoadMode::kUnary;
  int evaluations_per_request = 1;
  std::vector<Exchange> exchanges;  // sent in turn; on a stream only the first has the context
};

// One cell, 30 kHz, seven downlink slots in ten, and a dynamic codebook.
v1::RrcContext TypicalContext();

// Uses the scenario's trace if it has one, and else 256 generated ones of about 8 DCIs a cell.
absl::StatusOr<Workload> MakeWorkload(const v1::EvaluateRequest& scenario, LoadMode mode,
                                      int batch_size, uint64_t seed);

}  // namespace harq::cli

#endif  // CLIENT_CLI_LOAD_WORKLOAD_H_
