#include "client/cli/generate_command.h"

#include <iostream>

#include "client/cli/enum_flag.h"
#include "client/cli/json.h"
#include "client/cli/scenario_file.h"

namespace harq::cli {

ExitStatus RunGenerate(const GenerateFlags& flags) {
  std::optional<v1::EvaluateRequest> scenario = ReadScenarioOrComplain(flags.file, flags.rrc);
  if (!scenario) return ExitStatus::kBadInput;
  v1::GenerateTraceRequest request;
  *request.mutable_rrc() = scenario->rrc();
  v1::Traffic& traffic = *request.mutable_traffic() = flags.traffic;
  if (!flags.violation.empty()) {
    const auto rule = ParseEnumFlag<v1::Rule>("--violation", flags.violation);
    if (!rule.ok()) return Fail(rule.status());
    traffic.set_violation(*rule);
  }

  const std::unique_ptr<Backend> backend = Backend::Open(flags.connection);
  for (int i = 0; i < flags.count; ++i) {
    traffic.set_seed(flags.traffic.seed() + i);
    v1::GenerateTraceResponse response;
    if (const absl::Status status = backend->Call(request, response); !status.ok())
      return Fail(status, flags.file);
    scenario->mutable_trace()->Swap(response.mutable_trace());
    std::cout << ToJson(*scenario, JsonStyle::kLine) << '\n';
    for (const v1::Finding& finding : response.findings()) {
      std::cerr << "seed " << traffic.seed() << ": planted " << v1::Rule_Name(finding.rule())
                << " at " << finding.path() << '\n';
    }
  }
  return ExitStatus::kFine;
}

}  // namespace harq::cli
