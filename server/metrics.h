// The server's Prometheus metrics. Every label value is fixed here; none comes from a request.
#ifndef SERVER_METRICS_H_
#define SERVER_METRICS_H_

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <array>
#include <chrono>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "harq/v1/service.pb.h"
#include "server/tally.h"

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

enum class Overload : uint8_t { kCalls, kMemory };

// Safe to use from any thread. All series exist from the start: a rate needs a zero to rise from,
// and a label lookup costs 26 times an increment.
class Metrics {
 public:
  Metrics();

  std::shared_ptr<prometheus::Registry> registry() const { return registry_; }
  // Just harq_serving: a page short enough for a balancer's check.
  std::shared_ptr<prometheus::Registry> health_registry() const { return health_registry_; }

  void CountCall(Method method, absl::StatusCode code, std::chrono::steady_clock::duration elapsed);
  void CountRefusal(const absl::Status& status);
  void CountAnswer(const v1::EvaluateResponse& response);
  void CountAnswers(const Tally& tally);
  void CountOverload(Overload limit) { overloads_[static_cast<int>(limit)]->Increment(); }
  void AddCallsInFlight(int calls) { calls_in_flight_->Increment(calls); }
  void AddBytesInFlight(int64_t bytes) { bytes_in_flight_->Increment(static_cast<double>(bytes)); }
  void SetServing(bool serving) { serving_->Set(serving ? 1 : 0); }

 private:
  static constexpr int kStatusCodes = 17;
  using ByCode = std::array<prometheus::Counter*, kStatusCodes>;

  struct MethodSeries {
    ByCode calls;
    prometheus::Histogram* duration;
  };

  std::shared_ptr<prometheus::Registry> registry_ = std::make_shared<prometheus::Registry>();
  std::shared_ptr<prometheus::Registry> health_registry_ = std::make_shared<prometheus::Registry>();
  std::vector<MethodSeries> methods_;
  ByCode refusals_{};
  std::array<std::array<prometheus::Histogram*, v1::Channel_ARRAYSIZE>, v1::CodebookType_ARRAYSIZE>
      sizes_{};
  prometheus::Counter* evaluations_;
  prometheus::Counter* size_mismatches_;
  std::array<std::array<prometheus::Counter*, v1::Severity_ARRAYSIZE>, v1::Rule_ARRAYSIZE>
      findings_{};
  std::array<prometheus::Counter*, 2> verdicts_{};  // by whether they match
  std::array<prometheus::Counter*, 2> overloads_{};
  prometheus::Gauge* calls_in_flight_;
  prometheus::Gauge* bytes_in_flight_;
  prometheus::Gauge* serving_;
};

}  // namespace harq::server

#endif  // SERVER_METRICS_H_
