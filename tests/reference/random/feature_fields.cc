// The fields of docs/features.md that are rolled once all the events of a trace are placed.
#include <algorithm>
#include <map>

#include "tests/reference/random/parts.h"
#include "tests/reference/schedule.h"
#include "tests/reference/type2.h"

namespace harq::reference {
namespace {

template <typename Message>
void AddNdis(Dice& dice, size_t pdschs, bool second_block, Message& message) {
  for (size_t i = 0; i < pdschs; ++i) {
    message.add_tb1_ndi(dice.Percent(50));
    if (second_block) message.add_tb2_ndi(dice.Percent(50));
  }
}

void AddType3Fields(Stage& stage, const Reception& r, v1::DlDci& dci) {
  Dice& dice = stage.dice;
  const v1::OneShotFeedback& feedback = stage.config.rrc().one_shot_feedback();
  if (dci.purpose() == v1::DCI_PURPOSE_UNSPECIFIED) {
    AddNdis(dice, r.pdschs.size(), r.transport_blocks == 2, dci);
    for (auto& pdsch : *dci.mutable_co_scheduled())
      AddNdis(dice, 1, !pdsch.tb2_ok().empty(), pdsch);
    dci.set_one_shot_request(r.format != v1::DCI_FORMAT_1_0 && dice.Percent(12));
  }
  if ((dci.one_shot_request() || r.type3_index) && !feedback.enhanced().empty()) {
    dci.set_enhanced_type3_index(dice.Among(feedback.enhanced()).index());
  }
}

// Mostly at a slot that has a report.
void AimRetransmission(Dice& dice, const std::vector<Reception>& receptions, const Reception& r,
                       v1::DlDci& dci) {
  dci.set_retransmission_offset(dice.Between(-7, 24));
  for (int tries = 0; tries < 6; ++tries) {
    const Reception& other = dice.Among(receptions);
    const Slot l = *r.retransmit - other.feedback_slot;
    if (other.priority != r.priority || l < -7 || l > 24) continue;
    dci.set_retransmission_offset(static_cast<int>(l));
    if (other.feedback_slot < r.feedback_slot) return;
  }
}

void PerhapsDeferFeedback(Stage& stage, const Reception& r, v1::DlDci& dci) {
  if (r.format != v1::DCI_FORMAT_1_1 || r.kind != Reception::kScheduled) return;
  if (dci.one_shot_request() || dci.has_bwp_id()) return;
  const std::vector<int> list = stage.config.Of(r.priority).K1List(r.format, *r.occasion);
  if (list.back() != -1 || !stage.dice.Percent(30)) return;
  if (stage.dice.Percent(50)) {
    dci.set_k1(-1);
  } else {
    dci.set_timing_indicator(list.size() - 1);
  }
}

void AddResourceIndicator(Dice& dice, v1::DlDci& dci) {
  if (dice.Percent(90)) dci.set_pucch_resource_indicator(dice.Between(0, 7));
  if (dice.Percent(15)) return;
  const int N_CCE = dice.Between(1, 135);
  dci.set_coreset_cces(N_CCE);
  dci.set_first_cce(dice.Between(0, N_CCE - 1));
}

// An NFI toggles only between monitoring occasions, so the DCIs of one agree.
void AddGroupFields(Stage& stage, const std::vector<Reception>& receptions, v1::Trace& trace) {
  Dice& dice = stage.dice;
  const bool of_other = stage.config.rrc().nfi_total_dai_included();
  std::array<int, 2> nfi = {dice.Between(0, 1), dice.Between(0, 1)};
  std::optional<Time> occasion;
  for (const Reception* r :
       InCountingOrder(receptions, [](const Reception& each) { return each.group.present; })) {
    for (int& h : nfi) h ^= r->occasion != occasion && dice.Percent(20) ? 1 : 0;
    occasion = r->occasion;
    v1::PdschGroupFields& group = *trace.mutable_dl_dcis(r->dci)->mutable_group();
    const int g = dice.Between(0, 1);
    group.set_index(g);
    group.set_nfi(nfi.at(g));
    group.set_request_both(dice.Percent(60));
    if (!of_other || !r->counted()) continue;
    if (dice.Percent(70)) group.set_other_nfi(nfi.at(1 - g));
    // Nothing says which of two sub-codebooks a correct gNB counts in the one field.
    if (SubCodebookCount(stage.config) == 2 || dice.Percent(stage.wrong_percent)) {
      group.set_other_total_dai(dice.Between(0, 3));
    }
  }
}

void FillBlock(Dice& dice, int max_cbgs, v1::BlockState& block) {
  block.set_decoded(dice.Percent(70));
  block.set_ndi(dice.Percent(50));
  for (int count = dice.Between(0, max_cbgs); count > 0; --count) {
    block.add_cbg_ok(block.decoded() || dice.Percent(60));
  }
}

void AddInitialProcesses(Stage& stage, v1::Trace& trace) {
  Dice& dice = stage.dice;
  for (const auto& [c, cell] : stage.config.cells()) {
    for (int h = 0; h < Or(cell->dl_harq_processes(), 8); ++h) {
      if (!dice.Percent(20)) continue;
      v1::ProcessState& state = *trace.add_initial_processes();
      state.set_cell(c);
      state.set_harq_process(h);
      state.set_reported(dice.Percent(30));
      for (int count = dice.Between(1, Codewords(*cell)); count > 0; --count) {
        FillBlock(dice, static_cast<int>(cell->max_cbgs()), *state.add_blocks());
      }
    }
  }
}

}  // namespace

void AddFeatureFields(Stage& stage, v1::Trace& trace) {
  const Config& config = stage.config;
  const bool type3 = config.rrc().has_one_shot_feedback();
  const std::vector<Reception> receptions = ResolveReceptions(config, trace, View::kGnb);
  for (int i = 0; i < trace.dl_dcis_size(); ++i) {
    v1::DlDci& dci = *trace.mutable_dl_dcis(i);
    const Reception& r = receptions[i];
    if (type3) AddType3Fields(stage, r, dci);
    if (r.retransmit) AimRetransmission(stage.dice, receptions, r, dci);
    PerhapsDeferFeedback(stage, r, dci);
    if (config.UlBwp(config.primary(), 0).has_pucch()) AddResourceIndicator(stage.dice, dci);
  }
  AddGroupFields(stage, receptions, trace);
  if (type3) AddInitialProcesses(stage, trace);
}

}  // namespace harq::reference
