// The features of docs/features.md, added to a random context.
#include <algorithm>
#include <map>

#include "tests/reference/random/parts.h"

namespace harq::reference {
namespace {

using CellsByIndex = std::map<uint32_t, v1::Cell*>;

int MuOf(const v1::Cell& cell) { return Mu(cell.bwps(0).scs_khz()); }

bool HasOneBitCounter(const v1::RrcContext& rrc) {
  return rrc.cells(0).bwps(0).dai_bits_dci_1_2() == 1;
}

void RemoveMultiPdsch(v1::RrcContext& rrc) {
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    cell.clear_bundling_groups();
    cell.clear_type1_time_bundling();
    for (v1::Bwp& bwp : *cell.mutable_bwps()) bwp.clear_multi_pdsch_rows();
  }
}

void AddType3(Dice& dice, v1::RrcContext& rrc) {
  v1::OneShotFeedback& feedback = *rrc.mutable_one_shot_feedback();
  feedback.set_ndi(dice.Percent(40));
  feedback.set_cbg(dice.Percent(60));
  int index = 0;
  for (int count = dice.OneOf({0, 0, 1, 3}); count > 0; --count, index += dice.Between(1, 3)) {
    v1::EnhancedType3& entry = *feedback.add_enhanced();
    entry.set_index(index);
    entry.set_ndi(dice.Percent(40));
    entry.set_cbg(dice.Percent(60));
    const bool per_process = dice.Percent(50);
    for (const v1::Cell& cell : rrc.cells()) {
      if (!entry.cells().empty() && dice.Percent(30)) continue;
      v1::Type3Cell& listed = *entry.add_cells();
      listed.set_cell(cell.index());
      for (int h = 0; per_process && h < Or(cell.dl_harq_processes(), 8); ++h) {
        if (dice.Percent(60)) listed.add_harq_processes(h);
      }
      dice.Shuffle(*listed.mutable_harq_processes());
    }
  }
  dice.Shuffle(*feedback.mutable_enhanced());
}

// At the end, so that DCI 1_2 indexes the same values whether or not it shares the list.
void AddInapplicable(google::protobuf::RepeatedField<int32_t>& list) {
  if (list.size() == 8) list.RemoveLast();
  if (!list.empty()) list.Add(-1);
}

void AddInapplicableK1(const CellsByIndex& cells, v1::RrcContext& rrc) {
  if (rrc.codebook() != v1::CODEBOOK_SEMI_STATIC || rrc.has_one_shot_feedback()) {
    AddInapplicable(*rrc.mutable_dl_data_to_ul_ack());
    for (v1::Bwp& bwp : *cells.begin()->second->mutable_bwps()) {
      AddInapplicable(*bwp.mutable_dl_data_to_ul_ack());
    }
  }
  if (rrc.high_priority().codebook() == v1::CODEBOOK_DYNAMIC) {
    AddInapplicable(*rrc.mutable_high_priority()->mutable_dl_data_to_ul_ack());
  }
}

void AddPools(Dice& dice, v1::RrcContext& rrc) {
  rrc.set_feedback_mode(
      dice.OneOf({v1::FEEDBACK_MODE_UNSPECIFIED, v1::FEEDBACK_MODE_JOINT, v1::FEEDBACK_MODE_JOINT,
                  v1::FEEDBACK_MODE_SEPARATE, v1::FEEDBACK_MODE_SEPARATE}));
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    const int pools = dice.OneOf({0, 1, 2, 3, 3, 3, 3});
    for (v1::Bwp& bwp : *cell.mutable_bwps()) {
      if ((pools & 1) != 0) bwp.add_coreset_pools(0);
      if ((pools & 2) != 0) bwp.add_coreset_pools(1);
      bwp.clear_dai_bits_dci_1_2();  // Joint feedback widens the field.
    }
  }
}

void AddHighPriority(Dice& dice, int pucch_mu, v1::RrcContext& rrc) {
  v1::HighPriorityFeedback& high = *rrc.mutable_high_priority();
  high.set_codebook(dice.OneOf({v1::CODEBOOK_SEMI_STATIC, v1::CODEBOOK_DYNAMIC}));
  FillK1List(dice, pucch_mu, *high.mutable_dl_data_to_ul_ack());
  if (dice.Percent(30)) FillK1List(dice, pucch_mu, *high.mutable_dl_data_to_ul_ack_dci_1_2());
  if ((high.codebook() == v1::CODEBOOK_SEMI_STATIC) !=
      (rrc.codebook() == v1::CODEBOOK_SEMI_STATIC)) {
    for (v1::Cell& cell : *rrc.mutable_cells()) {
      cell.clear_bundling_groups();
      cell.clear_type1_time_bundling();
    }
  }
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    // Clause 9.1.4 expects one number of CBGs for both priorities.
    if (cell.max_cbgs() > 0 && !rrc.has_one_shot_feedback() && dice.Percent(50)) {
      cell.set_high_priority_max_cbgs(dice.OneOf({0, 2, 4}));
    }
    for (v1::Bwp& bwp : *cell.mutable_bwps()) {
      bwp.clear_dai_bits_dci_1_2();
      for (v1::SpsConfig& sps : *bwp.mutable_sps()) sps.set_priority(dice.Between(0, 1));
      for (auto& cg : *bwp.mutable_configured_grants()) cg.set_priority(dice.Between(0, 1));
    }
  }
}

void AddSubslots(Dice& dice, int symbols, v1::RrcContext& rrc) {
  if (!rrc.has_high_priority() || dice.Percent(40)) {
    rrc.set_subslot_symbols(dice.OneOf({2, symbols / 2}));
  }
  if (rrc.has_high_priority()) {
    rrc.mutable_high_priority()->set_subslot_symbols(dice.OneOf({2, symbols / 2}));
  }
  if (Config(rrc, {}).type1() || Config(rrc, {}).Of(1).type1()) RemoveMultiPdsch(rrc);
}

