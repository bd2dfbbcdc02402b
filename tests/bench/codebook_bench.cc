// Bits from DCIs that are resolved already. An iteration is one report.
#include <benchmark/benchmark.h>

#include "core/codebook/reporter.h"
#include "core/config/compile.h"
#include "core/schedule/read_trace.h"
#include "tests/bench/requests.h"
#include "tests/reference/multiplexing.h"
#include "tests/reference/reference.h"
#include "tests/reference/type1.h"

namespace harq::bench {
namespace {

void CoreBits(benchmark::State& state, const v1::EvaluateRequest& request) {
  Context context;
  Require(CompileContext(request.rrc(), context));
  Schedule schedule(context, {});
  Require(ReadTrace(request.trace(), schedule));
  Reporter reporter(schedule);
  Codebook codebook(/*with_sources=*/false);
  size_t next = 0;
  const auto build_next = [&] {
    reporter.MoveTo(schedule.feedback_slots[next]);
    reporter.Build(View(Side::kUe), codebook);
    if (++next == schedule.feedback_slots.size()) next = 0;
  };

  const v1::EvaluateResponse expected = reference::Evaluate(request);
  for (const v1::Report& report : expected.reports()) {
    build_next();
    std::string bits;
    codebook.bits().Print(bits);
    if (bits != report.bits()) Require(absl::InternalError("the reference has other bits"));
  }
  for ([[maybe_unused]] auto iteration : state) {
    build_next();
    benchmark::DoNotOptimize(codebook);
  }
}
BENCHMARK_CAPTURE(CoreBits, type2_1x8, Type2Report(1));
BENCHMARK_CAPTURE(CoreBits, type2_4x8, Type2Report(4));
BENCHMARK_CAPTURE(CoreBits, type1, Type1Reports());

void ReferenceType1Bits(benchmark::State& state) {
  const v1::EvaluateRequest request = Type1Reports();
  const reference::Config config(request.rrc(), request.trace());
  const reference::Schedule schedule =
      reference::Resolve(config, request.trace(), reference::View::kUe);
  std::map<reference::Slot, reference::Receptions> due;
  for (const reference::Reception& reception : schedule.receptions) {
    reference::Receptions& answered = due[reception.feedback_slot];
    if (reception.answered) answered.push_back(&reception);
  }
  std::vector<std::pair<reference::Carrier, reference::Receptions>> reports;
  reports.reserve(due.size());
  for (const auto& [slot, receptions] : due)
    reports.emplace_back(reference::ChooseCarrier(config, schedule.grants, slot, true), receptions);

  size_t next = 0;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(
        reference::Type1Codebook(config, reports[next].first, reports[next].second));
    if (++next == reports.size()) next = 0;
  }
}
BENCHMARK(ReferenceType1Bits);

}  // namespace
}  // namespace harq::bench
