#include "tests/reference/reference.h"

#include <map>
#include <set>

#include "tests/reference/feedback.h"
#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

void WriteBits(const Feedback& feedback, v1::Report& report) {
  report.set_channel(feedback.carrier.pusch ? v1::CHANNEL_PUSCH : v1::CHANNEL_PUCCH);
  if (feedback.pucch) *report.mutable_pucch() = *feedback.pucch;
  report.set_cancelled(feedback.cancelled);
  if (feedback.cancelled) return;
  const Bits& o = feedback.codebook.o;
  report.set_bits(o);
  report.set_retransmitted_bits(feedback.retransmitted_bits);
  if (!feedback.carrier.pusch && !o.empty() && o.size() <= 11) {
    report.set_power_control_bits(feedback.codebook.n_harq_ack);
  }
}

void WriteReports(const Config& config, const Schedule& ue, const Schedule& gnb,
                  v1::EvaluateResponse& response) {
  const std::set<ReportId> pointed_to = PointedTo(gnb);
  const std::vector<ReportId> ids = PossibleReports(config, gnb);
  const Feedbacks sent = FeedbacksOf(config, ue, gnb, ids);
  const Feedbacks expected = FeedbacksOf(config, gnb, gnb, ids);
  for (const ReportId& id : ids) {
    const bool silent = sent.at(id).codebook.o.empty() || sent.at(id).cancelled;
    if (silent && !pointed_to.contains(id)) continue;
    const Config own = config.Of(id.priority);
    v1::Report& report = *response.add_reports();
    report.set_slot(own.WholeSlot(id.n));
    if (own.has_subslots()) report.set_subslot(Mod(id.n, own.UlSlotsPerSlot()));
    report.set_priority(id.priority);
    if (config.separate()) report.set_coreset_pool(id.pool);
    WriteBits(sent.at(id), report);
    if (!expected.at(id).cancelled) report.set_gnb_size(expected.at(id).codebook.o.size());
  }
}

template <typename Result>
void WriteTransmission(const Transmission& transmission, Result& result) {
  result.set_slot(transmission.slot);
  result.set_start(transmission.sliv.S);
  result.set_length(transmission.sliv.L);
  result.set_repetitions(transmission.repetitions);
  result.set_skipped(transmission.skipped());
  if (transmission.harq_process) result.set_harq_process(*transmission.harq_process);
}

template <typename Result>
void WriteFeedbackSlot(const Config& config, const Reception& r, Result& result) {
  if (r.pending) return;
  result.set_feedback_slot(config.WholeSlot(r.feedback_slot));
  if (config.has_subslots()) {
    result.set_feedback_subslot(Mod(r.feedback_slot, config.UlSlotsPerSlot()));
  }
}

void WritePdschs(const Reception& r, v1::DlDciResult& result) {
  for (const Pdsch& pdsch : r.pdschs) {
    v1::PdschResult& item = *result.add_pdschs();
    WriteTransmission(pdsch, item);
    if (pdsch.bundling_group) item.set_bundling_group(*pdsch.bundling_group);
    if (r.format == v1::DCI_FORMAT_1_3) item.set_cell(r.cell);
  }
}

void WriteReception(const Config& config, const Reception& r, v1::EvaluateResponse& response) {
  if (r.co_scheduled) {
    WritePdschs(r, *response.mutable_dl_dcis(r.dci));
  } else if (!r.has_dci) {
    v1::SpsPdschResult& result = *response.add_sps_pdschs();
    WriteFeedbackSlot(config, r, result);
    WriteTransmission(r.pdschs.front(), *result.mutable_pdsch());
  } else {
    v1::DlDciResult& result = *response.add_dl_dcis();
    WriteFeedbackSlot(config, r, result);
    result.set_feedback_pending(r.pending);
    result.set_sub_codebook(r.sub_codebook);
    if (r.counter_dai) result.set_counter_dai(*r.counter_dai);
    if (r.total_dai) result.set_total_dai(*r.total_dai);
    if (r.group.other_total_dai) result.set_other_total_dai(*r.group.other_total_dai);
    WritePdschs(r, result);
  }
}

