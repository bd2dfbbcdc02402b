// Generates traffic for a Scenario's context.
#ifndef TESTS_GENERATE_TRAFFIC_H_
#define TESTS_GENERATE_TRAFFIC_H_

#include "tests/support/scenario.h"

namespace harq::testing {

// `traffic` is a v1::Traffic as a text proto.
inline absl::Status TryGenerate(const Scenario& scenario, const std::string& traffic,
                                v1::GenerateTraceResponse& response) {
  v1::GenerateTraceRequest request;
  *request.mutable_rrc() = scenario.Request().rrc();
  Merge(traffic, *request.mutable_traffic());
  return GenerateTrace(request, response);
}

// Fails the test on a refusal.
inline v1::GenerateTraceResponse Generate(const Scenario& scenario, const std::string& traffic) {
  v1::GenerateTraceResponse response;
  EXPECT_EQ(TryGenerate(scenario, traffic, response), absl::OkStatus());
  return response;
}

inline std::string GenerateRefusal(const Scenario& scenario, const std::string& traffic) {
  v1::GenerateTraceResponse response;
  return TryGenerate(scenario, traffic, response).ToString();
}

}  // namespace harq::testing

#endif  // TESTS_GENERATE_TRAFFIC_H_
