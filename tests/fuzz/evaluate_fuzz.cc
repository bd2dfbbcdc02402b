// Evaluate, on requests that start as the reference's random scenarios and are mutated by field.
#include <google/protobuf/stubs/logging.h>

#include <array>
#include <iostream>
#include <tuple>
#include <utility>

#include "absl/strings/match.h"
#include "core/oracle.h"
#include "tests/fuzz/input.h"
#include "tests/reference/random/scenario.h"
#include "tests/support/message_mutator.h"

namespace harq::fuzz {
namespace {

// Work that is within the limits can take minutes under the sanitizers, so it is cancelled.
constexpr int kMaxPolls = 4;

struct Outcome {
  absl::Status status;
  v1::EvaluateResponse response;
};

void Expect(bool holds, const char* invariant, const v1::EvaluateRequest& request) {
  if (!holds) std::cerr << "Broken: " << invariant << '\n' << request.DebugString();
  Require(holds);
}

bool StartsWithPath(absl::string_view message) {
  const absl::string_view root = message.substr(0, message.find_first_of(".:"));
  return (root == "request" || root == "rrc" || root == "trace" || root == "options") &&
         absl::StrContains(message, ": ");
}

Outcome EvaluateChecked(const v1::EvaluateRequest& request) {
  Outcome outcome;
  int polls = 0;
  const absl::Status& status = outcome.status = Evaluate(request, outcome.response, [&polls] {
    return ++polls > kMaxPolls ? absl::CancelledError() : absl::OkStatus();
  });
  Expect(absl::IsCancelled(status) == (polls > kMaxPolls), "a failed poll ends the work", request);
  if (status.ok()) return outcome;
  Expect(outcome.response.ByteSizeLong() == 0, "a refusal leaves no answer", request);
  if (absl::IsCancelled(status)) return outcome;
  Expect(absl::IsInvalidArgument(status) || absl::IsUnimplemented(status) ||
             absl::IsResourceExhausted(status),
         "a refusal has one of three codes", request);
  Expect(StartsWithPath(status.message()), "a refusal starts with a path", request);
  return outcome;
}

// The limits and the work differ with the detail.
bool GaveUp(const Outcome& outcome) {
  return absl::IsCancelled(outcome.status) || absl::IsResourceExhausted(outcome.status);
}

void CheckExplanation(const v1::Report& report, const v1::EvaluateRequest& request) {
  std::string explained;
  for (const v1::BitExplanation& bit : report.explanation()) explained += bit.ack() ? '1' : '0';
  Expect(explained == report.bits(), "each bit is explained as what it is", request);
}

std::string WithoutDetail(v1::Report report) {
  report.clear_explanation();
  const bool matches = report.verdict().matches();
  if (report.has_verdict()) {
    report.clear_verdict();
    report.mutable_verdict()->set_matches(matches);
  }
  return report.SerializeAsString();
}

auto OrderOf(const v1::Report& report) {
  return std::tuple(report.slot(), 1 - report.priority(), report.coreset_pool(), report.subslot());
}

// A compiled context takes shortcuts that a short request alone does not.
void CheckCompiledAgrees(const v1::EvaluateRequest& request, const Outcome& alone) {
  const absl::StatusOr<Oracle> oracle = Oracle::Compile(request.rrc());
  if (!oracle.ok() || absl::StartsWith(alone.status.message(), "request")) return;
  v1::EvaluateResponse response;
  Expect(oracle->Evaluate(request.trace(), request.options(), response) == alone.status &&
             response.SerializeAsString() == alone.response.SerializeAsString(),
         "a compiled context answers alike", request);
}

void CheckRequest(v1::EvaluateRequest& request) {
  if (!v1::Detail_IsValid(request.options().detail())) EvaluateChecked(request);
  request.mutable_options()->set_detail(v1::DETAIL_BITS);
  const Outcome bits = EvaluateChecked(request);
  request.mutable_options()->set_detail(v1::DETAIL_FULL);
  const Outcome full = EvaluateChecked(request);
  if (GaveUp(bits) || GaveUp(full)) return;
  CheckCompiledAgrees(request, full);
  Expect(bits.status == full.status, "the detail does not decide a refusal", request);
  if (!full.status.ok()) return;

  Expect(full.response.dl_dcis_size() == request.trace().dl_dcis_size(), "a result for each DCI",
         request);
  const auto& reports = full.response.reports();
  Expect(bits.response.reports_size() == reports.size(), "as many reports at each detail", request);
  std::array<const v1::Report*, 2> last_by_group{};
  for (int i = 0; i < reports.size(); ++i) {
    const v1::Report* before =
        std::exchange(last_by_group[reports[i].secondary_group() ? 1 : 0], &reports[i]);
    Expect(before == nullptr || OrderOf(*before) < OrderOf(reports[i]), "reports in order",
           request);
    Expect(WithoutDetail(bits.response.reports(i)) == WithoutDetail(reports[i]),
           "the same report at each detail", request);
    CheckExplanation(reports[i], request);
  }
}

bool ParseRequest(const uint8_t* data, size_t size, v1::EvaluateRequest& request) {
  const google::protobuf::LogSilencer about_bad_text;
  return request.ParseFromArray(data, static_cast<int>(size));
}

}  // namespace
}  // namespace harq::fuzz

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned seed) {
  harq::MessageMutator mutator(seed);
  harq::v1::EvaluateRequest request;
  if (!harq::fuzz::ParseRequest(data, size, request) || !request.has_rrc() ||
      mutator.Below(32) == 0) {
    request = seed % 4 == 0 ? harq::reference::RandomScenario(seed)
                            : harq::reference::RandomFeatureScenario(seed);
  } else {
    mutator.Mutate(request);
  }
  return request.SerializeToArray(data, static_cast<int>(max_size)) ? request.ByteSizeLong() : size;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  harq::v1::EvaluateRequest request;
  if (harq::fuzz::ParseRequest(data, size, request)) harq::fuzz::CheckRequest(request);
  return 0;
}
