#include "tests/reference/reference.h"

#include <algorithm>
#include <set>

#include "tests/reference/multiplexing.h"
#include "tests/reference/schedule.h"
#include "tests/reference/type1.h"
#include "tests/reference/type2.h"

namespace harq::reference {
namespace {

struct Feedback {
  Carrier carrier;
  Codebook codebook;
};

Feedback FeedbackIn(const Config& config, const Schedule& schedule, Slot n) {
  const auto drops = config.type1() ? Type1Drops : Type2Drops;
  const auto procedure = config.type1() ? Type1Codebook : Type2Codebook;
  Receptions due;
  for (const Reception& r : schedule.receptions) {
    if (r.feedback_slot == n && r.answered && !drops(config, r)) due.push_back(&r);
  }
  const Carrier carrier = ChooseCarrier(config, schedule.grants, n, !due.empty());
  // TS 38.213 11.1: a PUCCH for SPS alone gives way to downlink symbols.
  const bool sps_only =
      std::all_of(due.begin(), due.end(), [](const auto* r) { return r->kind == Reception::kSps; });
  if (!carrier.pusch && sps_only &&
      IsAllDownlink(config.cell(config.primary()), config.Pucch(), n)) {
    return {carrier, {}};
  }
  return {carrier, procedure(config, carrier, due)};
}

std::set<Slot> SlotsWithUlDai(const Config& config, const Schedule& schedule) {
  std::set<Slot> slots;
  for (const Grant& grant : schedule.grants) {
    if (grant.dai.empty()) continue;
    for (const Pusch& pusch : grant.puschs) {
      for (const Slot slot : pusch.valid_slots)
        slots.merge(PucchSlotsOf(config, grant, pusch, slot));
    }
  }
  return slots;
}

void WriteReports(const Config& config, const Schedule& ue, const Schedule& gnb,
                  v1::EvaluateResponse& response) {
  std::set<Slot> pointed_to;
  for (const Reception& r : ue.receptions) pointed_to.insert(r.feedback_slot);
  std::set<Slot> slots = SlotsWithUlDai(config, ue);
  slots.insert(pointed_to.begin(), pointed_to.end());
  for (const Slot n : slots) {
    const auto [carrier, codebook] = FeedbackIn(config, ue, n);
    if (codebook.o.empty() && !pointed_to.contains(n)) continue;
    v1::Report& report = *response.add_reports();
    report.set_slot(n);
    report.set_channel(carrier.pusch ? v1::CHANNEL_PUSCH : v1::CHANNEL_PUCCH);
    report.set_bits(codebook.o);
    report.set_gnb_size(FeedbackIn(config, gnb, n).codebook.o.size());
    if (!carrier.pusch && !codebook.o.empty() && codebook.o.size() <= 11) {
      report.set_power_control_bits(codebook.n_harq_ack);
    }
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

void WriteReception(const Reception& r, v1::EvaluateResponse& response) {
  if (!r.has_dci) {
    v1::SpsPdschResult& result = *response.add_sps_pdschs();
    result.set_feedback_slot(r.feedback_slot);
    WriteTransmission(r.pdschs.front(), *result.mutable_pdsch());
    return;
  }
  v1::DlDciResult& result = *response.add_dl_dcis();
  result.set_feedback_slot(r.feedback_slot);
  result.set_sub_codebook(r.sub_codebook);
  if (r.counter_dai) result.set_counter_dai(*r.counter_dai);
  if (r.total_dai) result.set_total_dai(*r.total_dai);
  for (const Pdsch& pdsch : r.pdschs) {
    v1::PdschResult& item = *result.add_pdschs();
    WriteTransmission(pdsch, item);
    if (pdsch.bundling_group) item.set_bundling_group(*pdsch.bundling_group);
  }
}

}  // namespace

Schedule Resolve(const Config& config, const v1::Trace& trace, View view) {
  Schedule schedule = {ResolveReceptions(config, trace, view), ResolveGrants(config, trace, view)};
  ApplySpsRules(config, schedule.receptions);
  AssignDai(config, schedule.receptions);
  return schedule;
}

v1::EvaluateResponse Evaluate(const v1::EvaluateRequest& request) {
  const v1::Trace& trace = request.trace();
  const Config config(request.rrc(), trace);
  const Schedule ue = Resolve(config, trace, View::kUe);

  v1::EvaluateResponse response;
  WriteReports(config, ue, Resolve(config, trace, View::kGnb), response);
  for (const Reception& r : ue.receptions) WriteReception(r, response);
  for (const Grant& grant : ue.grants) {
    if (response.ul_dcis_size() == trace.ul_dcis_size()) {
      WriteTransmission(grant.puschs.front(), *response.add_cg_puschs());
      continue;
    }
    v1::UlDciResult& result = *response.add_ul_dcis();
    for (const Pusch& pusch : grant.puschs) WriteTransmission(pusch, *result.add_puschs());
  }
  return response;
}

}  // namespace harq::reference
