#include "tests/reference/compare.h"

#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/message_differencer.h>

#include <cstdlib>

#include "core/oracle.h"
#include "tests/reference/reference.h"

namespace harq::reference {
namespace {

// Clearing, not copying, so that a field added to the API is compared until it is listed here.
void ClearWhatTheReferenceLacks(v1::EvaluateResponse& response) {
  response.clear_findings();
  for (v1::Report& report : *response.mutable_reports()) {
    report.clear_explanation();
    report.clear_codebook_type();
  }
  for (v1::DlDciResult& dci : *response.mutable_dl_dcis()) {
    dci.clear_k1();
    dci.clear_earliest_k1();
    for (v1::PdschResult& pdsch : *dci.mutable_pdschs()) pdsch.clear_decoding();
  }
  for (v1::SpsPdschResult& sps : *response.mutable_sps_pdschs())
    sps.mutable_pdsch()->clear_decoding();
  for (v1::UlDciResult& dci : *response.mutable_ul_dcis()) {
    for (v1::PuschResult& pusch : *dci.mutable_puschs()) pusch.clear_cancelled();
  }
  for (v1::PuschResult& pusch : *response.mutable_cg_puschs()) pusch.clear_cancelled();
}

}  // namespace

uint64_t RandomCases() {
  const char* cases = std::getenv("HARQ_RANDOM_CASES");  // NOLINT(concurrency-mt-unsafe)
  return cases == nullptr ? 4000 : std::stoull(cases);
}

std::string ToJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  std::string json;
  const auto status = google::protobuf::util::MessageToJsonString(message, &json, options);
  return status.ok() ? json : status.ToString();
}

testing::AssertionResult Same(const google::protobuf::Message& expected,
                              const google::protobuf::Message& actual) {
  if (expected.SerializeAsString() == actual.SerializeAsString())
    return testing::AssertionSuccess();
  std::string differences;
  {
    // The report is complete only once the differencer is gone.
    google::protobuf::util::MessageDifferencer differencer;
    differencer.ReportDifferencesToString(&differences);
    differencer.Compare(expected, actual);
  }
  return testing::AssertionFailure() << "expected -> actual\n" << differences;
}

absl::Status EvaluateCompiled(const v1::EvaluateRequest& request, v1::EvaluateResponse& response) {
  const absl::StatusOr<Oracle> oracle = Oracle::Compile(request.rrc());
  return oracle.ok() ? oracle->Evaluate(request.trace(), request.options(), response)
                     : oracle.status();
}

testing::AssertionResult CoreAgrees(const v1::EvaluateRequest& request) {
  v1::EvaluateResponse actual;
  if (const absl::Status status = EvaluateCompiled(request, actual); !status.ok()) {
    return testing::AssertionFailure() << "refused: " << status << "\n" << ToJson(request);
  }
  ClearWhatTheReferenceLacks(actual);
  testing::AssertionResult result = Same(reference::Evaluate(request), actual);
  if (!result) result << ToJson(request);
  return result;
}

}  // namespace harq::reference
