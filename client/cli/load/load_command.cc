#include "client/cli/load/load_command.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <future>
#include <iostream>

#include "absl/strings/str_format.h"
#include "client/cli/load/sender.h"
#include "client/cli/scenario_file.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

std::optional<v1::EvaluateRequest> ScenarioToLoad(const LoadFlags& flags) {
  if (!flags.file.empty() || !flags.rrc.files.empty())
    return ReadScenarioOrComplain(flags.file, flags.rrc);
  v1::EvaluateRequest typical;
  *typical.mutable_rrc() = TypicalContext();
  return typical;
}

absl::StatusOr<Workload> PrepareLoad(const LoadFlags& flags, v1::EvaluateRequest scenario) {
  scenario.mutable_options()->set_detail(flags.full_detail ? v1::DETAIL_FULL : v1::DETAIL_BITS);
  LoadMode mode = LoadMode::kUnary;
  if (flags.mode != "unary") mode = flags.mode == "stream" ? LoadMode::kStream : LoadMode::kBatch;
  HARQ_ASSIGN_OR_RETURN(Workload workload,
                        MakeWorkload(scenario, mode, flags.batch_size, flags.seed));
  // One call first, so that a missing server is bad input rather than a result.
  v1::EvaluateResponse response;
  HARQ_RETURN_IF_ERROR(Backend::Open(flags.connection)->Call(scenario, response));
  return workload;
}

std::atomic<bool> load_interrupted = false;

// The first SIGINT or SIGTERM ends the load early, with its score; a second ends the program.
void CatchInterrupt() {
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { load_interrupted = true; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

Score RunWithProgress(const LoadFlags& flags, const Workload& workload) {
  CatchInterrupt();
  Pacer pacer(flags.pace);
  std::future<void> sending =
      std::async(std::launch::async, [&] { SendLoad(flags.connection, workload, pacer); });
  const bool terminal = isatty(STDERR_FILENO) != 0;
  for (int second = 1; sending.wait_for(std::chrono::seconds(1)) == std::future_status::timeout;
       ++second) {
    if (load_interrupted) pacer.Stop();
    if (!terminal && second % 10 != 0) continue;
    std::cerr << absl::StrFormat("%d of %g s, %d evaluations%c", second, flags.pace.seconds,
                                 pacer.answered() * workload.evaluations_per_request,
                                 terminal ? '\r' : '\n');
  }
  if (terminal) std::cerr << "\x1b[K";
  return pacer.Finish();
}

}  // namespace

ExitStatus RunLoad(const LoadFlags& flags) {
  std::optional<v1::EvaluateRequest> scenario = ScenarioToLoad(flags);
  if (!scenario) return ExitStatus::kBadInput;
  const absl::StatusOr<Workload> workload = PrepareLoad(flags, *std::move(scenario));
  if (!workload.ok()) return Fail(workload.status(), flags.file);
  const Score score = RunWithProgress(flags, *workload);
  const int64_t evaluations = score.right * workload->evaluations_per_request;
  const double per_second = static_cast<double>(evaluations) / score.seconds;
  const auto latency = [&](double share) { return score.latencies.Percentile(share); };
  const int64_t requests = score.right + score.wrong + score.failed;
  if (flags.json) {
    std::cout << absl::StrFormat(
        R"({"mode":"%s","seconds":%.3f,"evaluations":%d,"evaluations_per_second":%.0f,"requests":%d,)"
        R"("wrong":%d,"failed":%d,"latency_us":{"p50":%.0f,"p99":%.0f,"p99_9":%.0f}})"
        "\n",
        flags.mode, score.seconds, evaluations, per_second, requests, score.wrong, score.failed,
        latency(0.5), latency(0.99), latency(0.999));
  } else {
    std::cout << absl::StrFormat(
        "%s: %.0f evaluations a second (%d in %.1f s)\n"
        "latency of a request: p50 %.0f us, p99 %.0f us, p99.9 %.0f us\n"
        "%d requests checked against the core: %d wrong, %d failed\n",
        flags.mode, per_second, evaluations, score.seconds, latency(0.5), latency(0.99),
        latency(0.999), requests, score.wrong, score.failed);
  }
  if (score.failed > 0) return Fail(score.first_failure, "the first failure");
  return score.wrong > 0 ? ExitStatus::kFault : ExitStatus::kFine;
}

}  // namespace harq::cli
