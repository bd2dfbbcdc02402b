#include "client/cli/eval_command.h"

#include <iostream>

#include "absl/strings/str_cat.h"
#include "client/cli/json.h"
#include "client/cli/print_evaluation.h"
#include "client/cli/scenario_file.h"

namespace harq::cli {
namespace {

ExitStatus Answer(const EvalFlags& flags, Backend& backend, const Scenario& scenario, bool first) {
  v1::EvaluateResponse response;
  const absl::Status status =
      scenario.request.ok() ? backend.Call(*scenario.request, response) : scenario.request.status();
  if (flags.json) {
    std::cout << (status.ok() ? ToJson(response) : ToJson(status)) << '\n';
    if (!status.ok()) return ExitStatus::kBadInput;
  } else if (status.ok()) {
    if (!first) std::cout << "\n== The request at line " << scenario.line << "\n\n";
    PrintEvaluation(*scenario.request, response, std::cout);
  } else {
    return Fail(status, first ? flags.file : absl::StrCat(flags.file, ":", scenario.line));
  }
  return HasFault(response) ? ExitStatus::kFault : ExitStatus::kFine;
}

}  // namespace

ExitStatus RunEval(const EvalFlags& flags) {
  const std::unique_ptr<Backend> backend = Backend::Open(flags.connection);
  ExitStatus worst = ExitStatus::kFine;
  int requests = 0;
  const absl::Status status = ForEachScenario(flags.file, [&](const Scenario& scenario) {
    worst = std::max(worst, Answer(flags, *backend, scenario, requests++ == 0));
    std::cout.flush();  // a harness on the other end of a pipe waits for it
  });
  return status.ok() ? worst : Fail(status, flags.file);
}

}  // namespace harq::cli
