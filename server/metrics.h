// The server's Prometheus metrics. Every label value is fixed here; none comes from a request.
#ifndef SERVER_METRICS_H_
#define SERVER_METRICS_H_

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <array>
#include <chrono>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "harq/v1/service.pb.h"

namespace harq::server {

enum class Method : uint8_t {
  kEvaluate,
  kEvaluateBatch,
  kEvaluateStream,
  kGenerateTrace,
  kResolveGrant,
  kGetType1Layout,
  kImportRrc
};

// Safe to use from any thread. All series exist from the start: a rate needs a zero to rise from,
// and a label lookup costs 26 times an increment.
class Metrics {
 public:
  Metrics();

  std::shared_ptr<prometheus::Registry> registry() const { return registry_; }

  void CountCall(Method method, absl::StatusCode code, std::chrono::steady_clock::duration elapsed);
  void CountRefusal(const absl::Status& status);
  void CountAnswer(const v1::EvaluateResponse& response);

 private:
  static constexpr int kStatusCodes = 17;
  using ByCode = std::array<prometheus::Counter*, kStatusCodes>;

  struct MethodSeries {
    ByCode calls;
    prometheus::Histogram* duration;
  };

  std::shared_ptr<prometheus::Registry> registry_ = std::make_shared<prometheus::Registry>();
  std::vector<MethodSeries> methods_;
  ByCode refusals_{};
  std::array<std::array<prometheus::Histogram*, v1::Channel_ARRAYSIZE>, v1::CodebookType_ARRAYSIZE>
      sizes_{};
  prometheus::Counter* evaluations_;
  prometheus::Counter* size_mismatches_;
  std::array<std::array<prometheus::Counter*, v1::Severity_ARRAYSIZE>, v1::Rule_ARRAYSIZE>
      findings_{};
  std::array<prometheus::Counter*, 2> verdicts_{};  // by whether they match
};

}  // namespace harq::server

#endif  // SERVER_METRICS_H_
