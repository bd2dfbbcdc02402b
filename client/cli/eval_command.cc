#include "client/cli/eval_command.h"

#include <iostream>

#include "absl/strings/str_cat.h"
#include "client/cli/json.h"
#include "client/cli/picture/picture.h"
#include "client/cli/print_evaluation.h"
#include "client/cli/scenario_file.h"

namespace harq::cli {
namespace {

class Evaluator {
 public:
  explicit Evaluator(const EvalFlags& flags)
      : flags_(flags), backend_(Backend::Open(flags.connection)) {}

  ExitStatus Answer(Scenario& scenario) {
    const bool first = requests_++ == 0;
    const std::string place = first ? flags_.file : absl::StrCat(flags_.file, ":", scenario.line);
    v1::EvaluateResponse response;
    const absl::Status status = Evaluate(scenario, place, response);
    if (flags_.json) {
      std::cout << (status.ok() ? ToJson(response) : ToJson(status)) << '\n';
      if (!status.ok()) return ExitStatus::kBadInput;
    } else if (!status.ok()) {
      return Fail(status, place);
    } else if (flags_.html != "-") {
      if (!first) std::cout << "\n== The request at line " << scenario.line << "\n\n";
      PrintEvaluation(*scenario.request, response, std::cout);
    }
    return HasFault(response) ? ExitStatus::kFault : ExitStatus::kFine;
  }

  const Picture& picture() const { return picture_; }

 private:
  absl::Status Evaluate(Scenario& scenario, const std::string& place,
                        v1::EvaluateResponse& response) {
    if (!scenario.request.ok()) return scenario.request.status();
    if (flags_.html.empty()) return backend_->Call(*scenario.request, response);
    scenario.request->mutable_options()->set_detail(v1::DETAIL_FULL);
    const absl::Status status = backend_->Call(*scenario.request, response);
    return status.ok() ? picture_.Add(place, *scenario.request, response) : status;
  }

  const EvalFlags& flags_;
  std::unique_ptr<Backend> backend_;
  Picture picture_;
  int64_t requests_ = 0;
};

}  // namespace

ExitStatus RunEval(const EvalFlags& flags) {
  const auto rrc = ReadRrcFlag(flags.rrc);
  if (!rrc.ok()) return Fail(rrc.status());
  Evaluator evaluator(flags);
  ExitStatus worst = ExitStatus::kFine;
  const absl::Status status = ForEachScenario(flags.file, [&](Scenario& scenario) {
    if (rrc->has_value() && scenario.request.ok()) *scenario.request->mutable_rrc() = **rrc;
    worst = std::max(worst, evaluator.Answer(scenario));
    std::cout.flush();  // a harness on the other end of a pipe waits for it
  });
  if (!status.ok()) worst = Fail(status, flags.file);
  if (evaluator.picture().empty()) return worst;
  const absl::Status written = evaluator.picture().Write(flags.html);
  return written.ok() ? worst : Fail(written, flags.html);
}

}  // namespace harq::cli
