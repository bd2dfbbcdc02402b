// Whole evaluations on a compiled context, beside the parsing of the same trace.
#include <benchmark/benchmark.h>

#include <map>

#include "core/oracle.h"
#include "server/wire.h"
#include "tests/bench/heap_meter.h"
#include "tests/bench/requests.h"

namespace harq::bench {
namespace {

Oracle OracleFor(const v1::RrcContext& rrc) {
  const absl::StatusOr<Oracle> oracle = Oracle::Compile(rrc);
  Require(oracle.status());
  return *oracle;
}

// Kept, because a benchmark is entered anew for each repetition.
const v1::EvaluateRequest& KeptLongTrace(int dcis) {
  static std::map<int, v1::EvaluateRequest> kept;
  if (!kept.contains(dcis)) kept[dcis] = LongTrace(dcis);
  return kept[dcis];
}

void EvaluateBits(benchmark::State& state, const v1::EvaluateRequest& request) {
  const Oracle oracle = OracleFor(request.rrc());
  v1::Options options;
  options.set_detail(v1::DETAIL_BITS);
  v1::EvaluateResponse response;
  const auto evaluate = [&] { Require(oracle.Evaluate(request.trace(), options, response)); };
  evaluate();
  for ([[maybe_unused]] auto iteration : state) evaluate();
  state.counters["dcis"] = DciCount(request.trace());
  state.counters["allocations"] = static_cast<double>(MeasureHeap(evaluate).allocations);
}
BENCHMARK_CAPTURE(EvaluateBits, 1000, KeptLongTrace(1000));
BENCHMARK_CAPTURE(EvaluateBits, 10000, KeptLongTrace(10'000));

// Into a new arena, as the server parses a unary call.
void Parse(const std::string& wire) {
  server::StackArena arena;
  benchmark::DoNotOptimize(arena.Make<v1::Trace>().ParseFromString(wire));
}

void ParseTrace(benchmark::State& state, const v1::EvaluateRequest& request) {
  const std::string wire = request.trace().SerializeAsString();
  for ([[maybe_unused]] auto iteration : state) Parse(wire);
}

constexpr const char* kMultiPdschRows =
    "multi_pdsch_rows { pdschs { sliv: 40 } } "
    "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 1 sliv: 40 } } "
    "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 1 sliv: 40 } "
    "                   pdschs { k0: 2 sliv: 40 } pdschs { k0: 3 sliv: 40 } }";

#define HARQ_BESIDE_PARSING(name, request)        \
  BENCHMARK_CAPTURE(EvaluateBits, name, request); \
  BENCHMARK_CAPTURE(ParseTrace, name, request)

HARQ_BESIDE_PARSING(type2_1x8, Type2Report(1));
HARQ_BESIDE_PARSING(type2_4x8, Type2Report(4));
HARQ_BESIDE_PARSING(type1, Type1Reports());
HARQ_BESIDE_PARSING(puschs, EightySlots("", "", "", 0.5));
HARQ_BESIDE_PARSING(sps, EightySlots("", "", "sps { period_ms: 10 harq_processes: 2 }"));
HARQ_BESIDE_PARSING(multi_pdsch, EightySlots("", "bundling_groups: 2", kMultiPdschRows));
HARQ_BESIDE_PARSING(cbgs, EightySlots("", "max_cbgs: 4", ""));
HARQ_BESIDE_PARSING(type1_multi_pdsch,
                    EightySlots("codebook: CODEBOOK_SEMI_STATIC", "", kMultiPdschRows));
HARQ_BESIDE_PARSING(pdsch_groups, EightySlots("codebook: CODEBOOK_ENHANCED_DYNAMIC", "", ""));

// The items of `harq load` in turn, which the processor cannot learn by heart as it can one trace.
void EvaluateItems(benchmark::State& state) {
  const v1::EvaluateBatchRequest batch = LoadBatch();
  const Oracle oracle = OracleFor(batch.rrc());
  v1::EvaluateResponse response;
  while (state.KeepRunningBatch(batch.traces_size())) {
    for (const v1::Trace& trace : batch.traces())
      Require(oracle.Evaluate(trace, batch.options(), response));
  }
}
BENCHMARK(EvaluateItems)->Name("EvaluateBits/ten_slots");

void ParseItems(benchmark::State& state) {
  const v1::EvaluateBatchRequest batch = LoadBatch();
  std::vector<std::string> wires;
  for (const v1::Trace& trace : batch.traces()) wires.push_back(trace.SerializeAsString());
  while (state.KeepRunningBatch(std::ssize(wires))) {
    for (const std::string& wire : wires) Parse(wire);
  }
}
BENCHMARK(ParseItems)->Name("ParseTrace/ten_slots");

void EvaluateFull(benchmark::State& state) {
  const v1::EvaluateRequest& request = KeptLongTrace(static_cast<int>(state.range(0)));
  const Oracle oracle = OracleFor(request.rrc());
  const auto evaluate = [&] {
    server::StackArena arena;
    Require(oracle.Evaluate(request.trace(), {}, arena.Make<v1::EvaluateResponse>()));
  };
  state.counters["dcis"] = DciCount(request.trace());
  state.counters["peak_bytes"] = static_cast<double>(MeasureHeap(evaluate).peak_bytes);
  for ([[maybe_unused]] auto iteration : state) evaluate();
}
BENCHMARK(EvaluateFull)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace harq::bench