v1::EvaluateResponse EvaluateGroup(const v1::RrcContext& rrc, const v1::Trace& trace) {
  const Config config(rrc, trace);
  const Schedule gnb = Resolve(config, trace, View::kGnb);

  v1::EvaluateResponse response;
  WriteReports(config, Resolve(config, trace, View::kUe), gnb, response);
  for (const Reception& r : gnb.receptions) WriteReception(config.Of(r.priority), r, response);
  for (const Grant& grant : gnb.grants) {
    if (response.ul_dcis_size() == trace.ul_dcis_size()) {
      WriteTransmission(grant.puschs.front(), *response.add_cg_puschs());
      continue;
    }
    v1::UlDciResult& result = *response.add_ul_dcis();
    for (const Pusch& pusch : grant.puschs) WriteTransmission(pusch, *result.add_puschs());
  }
  return response;
}

bool HasCell(const v1::RrcContext& rrc, uint32_t c) {
  return std::any_of(rrc.cells().begin(), rrc.cells().end(),
                     [&](const v1::Cell& cell) { return cell.index() == c; });
}

// Takes each event's result from the answer of its PUCCH group.
template <typename Events, typename Results>
void Interleave(const v1::RrcContext& rrc, const Events& events, const Results& primary,
                const Results& secondary, Results& results) {
  auto first = primary.begin();
  auto second = secondary.begin();
  for (const auto& event : events)
    *results.Add() = HasCell(rrc, event.cell()) ? *first++ : *second++;
}

}  // namespace

v1::Trace EventsOf(const v1::RrcContext& group, const v1::Trace& trace) {
  v1::Trace own;
  const auto keep = [&](const auto& events, auto* kept) {
    for (const auto& event : events) {
      if (HasCell(group, event.cell())) *kept->Add() = event;
    }
  };
  keep(trace.dl_dcis(), own.mutable_dl_dcis());
  keep(trace.ul_dcis(), own.mutable_ul_dcis());
  keep(trace.sps_pdschs(), own.mutable_sps_pdschs());
  keep(trace.cg_puschs(), own.mutable_cg_puschs());
  keep(trace.bwp_switches(), own.mutable_bwp_switches());
  keep(trace.initial_processes(), own.mutable_initial_processes());
  return own;
}

v1::EvaluateResponse Evaluate(const v1::EvaluateRequest& request) {
  const v1::RrcContext& rrc = request.rrc();
  const v1::Trace& trace = request.trace();
  if (!rrc.has_secondary_group()) return EvaluateGroup(rrc, trace);

  const v1::RrcContext& other = rrc.secondary_group();
  const v1::EvaluateResponse a = EvaluateGroup(rrc, EventsOf(rrc, trace));
  const v1::EvaluateResponse b = EvaluateGroup(other, EventsOf(other, trace));
  std::multimap<Time, v1::Report> reports;
  for (const v1::Report& report : a.reports()) {
    reports.emplace(SlotStart(Config(rrc, {}).Pucch(), report.slot()), report);
  }
  for (const v1::Report& report : b.reports()) {
    reports.emplace(SlotStart(Config(other, {}).Pucch(), report.slot()), report)
        ->second.set_secondary_group(true);
  }
  v1::EvaluateResponse response;
  for (const auto& [time, report] : reports) *response.add_reports() = report;
  Interleave(rrc, trace.dl_dcis(), a.dl_dcis(), b.dl_dcis(), *response.mutable_dl_dcis());
  Interleave(rrc, trace.ul_dcis(), a.ul_dcis(), b.ul_dcis(), *response.mutable_ul_dcis());
  Interleave(rrc, trace.sps_pdschs(), a.sps_pdschs(), b.sps_pdschs(),
             *response.mutable_sps_pdschs());
  Interleave(rrc, trace.cg_puschs(), a.cg_puschs(), b.cg_puschs(), *response.mutable_cg_puschs());
  return response;
}

}  // namespace harq::reference
