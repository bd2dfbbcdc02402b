#include "client/cli/load/workload.h"

#include <google/protobuf/text_format.h>

#include "core/oracle.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

absl::StatusOr<std::vector<v1::Trace>> TracesFor(const v1::EvaluateRequest& scenario,
                                                 uint64_t seed) {
  if (scenario.has_trace()) return std::vector{scenario.trace()};
  v1::GenerateTraceRequest request;
  *request.mutable_rrc() = scenario.rrc();
  v1::Traffic& traffic = *request.mutable_traffic();
  traffic.set_slots(10);
  traffic.set_load(1);
  traffic.set_uplink_load(0);
  traffic.set_bler(0.1);
  traffic.set_dci_miss_rate(0.01);
  std::vector<v1::Trace> traces;
  v1::GenerateTraceResponse generated;
  for (int i = 0; i < 256; ++i) {
    traffic.set_seed((seed << 32) + i);
    HARQ_RETURN_IF_ERROR(GenerateTrace(request, generated));
    traces.push_back(generated.trace());
  }
  return traces;
}

}  // namespace

v1::RrcContext TypicalContext() {
  v1::RrcContext rrc;
  google::protobuf::TextFormat::ParseFromString(R"(
      codebook: CODEBOOK_DYNAMIC
      dl_data_to_ul_ack: [8, 7, 6, 5, 4, 12, 11]
      cells {
        dl_harq_processes: 16
        tdd { reference_scs_khz: 30
              pattern1 { period_ms: 5 downlink_slots: 7 downlink_symbols: 6
                         uplink_slots: 2 uplink_symbols: 4 } }
        bwps { scs_khz: 30 pdsch_rows { start: 1 length: 13 } pdsch_rows { start: 1 length: 5 } }
      })",
                                                &rrc);
  return rrc;
}

absl::StatusOr<Workload> MakeWorkload(const v1::EvaluateRequest& scenario, LoadMode mode,
                                      int batch_size, uint64_t seed) {
  HARQ_ASSIGN_OR_RETURN(const Oracle oracle, Oracle::Compile(scenario.rrc()));
  HARQ_ASSIGN_OR_RETURN(const std::vector<v1::Trace> traces, TracesFor(scenario, seed));
  Workload workload{mode, mode == LoadMode::kBatch ? batch_size : 1, {}};
  if (mode == LoadMode::kBatch) {
    v1::EvaluateBatchRequest request;
    v1::EvaluateBatchResponse answer;
    *request.mutable_rrc() = scenario.rrc();
    *request.mutable_options() = scenario.options();
    for (int i = 0; i < batch_size; ++i) {
      const v1::Trace& trace = *request.add_traces() = traces[i % traces.size()];
      HARQ_RETURN_IF_ERROR(
          oracle.Evaluate(trace, scenario.options(), *answer.add_results()->mutable_response()));
    }
    workload.exchanges.push_back({request.SerializeAsString(), answer.SerializeAsString()});
    return workload;
  }
  // EvaluateStreamRequest has the fields of EvaluateRequest.
  v1::EvaluateRequest request = scenario;
  for (const v1::Trace& trace : traces) {
    *request.mutable_trace() = trace;
    v1::EvaluateStreamResponse answer;
    HARQ_RETURN_IF_ERROR(oracle.Evaluate(trace, scenario.options(), *answer.mutable_response()));
    workload.exchanges.push_back(
        {request.SerializeAsString(), mode == LoadMode::kStream
                                          ? answer.SerializeAsString()
                                          : answer.response().SerializeAsString()});
    if (mode == LoadMode::kStream) request.clear_rrc();
  }
  return workload;
}

}  // namespace harq::cli
