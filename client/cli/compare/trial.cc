#include "client/cli/compare/trial.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "core/refusal.h"

namespace harq::cli {
namespace {

// DCI (or, below zero, SPS PDSCH), HARQ process and transport block.
using BlockId = std::tuple<int64_t, uint32_t, uint32_t>;

bool Passed(const google::protobuf::RepeatedField<bool>& blocks,
            const google::protobuf::RepeatedField<bool>& cbgs, int pdsch) {
  return (blocks.empty() || blocks[std::min(pdsch, blocks.size() - 1)]) &&
         std::count(cbgs.begin(), cbgs.end(), false) == 0;
}

std::set<BlockId> DecodedBlocks(const v1::Trace& trace, const v1::EvaluateResponse& response) {
  std::set<BlockId> decoded;
  for (int i = 0; i < trace.dl_dcis_size(); ++i) {
    const v1::DlDci& dci = trace.dl_dcis(i);
    for (int p = 0; p < response.dl_dcis(i).pdschs_size(); ++p) {
      const v1::PdschResult& pdsch = response.dl_dcis(i).pdschs(p);
      if (pdsch.decoding() != v1::DECODING_REQUIRED) continue;
      if (Passed(dci.tb1_ok(), dci.tb1_cbg_ok(), p)) decoded.emplace(i, pdsch.harq_process(), 1);
      const bool two_blocks = !dci.tb2_ok().empty() || !dci.tb2_cbg_ok().empty();
      if (two_blocks && Passed(dci.tb2_ok(), dci.tb2_cbg_ok(), p))
        decoded.emplace(i, pdsch.harq_process(), 2);
    }
  }
  for (int i = 0; i < trace.sps_pdschs_size(); ++i) {
    const v1::PdschResult& pdsch = response.sps_pdschs(i).pdsch();
    if (pdsch.decoding() == v1::DECODING_REQUIRED && Passed(trace.sps_pdschs(i).tb1_ok(), {}, 0)) {
      decoded.emplace(-1 - i, pdsch.harq_process(), 1);
    }
  }
  return decoded;
}

}  // namespace

absl::StatusOr<Trial> RunTrial(const Oracle& oracle, v1::Trace trace, const v1::Options& options) {
  // A variant may count in another order, so each side's gNB assigns its own.
  for (v1::DlDci& dci : *trace.mutable_dl_dcis()) {
    dci.clear_counter_dai();
    dci.clear_total_dai();
  }
  v1::Options detail = options;
  detail.set_detail(v1::DETAIL_BITS);
  v1::EvaluateResponse response;
  HARQ_RETURN_IF_ERROR(oracle.Evaluate(trace, detail, response));
  for (const v1::Report& report : response.reports()) {
    v1::Observed& observed = *trace.add_observed();
    observed.set_slot(report.slot());
    observed.set_subslot(report.subslot());
    observed.set_priority(report.priority());
    observed.set_coreset_pool(report.coreset_pool());
    observed.set_secondary_group(report.secondary_group());
    observed.set_bits(report.bits());
  }
  detail.set_detail(v1::DETAIL_FULL);
  HARQ_RETURN_IF_ERROR(oracle.Evaluate(trace, detail, response));

  const std::set<BlockId> decoded = DecodedBlocks(trace, response);
  Trial trial;
  trial[kNeedlessRetransmissions].part = trial[kNeedlessRetransmissions].whole =
      static_cast<double>(decoded.size());
  trial[kCodebookSize].whole = trial[kDisagreements].whole = response.reports_size();
  for (const v1::Report& report : response.reports()) {
    bool disagree = report.bits().size() != report.gnb_size();
    for (const v1::ProcessFeedback& it : report.verdict().processes()) {
      if (it.feedback() != v1::FEEDBACK_ACK) continue;
      const int64_t source = it.has_dl_dci() ? it.dl_dci() : -1 - int64_t{it.sps_pdsch()};
      if (decoded.contains({source, it.harq_process(), it.transport_block()})) {
        --trial[kNeedlessRetransmissions].part;
      } else {
        disagree = true;
      }
    }
    trial[kCodebookSize].part += static_cast<double>(report.bits().size());
    trial[kDisagreements].part += disagree ? 1 : 0;
  }
  return trial;
}

}  // namespace harq::cli
