#include "client/cli/scenario_file.h"

#include "absl/strings/match.h"
#include "client/cli/exit_status.h"
#include "client/cli/json.h"
#include "client/cli/line_reader.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

absl::StatusOr<v1::EvaluateRequest> Parse(const JsonRecord& record) {
  v1::EvaluateRequest request;
  absl::Status status = ParseJson(record, request);
  // A context file is a request with no trace.
  if (!status.ok() && !absl::StrContains(record.text, "\"rrc\"") &&
      absl::StrContains(record.text, "\"cells\"")) {
    status = ParseJson(record, *request.mutable_rrc());
  }
  if (!status.ok()) return status;
  return request;
}

absl::StatusOr<v1::EvaluateRequest> ReadScenario(const std::string& path) {
  std::optional<absl::StatusOr<v1::EvaluateRequest>> only;
  const absl::Status status = ForEachScenario(path, [&](Scenario& scenario) {
    if (!only || (only->ok() && !scenario.request.ok())) {
      only = std::move(scenario.request);
    } else if (only->ok()) {
      only = absl::InvalidArgumentError("holds several requests; this command takes one");
    }
  });
  return status.ok() && only ? *std::move(only) : status;
}

}  // namespace

absl::Status ForEachScenario(const std::string& path, const std::function<void(Scenario&)>& visit) {
  LineReader lines(path);
  JsonSplitter splitter;
  bool any = false;
  const auto take = [&](const JsonRecord& record) {
    Scenario scenario{record.first_line, Parse(record)};
    visit(scenario);
    any = true;
  };
  while (const std::optional<std::string_view> line = lines.Next()) {
    for (const JsonRecord& record : splitter.AddLine(*line)) take(record);
  }
  if (!lines.status().ok()) return lines.status();
  if (const std::optional<JsonRecord> rest = splitter.Finish()) take(*rest);
  return any ? absl::OkStatus() : absl::InvalidArgumentError("holds no request");
}

std::optional<v1::EvaluateRequest> ReadScenarioOrComplain(const std::string& path,
                                                          const RrcFlags& rrc) {
  const auto complain = [](const absl::Status& status, const std::string& where) {
    Fail(status, where);
    return std::nullopt;
  };
  if (path.empty() && rrc.files.empty())
    return complain(absl::InvalidArgumentError("give a file or --rrc"), "");
  absl::StatusOr<v1::EvaluateRequest> scenario =
      path.empty() ? v1::EvaluateRequest() : ReadScenario(path);
  if (!scenario.ok()) return complain(scenario.status(), path);
  const absl::StatusOr<std::optional<v1::RrcContext>> context = ReadRrcFlag(rrc);
  if (!context.ok()) return complain(context.status(), "");  // it names its own file
  if (context->has_value()) *scenario->mutable_rrc() = **context;
  return *std::move(scenario);
}

}  // namespace harq::cli
