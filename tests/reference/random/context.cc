// A random RRC context.
#include <algorithm>
#include <array>

#include "tests/reference/random/parts.h"

namespace harq::reference {
namespace {

constexpr std::array kMus = {0, 1, 2, 3, 5, 6};

// The choices that hold for the whole PUCCH group.
struct Plan {
  bool type1 = false;
  bool cbgs = false;  // TS 38.331 allows it beside neither multi-PDSCH nor spatial bundling.
  bool multi_pdsch = false;
  bool one_bit_dai = false;
  int cells = 1;
  int pucch_mu = 0;
};

// The same for one cell.
struct CellPlan {
  int mu = 0;
  bool primary = false;
  bool extended_cp = false;
  bool multi_pdsch = false;
};

int NearbyMu(Dice& dice, int mu) {
  for (;;) {
    const int other = dice.Among(kMus);
    if (std::abs(other - mu) <= 2) return other;
  }
}

void AddFormats(Dice& dice, const Plan& plan, v1::Bwp& bwp) {
  // One codebook cannot mix counters of one and two bits.
  if (plan.one_bit_dai) {
    bwp.add_dci_formats(v1::DCI_FORMAT_1_2);
    bwp.set_dai_bits_dci_1_2(1);
    return;
  }
  const int formats = dice.Percent(50) ? 0 : dice.Between(1, 7);
  if ((formats & 1) != 0) bwp.add_dci_formats(v1::DCI_FORMAT_1_0);
  if ((formats & 2) != 0) bwp.add_dci_formats(v1::DCI_FORMAT_1_1);
  if ((formats & 4) != 0) bwp.add_dci_formats(v1::DCI_FORMAT_1_2);
  if (!plan.type1 && dice.Percent(20)) bwp.set_dai_bits_dci_1_2(plan.cells == 1 ? 2 : 4);
  bwp.set_monitors_coreset0(Monitors(bwp, v1::DCI_FORMAT_1_0) && dice.Percent(20));
}

void AddSpsConfigs(Dice& dice, int mu, bool may_aggregate, v1::Bwp& bwp) {
  int index = dice.Between(0, 2);
  for (int count = dice.Between(1, 3); count > 0; --count) {
    v1::SpsConfig& sps = *bwp.add_sps();
    sps.set_index(index);
    index += dice.Between(1, 2);
    if (may_aggregate && dice.Percent(20)) sps.set_aggregation_factor(dice.OneOf({1, 2, 4}));
    const int span = Or(sps.aggregation_factor(), Or(bwp.aggregation_factor(), 1));
    sps.set_period_ms(static_cast<double>(span + dice.Between(0, 4)) / (1 << mu));
    sps.set_harq_processes(dice.Between(1, 2));
    sps.set_harq_process_offset(dice.Between(0, 2));
  }
}

void AddCgConfigs(Dice& dice, Numerology uplink, v1::Bwp& bwp) {
  for (int index = dice.Between(0, 1); index >= 0; --index) {
    v1::ConfiguredGrantConfig& cg = *bwp.add_configured_grants();
    cg.set_index(index);
    const bool within_slot = uplink.mu < 5 && dice.Percent(50);
    cg.set_period_symbols(within_slot ? dice.OneOf({2, uplink.symbols / 2})
                                      : uplink.symbols * dice.OneOf({1, 4, 8}));
    cg.set_harq_processes(dice.Between(1, 8));
    cg.set_harq_process_offset(dice.Between(0, 8));
  }
}

void FillBwp(Dice& dice, const Plan& plan, const CellPlan& cell, v1::Bwp& bwp) {
  bwp.set_scs_khz(15 << cell.mu);
  bwp.set_extended_cp(cell.extended_cp);
  bwp.set_max_codewords(dice.OneOf({0, 1, 2}));
  AddFormats(dice, plan, bwp);
  // TS 38.214 5.1.2.1 allows repetitionNumber or aggregation, not both.
  const bool repetition = !cell.multi_pdsch && dice.Percent(12);
  AddPdschTables(dice, cell.multi_pdsch, repetition, bwp);
  if (!repetition && dice.Percent(20)) bwp.set_aggregation_factor(dice.OneOf({2, 2, 4, 8}));
  if (dice.Percent(35)) AddSpsConfigs(dice, cell.mu, !repetition, bwp);

  const Numerology uplink = {cell.primary ? plan.pucch_mu : cell.mu, cell.extended_cp ? 12 : 14};
  AddPuschTables(dice, uplink.symbols, bwp);
  if (dice.Percent(15)) bwp.set_pusch_aggregation_factor(dice.OneOf({2, 4}));
  if (dice.Percent(25)) AddCgConfigs(dice, uplink, bwp);
  if (!cell.primary) return;
  if (dice.Percent(15)) FillK1List(dice, plan.pucch_mu, *bwp.mutable_dl_data_to_ul_ack());
  if (dice.Percent(10)) FillK1List(dice, plan.pucch_mu, *bwp.mutable_dl_data_to_ul_ack_dci_1_2());
}

void AddBwps(Dice& dice, const Plan& plan, const CellPlan& cell_plan, v1::Cell& cell) {
  int id = dice.Between(0, 2);
  for (int count = dice.OneOf({1, 1, 1, 2, 3}); count > 0; --count) {
    v1::Bwp& bwp = *cell.add_bwps();
    bwp.set_id(id++);
    FillBwp(dice, plan, cell_plan, bwp);
  }
  if (dice.Percent(30)) cell.set_active_bwp_id(dice.Among(cell.bwps()).id());
  if (cell_plan.primary) return;
  cell.set_deactivated(dice.Percent(10));
  if (cell.bwps_size() > 1 && dice.Percent(30))
    cell.set_dormant_bwp_id(dice.Among(cell.bwps()).id());
}

void FillCell(Dice& dice, const Plan& plan, CellPlan cell_plan, v1::Cell& cell) {
  const int uplink_mu = cell_plan.primary ? plan.pucch_mu : cell_plan.mu;
  cell_plan.extended_cp = cell_plan.mu == 2 && uplink_mu == 2 && dice.Percent(35);
  cell_plan.multi_pdsch = plan.multi_pdsch && dice.Percent(75);
  if (dice.Percent(60)) {
    *cell.mutable_tdd() = RandomTdd(dice, std::min(cell_plan.mu, uplink_mu));
    if (dice.Percent(30)) *cell.mutable_ssb() = RandomSsb(dice, cell_plan.mu);
  }
  cell.set_dl_harq_processes(dice.OneOf({0, 4, 6, 10, 16, 32}));
  cell.set_ul_harq_processes(dice.OneOf({0, 16, 32}));
  cell.set_dmrs_type_a_position(dice.OneOf({0, 2, 3}));
  AddBwps(dice, plan, cell_plan, cell);

  const bool two_codewords = std::any_of(cell.bwps().begin(), cell.bwps().end(),
                                         [](const v1::Bwp& b) { return b.max_codewords() == 2; });
  if (plan.cbgs && std::max(cell_plan.mu, uplink_mu) < 5 && dice.Percent(75)) {
    cell.set_max_cbgs(2 * dice.Between(1, two_codewords ? 2 : 4));
  }
  if (cell_plan.multi_pdsch && plan.type1) cell.set_type1_time_bundling(dice.Percent(50));
  if (cell_plan.multi_pdsch && !plan.type1) cell.set_bundling_groups(dice.OneOf({0, 0, 1, 2, 4}));
  if (plan.type1 && dice.Percent(25)) cell.set_type1_multiple_pdschs_per_slot(dice.Percent(50));
}

v1::UeCapabilities RandomUe(Dice& dice) {
  v1::UeCapabilities ue;
  ue.set_multiple_pdschs_per_slot(dice.Percent(50));
  if (ue.multiple_pdschs_per_slot()) ue.set_max_pdschs_per_slot(dice.OneOf({0, 2, 4, 7}));
  ue.set_multiple_dcis_per_occasion(dice.Percent(50));
  ue.set_harq_ack_on_pusch_without_pucch(dice.Percent(40));
  return ue;
}

}  // namespace

void FillK1List(Dice& dice, int mu, google::protobuf::RepeatedField<int32_t>& list) {
  const int largest = dice.OneOf({5, 9, 15, mu >= 5 ? 127 : 31});
  for (int count = dice.Between(1, 8); count > 0; --count) list.Add(dice.Between(0, largest));
}

v1::RrcContext RandomContext(Dice& dice) {
  Plan plan;
  plan.type1 = dice.Percent(50);
  plan.cbgs = dice.Percent(20);
  plan.multi_pdsch = !plan.cbgs && dice.Percent(40);
  plan.cells = dice.OneOf({1, 1, 1, 2, 2, 3, 4});
  plan.one_bit_dai = !plan.type1 && plan.cells == 1 && dice.Percent(15);
  const int primary_mu = dice.Among(kMus);
  plan.pucch_mu = dice.Percent(20) ? NearbyMu(dice, primary_mu) : primary_mu;

  v1::RrcContext rrc;
  rrc.set_codebook(plan.type1 ? v1::CODEBOOK_SEMI_STATIC : v1::CODEBOOK_DYNAMIC);
  if (plan.pucch_mu != primary_mu || dice.Percent(10)) rrc.set_pucch_scs_khz(15 << plan.pucch_mu);
  FillK1List(dice, plan.pucch_mu, *rrc.mutable_dl_data_to_ul_ack());
  if (dice.Percent(30)) FillK1List(dice, plan.pucch_mu, *rrc.mutable_dl_data_to_ul_ack_dci_1_2());
  rrc.set_spatial_bundling_pucch(!plan.cbgs && dice.Percent(30));
  rrc.set_spatial_bundling_pusch(!plan.cbgs && dice.Percent(30));
  *rrc.mutable_ue() = RandomUe(dice);

  int index = dice.OneOf({0, 0, 0, 3});
  for (int i = 0; i < plan.cells; ++i) {
    v1::Cell& cell = *rrc.add_cells();
    cell.set_index(index);
    index += dice.OneOf({1, 1, 2, 9});
    const int mu = i > 0 && dice.Percent(40) ? NearbyMu(dice, plan.pucch_mu) : primary_mu;
    FillCell(dice, plan, {.mu = mu, .primary = i == 0}, cell);
  }
  dice.Shuffle(*rrc.mutable_cells());
  return rrc;
}

}  // namespace harq::reference
