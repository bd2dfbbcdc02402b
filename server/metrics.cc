#include "server/metrics.h"

#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"

namespace harq::server {
namespace {

using absl::StatusCode;

constexpr std::array kMethodNames = {"Evaluate",      "EvaluateBatch", "EvaluateStream",
                                     "GenerateTrace", "ResolveGrant",  "GetType1Layout",
                                     "ImportRrc"};

// Any other code is counted as INTERNAL.
constexpr std::array kCallCodes = {StatusCode::kOk,
                                   StatusCode::kCancelled,
                                   StatusCode::kInvalidArgument,
                                   StatusCode::kDeadlineExceeded,
                                   StatusCode::kResourceExhausted,
                                   StatusCode::kUnimplemented};

// CHANNEL_PUCCH becomes "pucch".
std::string LabelOf(const std::string& enum_name, const char* prefix) {
  return absl::AsciiStrToLower(absl::StripPrefix(enum_name, prefix));
}

}  // namespace

Metrics::Metrics() {
  const auto counters = [&](const char* name, const char* help) -> auto& {
    return prometheus::BuildCounter().Name(name).Help(help).Register(*registry_);
  };
  const auto histograms = [&](const char* name, const char* help) -> auto& {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(*registry_);
  };

  auto& calls =
      counters("harq_requests_total", "Calls and streamed messages, by method and status code.");
  auto& durations = histograms("harq_request_duration_seconds", "Time spent answering a call.");
  const std::vector<double> seconds = {1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01,
                                       0.03, 0.1,  0.3,  1,    3,    10};
  for (const char* method : kMethodNames) {
    const auto series = [&](StatusCode code) {
      return &calls.Add({{"method", method}, {"code", absl::StatusCodeToString(code)}});
    };
    MethodSeries& added = methods_.emplace_back();
    added.duration = &durations.Add({{"method", method}}, seconds);
    added.calls.fill(series(StatusCode::kInternal));
    for (const StatusCode code : kCallCodes) added.calls[static_cast<int>(code)] = series(code);
  }

  auto& refusals = counters("harq_refusals_total", "Requests that were not answered, by reason.");
  for (const auto& [code, reason] : {std::pair(StatusCode::kInvalidArgument, "invalid"),
                                     std::pair(StatusCode::kUnimplemented, "not_modelled"),
                                     std::pair(StatusCode::kResourceExhausted, "past_limit")}) {
    refusals_[static_cast<int>(code)] = &refusals.Add({{"reason", reason}});
  }

  auto& sizes = histograms("harq_codebook_size_bits", "Bits that the UE sends in a report.");
  const std::vector<double> bits(kSizeBounds.begin(), kSizeBounds.end());
  for (int type = 1; type < v1::CodebookType_ARRAYSIZE; ++type) {
    for (int channel = 1; channel < v1::Channel_ARRAYSIZE; ++channel) {
      sizes_[type][channel] =
          &sizes.Add({{"codebook", LabelOf(v1::CodebookType_Name(type), "CODEBOOK_")},
                      {"channel", LabelOf(v1::Channel_Name(channel), "CHANNEL_")}},
                     bits);
    }
  }
  evaluations_ = &counters("harq_evaluations_total", "Traces answered, by any method.").Add({});
  size_mismatches_ =
      &counters("harq_size_mismatches_total", "Reports whose size UE and gNB disagree on.").Add({});

  auto& findings = counters("harq_findings_total", "Findings, by rule and severity.");
  for (int rule = 1; rule < v1::Rule_ARRAYSIZE; ++rule) {
    for (int severity = 1; severity < v1::Severity_ARRAYSIZE; ++severity) {
      findings_[rule][severity] =
          &findings.Add({{"rule", v1::Rule_Name(rule)},
                         {"severity", LabelOf(v1::Severity_Name(severity), "SEVERITY_")}});
    }
  }
  auto& verdicts = counters("harq_verdicts_total", "Observed reports, by whether they matched.");
  verdicts_ = {&verdicts.Add({{"result", "mismatch"}}), &verdicts.Add({{"result", "match"}})};

  auto& overloads = counters("harq_overloads_total", "Refusals for want of room, by limit.");
  overloads_ = {&overloads.Add({{"limit", "calls"}}), &overloads.Add({{"limit", "memory"}})};
  const auto gauge = [](const char* name, const char* help, prometheus::Registry& registry) {
    return &prometheus::BuildGauge().Name(name).Help(help).Register(registry).Add({});
  };
  calls_in_flight_ = gauge("harq_calls_in_flight", "Open calls and streams.", *registry_);
  bytes_in_flight_ =
      gauge("harq_memory_in_flight_bytes", "What counts against --max-memory-mib.", *registry_);
  serving_ = gauge("harq_serving", "1 while health is SERVING.", *health_registry_);
}

void Metrics::CountCall(Method method, StatusCode code,
                        std::chrono::steady_clock::duration elapsed) {
  const MethodSeries& series = methods_[static_cast<int>(method)];
  series.calls[static_cast<int>(code)]->Increment();
  series.duration->Observe(std::chrono::duration<double>(elapsed).count());
}

void Metrics::CountRefusal(const absl::Status& status) {
  if (prometheus::Counter* counter = refusals_[static_cast<int>(status.code())])
    counter->Increment();
}

void Metrics::CountAnswer(const v1::EvaluateResponse& response) {
  Tally tally;
  tally.Add(response);
  CountAnswers(tally);
}

void Metrics::CountAnswers(const Tally& tally) {
  const auto add = [](prometheus::Counter* counter, int count) {
    if (count > 0) counter->Increment(count);
  };
  add(evaluations_, tally.evaluations);
  add(size_mismatches_, tally.size_mismatches);
  for (const int matches : {0, 1}) add(verdicts_[matches], tally.verdicts[matches]);
  for (const Tally::Findings& it : tally.findings) add(findings_[it.rule][it.severity], it.count);
  for (const Tally::Sizes& it : tally.sizes) {
    sizes_[it.type][it.channel]->ObserveMultiple({it.reports.begin(), it.reports.end()},
                                                 static_cast<double>(it.bits));
  }
}

}  // namespace harq::server
