// Random UL DCIs and configured-grant PUSCHs.
#include "tests/reference/random/parts.h"
#include "tests/reference/tables.h"
#include "tests/reference/type2.h"

namespace harq::reference {
namespace {

// An uplink slot of cell c that overlaps a target or, at times, misses it by a little.
Slot SlotNearTarget(Stage& stage, uint32_t c) {
  Slot target = stage.dice.Among(stage.targets);
  if (stage.dice.Percent(15)) target += stage.dice.Between(1, 3);
  const Span span = SlotSpan(stage.config.Pucch().mu, target);
  const int into = stage.dice.Between(0, static_cast<int>(span.end - span.begin - 1));
  return SlotAt(stage.config.Uplink(c), span.begin + into);
}

void AddDai(Stage& stage, v1::UlDci& dci) {
  const Config config = stage.config.Of(static_cast<int>(dci.priority()));
  // Clause 9 does not say which of several PUCCH slots under one PUSCH its DAI would be for.
  if (config.Uplink(dci.cell()).mu < config.Pucch().mu) return;
  // Nor clause 9.1.5 which of two totals gives the n_HARQ-ACK of a group that was on a PUSCH.
  if (config.rrc().codebook_retransmission() && config.rrc().nfi_total_dai_included()) return;
  if (FormatOf(dci) == v1::DCI_FORMAT_0_0 || stage.dice.Percent(15)) return;
  for (int fields = config.type1() ? 1 : SubCodebookCount(config); fields > 0; --fields) {
    dci.add_dai(config.type1() ? stage.dice.OneOf({0, 1, 1}) : stage.dice.OneOf({0, 1, 2, 3, 3}));
    if (config.rrc().ul_total_dai_included() && FormatOf(dci) == v1::DCI_FORMAT_0_1) {
      dci.add_second_group_dai(stage.dice.OneOf({0, 1, 2, 3, 3, 3}));
    }
  }
}

const v1::Bwp& BwpAtTarget(Stage& stage, uint32_t c) {
  return stage.config.UlBwp(c, SlotStart(stage.config.Pucch().mu, stage.dice.Among(stage.targets)));
}

// Where the last PUSCH of the row starts.
Slot LastSlot(const Config& config, const v1::Bwp& bwp, const v1::UlDci& dci) {
  const Table table = PuschTable(bwp, config.Uplink(dci.cell()), FormatOf(dci), dci.coreset0());
  return config.UlSlotOf(dci) + table.at(dci.tdra_row()).back().K;
}

void TryToAdd(const Config& config, const v1::Bwp& bwp, const v1::UlDci& dci, v1::Trace& trace) {
  const uint32_t c = dci.cell();
  const Slot end = LastSlot(config, bwp, dci) + Or(bwp.pusch_aggregation_factor(), 1);
  const Span extent = {SlotStart(config.Pdcch(dci), dci.slot()), SlotStart(config.Uplink(c), end)};
  if (StaysOn(config, c, bwp, true, extent)) *trace.add_ul_dcis() = dci;
}

}  // namespace

std::optional<v1::UlDci> RandomUlDci(Stage& stage, uint32_t c, const v1::Bwp& bwp,
                                     v1::DciPurpose purpose) {
  Dice& dice = stage.dice;
  const Config& config = stage.config;
  v1::UlDci dci;
  dci.set_cell(c);
  dci.set_purpose(purpose);
  dci.set_format(dice.OneOf(
      {v1::DCI_FORMAT_UNSPECIFIED, v1::DCI_FORMAT_0_1, v1::DCI_FORMAT_0_2, v1::DCI_FORMAT_0_0}));
  if (config.cell(c).has_scheduling_cell() && dci.format() == v1::DCI_FORMAT_0_0)
    dci.clear_format();
  const bool has_indicator = dci.format() != v1::DCI_FORMAT_0_0 &&
                             purpose != v1::DCI_PURPOSE_CG_ACTIVATION &&
                             purpose != v1::DCI_PURPOSE_CG_RELEASE;
  if (config.rrc().has_high_priority() && has_indicator) dci.set_priority(dice.Between(0, 1));
  if (!bwp.coreset_pools().empty()) dci.set_coreset_pool(dice.Among(bwp.coreset_pools()));
  dci.set_coreset0(dci.format() == v1::DCI_FORMAT_0_0 && dice.Percent(30));
  dci.set_symbol(dice.OneOf({0, 0, 0, 2}));
  dci.set_harq_process(dice.Between(0, Or(config.cell(c).ul_harq_processes(), 16) - 1));
  dci.set_missed(dice.Percent(stage.missed_percent));
  const Table table = PuschTable(bwp, config.Uplink(c), FormatOf(dci), dci.coreset0());
  dci.set_tdra_row(dice.IndexIn(table));
  const Row& row = table[dci.tdra_row()];
  if (row.size() > 1 && purpose != v1::DCI_PURPOSE_UNSPECIFIED) return std::nullopt;
  const int k2 = dice.Among(row).K;
  const Slot slot = SlotNearTarget(stage, c) - k2 - config.KOffset(config.Uplink(c));
  if (slot < 0) return std::nullopt;
  dci.set_slot(SlotAt(config.Pdcch(dci), SlotStart(config.Uplink(c), slot)));
  // An activation has the priority of its configuration, which the caller picks.
  if (has_indicator || !config.rrc().has_high_priority()) AddDai(stage, dci);
  return dci;
}

void AddUlDci(Stage& stage, v1::Trace& trace) {
  const uint32_t c = RandomCell(stage);
  const v1::Bwp& bwp = BwpAtTarget(stage, c);
  const bool again = !bwp.configured_grants().empty() && stage.dice.Percent(15);
  const auto dci = RandomUlDci(
      stage, c, bwp, again ? v1::DCI_PURPOSE_CG_RETRANSMISSION : v1::DCI_PURPOSE_UNSPECIFIED);
  if (dci) TryToAdd(stage.config, bwp, *dci, trace);
}

void AddConfiguredGrant(Stage& stage, v1::Trace& trace) {
  Dice& dice = stage.dice;
  const uint32_t c = RandomCell(stage);
  const v1::Bwp& bwp = BwpAtTarget(stage, c);
  if (bwp.configured_grants().empty()) return;
  const uint32_t index = dice.Among(bwp.configured_grants()).index();
  Slot activated = -1;  // A PUSCH up to this slot would make the activation a second one.
  if (dice.Percent(50)) {
    const auto purpose = dice.OneOf({v1::DCI_PURPOSE_CG_ACTIVATION, v1::DCI_PURPOSE_CG_RELEASE});
    if (std::optional<v1::UlDci> dci = RandomUlDci(stage, c, bwp, purpose)) {
      dci->set_harq_process(bwp.configured_grants_size() == 1 ? 0 : index);
      if (dice.Percent(50)) dci->set_cg_index(index);
      if (purpose == v1::DCI_PURPOSE_CG_ACTIVATION) activated = LastSlot(stage.config, bwp, *dci);
      TryToAdd(stage.config, bwp, *dci, trace);
    }
  }
  const Numerology uplink = stage.config.Uplink(c);
  for (int count = dice.Between(1, 2); count > 0; --count) {
    const Slot slot = SlotNearTarget(stage, c);
    if (slot <= activated || !StaysOn(stage.config, c, bwp, true, SlotSpan(uplink, slot))) continue;
    const int start = dice.Between(0, uplink.symbols - 1);
    v1::CgPusch& pusch = *trace.add_cg_puschs();
    pusch.set_cell(c);
    pusch.set_cg_index(index);
    pusch.set_slot(slot);
    pusch.set_start(start);
    pusch.set_length(dice.Between(1, uplink.symbols - start));
  }
}

}  // namespace harq::reference