void DisableFeedback(Dice& dice, v1::RrcContext& rrc) {
  RemoveMultiPdsch(rrc);
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    for (int h = 0; h < Or(cell.dl_harq_processes(), 8); ++h) {
      if (dice.Percent(30)) cell.add_feedback_disabled_processes(h);
    }
    cell.set_feedback_for_sps_activation(dice.Percent(50));
  }
}

void ScheduleAcrossCarriers(Dice& dice, const CellsByIndex& cells) {
  std::vector<uint32_t> scheduling;
  for (const auto& [c, cell] : cells) {
    if (!scheduling.empty() && dice.Percent(70)) {
      cell->set_scheduling_cell(dice.Among(scheduling));
    } else if (!cell->deactivated() && !cell->has_dormant_bwp_id()) {
      scheduling.push_back(c);
    }
  }
}

// TS 38.211 4.5 counts the offset in the shorter of two slots, so it keeps some edges aligned.
void OffsetSlots(Dice& dice, int pucch_mu, const CellsByIndex& cells) {
  constexpr std::array kLargest = {2, 5, 10, 20};
  for (const auto& [c, cell] : cells) {
    if (c == cells.begin()->first) continue;
    const int mu = std::min(3, std::max(pucch_mu, MuOf(*cell)));
    cell->set_slot_offset_scs_khz(15 << mu);
    cell->set_slot_offset(dice.Between(-kLargest.at(mu), kLargest.at(mu)));
  }
}

void JoinSet(v1::Cell& cell, v1::CellSet& set) {
  set.add_cells(cell.index());
  cell.mutable_bwps()->DeleteSubrange(1, cell.bwps_size() - 1);
  cell.clear_active_bwp_id();
  cell.clear_dormant_bwp_id();
  cell.clear_deactivated();
  v1::Bwp& bwp = *cell.mutable_bwps(0);
  if (bwp.dci_formats().empty()) {
    bwp.add_dci_formats(v1::DCI_FORMAT_1_0);
    bwp.add_dci_formats(v1::DCI_FORMAT_1_1);
  }
  bwp.add_dci_formats(v1::DCI_FORMAT_1_3);
}

// The cells of a set share a numerology.
void AddCellSets(Dice& dice, const CellsByIndex& cells, v1::RrcContext& rrc) {
  std::map<int, std::vector<v1::Cell*>> by_mu;
  for (const auto& [c, cell] : cells) by_mu[MuOf(*cell)].push_back(cell);
  for (const auto& [mu, members] : by_mu) {
    if (members.size() < 2) continue;
    v1::CellSet& set = *rrc.add_cell_sets();
    set.set_scheduling_cell(cells.begin()->first);
    for (v1::Cell* cell : members) JoinSet(*cell, set);
    for (int count = dice.OneOf({0, 0, 2, 4}); count > 0; --count) {
      dice.Shuffle(*set.mutable_cells());
      const int size = dice.Between(count == 1 ? 2 : 1, set.cells_size());
      set.add_combinations()->mutable_cells()->Add(set.cells().begin(), set.cells().begin() + size);
    }
  }
  if (rrc.cell_sets().empty()) return;
  RemoveMultiPdsch(rrc);
  for (const auto& [c, cell] : cells) cell->clear_max_cbgs();
}

}  // namespace

void AddFeatures(Dice& dice, v1::RrcContext& rrc) {
  CellsByIndex cells;
  for (v1::Cell& cell : *rrc.mutable_cells()) cells[cell.index()] = &cell;
  const Numerology pucch = Config(rrc, {}).Pucch();

  if (dice.Percent(30)) AddCellSets(dice, cells, rrc);
  const bool multi_cell = !rrc.cell_sets().empty();
  if (dice.Percent(35)) AddType3(dice, rrc);
  if (rrc.codebook() == v1::CODEBOOK_DYNAMIC && !multi_cell && !HasOneBitCounter(rrc) &&
      dice.Percent(50)) {
    rrc.set_codebook(v1::CODEBOOK_ENHANCED_DYNAMIC);
    rrc.set_nfi_total_dai_included(dice.Percent(50));
    rrc.set_ul_total_dai_included(dice.Percent(50));
  }
  rrc.set_codebook_retransmission(dice.Percent(20));
  if (!multi_cell && dice.Percent(30)) AddPools(dice, rrc);
  // Clause 9 rules both out beside separate feedback.
  if (rrc.feedback_mode() != v1::FEEDBACK_MODE_SEPARATE) {
    const bool groups = rrc.codebook() == v1::CODEBOOK_ENHANCED_DYNAMIC;
    if (!groups && dice.Percent(40)) AddHighPriority(dice, pucch.mu, rrc);
    if (dice.Percent(25)) AddSubslots(dice, pucch.symbols, rrc);
  }
  if (dice.Percent(30)) AddInapplicableK1(cells, rrc);
  if (!multi_cell && dice.Percent(20)) DisableFeedback(dice, rrc);
  const bool subslots = rrc.subslot_symbols() + rrc.high_priority().subslot_symbols() > 0;
  if (!subslots && dice.Percent(15)) rrc.set_k_offset_ms(dice.OneOf({1, 2, 40}));
  if (!multi_cell && dice.Percent(30)) ScheduleAcrossCarriers(dice, cells);
  // By whole slots in a set, so that the PDSCH that ends last is in the slot that does.
  if (dice.Percent(25)) OffsetSlots(dice, multi_cell ? 0 : pucch.mu, cells);
  if (dice.Percent(30)) AddPucchConfigs(dice, rrc);
}

}  // namespace harq::reference
