// Cutting a scenario file into records, and reading each.
#include "client/cli/json.h"
#include "core/import/rrc_tree.h"
#include "harq/v1/service.pb.h"
#include "tests/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::string_view text = harq::fuzz::AsText(data, size);
  const auto parse = [](const harq::cli::JsonRecord& record) {
    harq::v1::EvaluateRequest request;
    const absl::Status status = harq::cli::ParseJson(record, request);
    harq::fuzz::Require(status.ok() || !status.message().empty());
  };
  harq::cli::JsonSplitter splitter;
  while (!text.empty()) {
    for (const auto& record : splitter.AddLine(harq::TakeLine(text))) parse(record);
  }
  if (const auto rest = splitter.Finish()) parse(*rest);
  return 0;
}
