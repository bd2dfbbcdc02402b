#include "tests/bench/requests.h"

#include <google/protobuf/text_format.h>

#include <cstdlib>
#include <iostream>

#include "client/cli/load/workload.h"
#include "core/oracle.h"

namespace harq::bench {
namespace {

v1::RrcContext FourTddCells() {
  v1::RrcContext rrc = cli::TypicalContext();
  for (int index = 1; index < 4; ++index) {
    v1::Cell& cell = *rrc.add_cells() = rrc.cells(0);
    cell.set_index(index);
  }
  return rrc;
}

v1::EvaluateRequest WithTraffic(const v1::RrcContext& rrc, int slots, double uplink_load) {
  v1::GenerateTraceRequest request;
  *request.mutable_rrc() = rrc;
  v1::Traffic& traffic = *request.mutable_traffic();
  traffic.set_slots(slots);
  traffic.set_load(1);
  traffic.set_uplink_load(uplink_load);
  traffic.set_bler(0.1);
  traffic.set_dci_miss_rate(0.01);
  v1::GenerateTraceResponse generated;
  Require(GenerateTrace(request, generated));
  v1::EvaluateRequest scenario;
  *scenario.mutable_rrc() = rrc;
  scenario.mutable_trace()->Swap(generated.mutable_trace());
  return scenario;
}

}  // namespace

v1::EvaluateRequest Type2Report(int cells) {
  v1::EvaluateRequest request;
  v1::RrcContext& rrc = *request.mutable_rrc();
  rrc.set_codebook(v1::CODEBOOK_DYNAMIC);
  for (int index = 0; index < cells; ++index) {
    v1::Cell& cell = *rrc.add_cells();
    cell.set_index(index);
    cell.add_bwps()->set_scs_khz(30);
  }
  for (int slot = 0, count = 0; slot < 8; ++slot) {
    rrc.add_dl_data_to_ul_ack(9 - slot);
    for (int cell = 0; cell < cells; ++cell, ++count) {
      v1::DlDci& dci = *request.mutable_trace()->add_dl_dcis();
      dci.set_cell(cell);
      dci.set_slot(slot);
      dci.set_k1(9 - slot);
      dci.set_harq_process(slot);
      dci.set_counter_dai(count % 4);
      if (cells > 1) dci.set_total_dai(((slot + 1) * cells - 1) % 4);
      dci.add_tb1_ok(count % 5 != 2);
    }
  }
  return request;
}

v1::EvaluateRequest Type1Reports() {
  v1::RrcContext rrc = FourTddCells();
  rrc.set_codebook(v1::CODEBOOK_SEMI_STATIC);
  rrc.mutable_ue()->set_multiple_pdschs_per_slot(true);
  rrc.clear_dl_data_to_ul_ack();
  for (int k1 = 1; k1 <= 8; ++k1) rrc.add_dl_data_to_ul_ack(k1);
  for (v1::Cell& cell : *rrc.mutable_cells()) cell.mutable_bwps(0)->clear_pdsch_rows();
  return WithTraffic(rrc, 80, 0);
}

v1::EvaluateRequest EightySlots(const char* rrc, const char* each_cell, const char* each_bwp,
                                double uplink_load) {
  const auto merge = [](const char* text, google::protobuf::Message& message) {
    if (!google::protobuf::TextFormat::MergeFromString(text, &message))
      Require(absl::InvalidArgumentError(text));
  };
  v1::RrcContext context = FourTddCells();
  merge(rrc, context);
  for (v1::Cell& cell : *context.mutable_cells()) {
    merge(each_cell, cell);
    merge(each_bwp, *cell.mutable_bwps(0));
  }
  return WithTraffic(context, 80, uplink_load);
}

v1::EvaluateRequest LongTrace(int dcis) {
  constexpr int kSampleSlots = 1000;
  constexpr double kUplinkLoad = 0.2;
  const v1::RrcContext rrc = FourTddCells();
  const int sampled = DciCount(WithTraffic(rrc, kSampleSlots, kUplinkLoad).trace());
  return WithTraffic(rrc, dcis * kSampleSlots / sampled, kUplinkLoad);
}

v1::EvaluateBatchRequest LoadBatch() {
  v1::EvaluateRequest scenario;
  *scenario.mutable_rrc() = cli::TypicalContext();
  scenario.mutable_options()->set_detail(v1::DETAIL_BITS);
  const auto workload =
      cli::MakeWorkload(scenario, cli::LoadMode::kBatch, /*batch_size=*/256, /*seed=*/0);
  Require(workload.status());
  v1::EvaluateBatchRequest batch;
  batch.ParseFromString(workload->exchanges.front().request);
  return batch;
}

int DciCount(const v1::Trace& trace) { return trace.dl_dcis_size() + trace.ul_dcis_size(); }

void Require(const absl::Status& status) {
  if (status.ok()) return;
  std::cerr << "harq_bench: " << status << '\n';
  std::abort();
}

}  // namespace harq::bench
