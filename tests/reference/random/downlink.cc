// Random DL DCIs and SPS PDSCHs.
#include <algorithm>
#include <cmath>
#include <set>

#include "tests/reference/random/parts.h"
#include "tests/reference/schedule.h"
#include "tests/reference/tables.h"

namespace harq::reference {
namespace {

Reception Resolved(const Config& config, const v1::DlDci& dci, const v1::Bwp& bwp) {
  v1::Trace trace;
  *trace.add_dl_dcis() = dci;
  trace.mutable_dl_dcis(0)->set_bwp_id(bwp.id());
  trace.mutable_dl_dcis(0)->set_k1(0);  // Only the PDSCHs are wanted.
  return ResolveReceptions(config, trace, View::kGnb).front();
}

// From the PDCCH's slot to the end of the last PDSCH's.
Span Extent(const Config& config, const Reception& r) {
  const Numerology downlink = config.Downlink(r.cell);
  const Slot last = r.pdschs.empty() ? r.pdcch_slot : r.pdschs.back().last_slot();
  const Slot occasion = SlotAt(downlink, *r.occasion);
  return {SlotStart(downlink, std::min(r.pdcch_slot, occasion)),
          SlotStart(downlink, std::max(last, occasion) + 1)};
}

bool IsRequest(v1::DciPurpose purpose) {
  return purpose == v1::DCI_PURPOSE_ONE_SHOT_REQUEST ||
         purpose == v1::DCI_PURPOSE_CODEBOOK_RETRANSMISSION;
}

std::vector<v1::DciFormat> FormatsFor(const v1::Cell& cell, const v1::Bwp& bwp,
                                      v1::DciPurpose purpose) {
  std::vector<v1::DciFormat> formats = {v1::DCI_FORMAT_1_1, v1::DCI_FORMAT_1_1};
  if (purpose != v1::DCI_PURPOSE_SCELL_DORMANCY) {
    formats.push_back(v1::DCI_FORMAT_1_2);
    const bool has_fallback = purpose != v1::DCI_PURPOSE_TCI_UPDATE && !IsRequest(purpose);
    if (has_fallback && !cell.has_scheduling_cell()) formats.push_back(v1::DCI_FORMAT_1_0);
  }
  if (purpose == v1::DCI_PURPOSE_UNSPECIFIED) formats.insert(formats.end(), 4, v1::DCI_FORMAT_1_3);
  std::erase_if(formats, [&](v1::DciFormat format) { return !Monitors(bwp, format); });
  return formats;
}

void Roll(Dice& dice, int count, google::protobuf::RepeatedField<bool>& outcomes) {
  for (int i = 0; i < count; ++i) outcomes.Add(dice.Percent(75));
}

void AddCbgOutcomes(Dice& dice, int max_cbgs, google::protobuf::RepeatedField<bool>& tb_ok,
                    google::protobuf::RepeatedField<bool>& cbg_ok) {
  if (tb_ok.empty() || dice.Percent(30)) return;
  Roll(dice, dice.Between(1, max_cbgs), cbg_ok);
  if (std::find(cbg_ok.begin(), cbg_ok.end(), false) != cbg_ok.end()) tb_ok.Set(0, false);
}

void AddOutcomes(Dice& dice, int max_cbgs, const v1::Bwp& bwp, int pdschs, v1::DlDci& dci) {
  if (dice.Percent(80)) Roll(dice, pdschs, *dci.mutable_tb1_ok());
  const bool one_block = FormatOf(dci) == v1::DCI_FORMAT_1_0 || FormatOf(dci) == v1::DCI_FORMAT_1_2;
  if (one_block || dci.purpose() == v1::DCI_PURPOSE_SPS_ACTIVATION) return;
  const bool dynamic = dci.purpose() == v1::DCI_PURPOSE_UNSPECIFIED;
  if (dynamic && bwp.max_codewords() == 2 && dice.Percent(65)) {
    Roll(dice, pdschs, *dci.mutable_tb2_ok());
  }
  if (max_cbgs == 0) return;
  AddCbgOutcomes(dice, max_cbgs, *dci.mutable_tb1_ok(), *dci.mutable_tb1_cbg_ok());
  AddCbgOutcomes(dice, max_cbgs, *dci.mutable_tb2_ok(), *dci.mutable_tb2_cbg_ok());
  if (dice.Percent(15)) dci.set_cbgs_sent(1);
}

void AddWrongDai(Stage& stage, const v1::Bwp& bwp, const Reception& r, v1::DlDci& dci) {
  const bool fallback = FormatOf(dci) == v1::DCI_FORMAT_1_0;
  if (!r.counted() || (stage.config.Of(r.priority).type1() && !fallback)) return;
  if (stage.dice.Percent(stage.wrong_percent)) {
    dci.set_counter_dai(stage.dice.Between(0, bwp.dai_bits_dci_1_2() == 1 ? 1 : 3));
  }
  if (!fallback && stage.config.cells().size() > 1 && stage.dice.Percent(stage.wrong_percent)) {
    dci.set_total_dai(stage.dice.Between(0, 3));
  }
}

// Moves `dci` so that its feedback comes as near to `target` as the numerologies allow.
bool Aim(Stage& stage, const Config& config, const v1::Bwp& bwp, Slot target, v1::DlDci& dci) {
  std::vector<int> list = config.K1List(FormatOf(dci), config.UlSpan(target).begin);
  std::erase(list, -1);
  const int k1 = stage.dice.Percent(stage.wrong_percent / 2) ? stage.dice.Between(0, 12)
                                                             : stage.dice.Among(list);
  dci.set_k1(k1);
  dci.set_slot(0);
  const Numerology downlink = config.Downlink(dci.cell());
  const Span from = config.UlSpan(target - k1 - config.KOffset(config.Pucch()));
  const Slot n_D = SlotAt(
      downlink, from.begin + stage.dice.Between(0, static_cast<int>(from.end - from.begin - 1)));
  const Slot ahead = n_D + 1 - SlotAt(downlink, Extent(config, Resolved(config, dci, bwp)).end);
  const Slot slot = SlotAt(config.Pdcch(dci).mu, SlotStart(downlink.mu, ahead));
  if (slot < 0) return false;
  dci.set_slot(slot);
  if (!config.has_subslots() && dci.co_scheduled().empty()) return true;
  // The row fixes where the reception ends, so only another K1 can make up the difference.
  const Slot exact = target - Resolved(config, dci, bwp).feedback_slot;
  if (Contains(list, exact)) dci.set_k1(static_cast<int>(exact));
  return true;
}

bool SharesSlotsWithPdcch(const Config& config, uint32_t c) {
  const Numerology pdcch = config.Downlink(config.SchedulingCell(c, v1::DCI_FORMAT_1_1));
  const Numerology own = config.Downlink(c);
  return pdcch.mu == own.mu && pdcch.symbols == own.symbols && pdcch.offset == own.offset;
}

// Picks the further cells of a DCI 1_3. False if no combination starts with its cell.
bool CoSchedule(Stage& stage, v1::DlDci& dci) {
  Dice& dice = stage.dice;
  std::set<uint32_t> cells;
  for (const v1::CellSet& set : stage.config.rrc().cell_sets()) {
    if (!Contains(set.cells(), dci.cell())) continue;
    for (const uint32_t c : set.cells()) {
      if (c == dci.cell() || (c > dci.cell() && dice.Percent(75))) cells.insert(c);
    }
    if (set.combinations().empty()) continue;
    const auto& combination = dice.Among(set.combinations()).cells();
    cells = {combination.begin(), combination.end()};
  }
  if (*cells.begin() != dci.cell()) return false;
  cells.erase(cells.begin());
  for (const uint32_t c : cells) {
    const v1::Cell& cell = stage.config.cell(c);
    const v1::Bwp& bwp = stage.config.DlBwp(c, 0);  // The cells of a set have one BWP.
    v1::CoScheduledPdsch& pdsch = *dci.add_co_scheduled();
    pdsch.set_cell(c);
    pdsch.set_tdra_row(dice.IndexIn(PdschTable(cell, bwp, v1::DCI_FORMAT_1_3, false)));
    pdsch.set_harq_process(dice.Between(0, Or(cell.dl_harq_processes(), 8) - 1));
    Roll(dice, dice.Between(0, 1), *pdsch.mutable_tb1_ok());
    if (bwp.max_codewords() == 2) Roll(dice, dice.Between(0, 1), *pdsch.mutable_tb2_ok());
  }
  dice.Shuffle(*dci.mutable_co_scheduled());
  return true;
}

std::optional<v1::DlDci> DciOfPriority(Stage& stage, uint32_t c, const v1::Bwp& bwp,
                                       v1::DciPurpose purpose, uint32_t priority) {
  Dice& dice = stage.dice;
  const Config config = stage.config.Of(static_cast<int>(priority));
  const v1::Cell& cell = config.cell(c);
  std::vector<v1::DciFormat> formats = FormatsFor(cell, bwp, purpose);
  const bool about_sps =
      purpose == v1::DCI_PURPOSE_SPS_ACTIVATION || purpose == v1::DCI_PURPOSE_SPS_RELEASE;
  if (priority == 1 && !about_sps) std::erase(formats, v1::DCI_FORMAT_1_0);
  if (formats.empty()) return std::nullopt;
  const v1::DciFormat format = dice.Among(formats);

  v1::DlDci dci;
  dci.set_cell(c);
  dci.set_purpose(purpose);
  if (!about_sps) dci.set_priority(priority);
  if (!bwp.coreset_pools().empty()) dci.set_coreset_pool(dice.Among(bwp.coreset_pools()));
  if (format != v1::DCI_FORMAT_1_1 || dice.Percent(50)) dci.set_format(format);
  dci.set_coreset0(format == v1::DCI_FORMAT_1_0 && bwp.monitors_coreset0() && dice.Percent(50));
  dci.set_symbol(dice.OneOf({0, 0, 0, 0, 2, 7}));
  dci.set_harq_process(dice.Between(0, Or(cell.dl_harq_processes(), 8) - 1));
  dci.set_missed(dice.Percent(stage.missed_percent));
  const Table table = PdschTable(cell, bwp, format, dci.coreset0());
  dci.set_tdra_row(dice.IndexIn(table));
  const int pdschs = static_cast<int>(table[dci.tdra_row()].size());
  if (pdschs > 1 && purpose != v1::DCI_PURPOSE_UNSPECIFIED) return std::nullopt;
  if (format == v1::DCI_FORMAT_1_3 && !CoSchedule(stage, dci)) return std::nullopt;
  Slot target = dice.Among(stage.targets) * config.UlSlotsPerSlot();
  if (config.has_subslots()) target += dice.Among(stage.subslots) % config.UlSlotsPerSlot();
  if (!Aim(stage, config, bwp, target, dci)) return std::nullopt;
  const Reception r = Resolved(config, dci, bwp);
  const bool any_type1 = stage.config.type1() || stage.config.Of(1).type1();
  if (r.pdschs.empty() && any_type1 && !SharesSlotsWithPdcch(config, c)) return std::nullopt;
  if (!r.pdschs.empty()) AddOutcomes(dice, config.MaxCbgs(cell), bwp, pdschs, dci);
  if (r.priority == config.priority()) AddWrongDai(stage, bwp, r, dci);
  return dci;
}

void UseTimingIndicator(const Config& config, v1::DlDci& dci) {
  const std::vector<int> list = config.K1List(FormatOf(dci), config.Occasion(dci));
  const auto found = std::find(list.begin(), list.end(), dci.k1());
  if (found != list.end()) dci.set_timing_indicator(found - list.begin());
}

// Two DCIs that the counting order cannot tell apart would be told apart by the request's order.
bool Ties(const Config& config, const v1::Trace& trace, const Reception& added) {
  return std::any_of(trace.dl_dcis().begin(), trace.dl_dcis().end(), [&](const v1::DlDci& dci) {
    if (dci.cell() != added.cell || config.Occasion(dci) != added.occasion) return false;
    const v1::Bwp& bwp = dci.has_bwp_id() ? config.Bwp(dci.cell(), dci.bwp_id())
                                          : config.DlBwp(dci.cell(), config.Occasion(dci));
    const Reception r = Resolved(config, dci, bwp);
    return !CountedBefore(r, added) && !CountedBefore(added, r);
  });
}

bool TryToAdd(Stage& stage, const v1::Bwp& bwp, v1::DlDci dci, v1::Trace& trace) {
  const Config& config = stage.config;
  const Reception r = Resolved(config, dci, bwp);
  if (!StaysOn(config, dci.cell(), bwp, false, Extent(config, r)) || Ties(config, trace, r)) {
    return false;
  }
  if (stage.dice.Percent(30)) UseTimingIndicator(config.Of(r.priority), dci);
  const bool has_indicator =
      FormatOf(dci) != v1::DCI_FORMAT_1_0 && FormatOf(dci) != v1::DCI_FORMAT_1_3;
  if (has_indicator && config.changes().empty() && stage.dice.Percent(5)) dci.set_bwp_id(bwp.id());
  *trace.add_dl_dcis() = dci;
  return true;
}

const v1::Bwp& BwpNearTargets(Stage& stage, uint32_t c) {
  const Slot target = stage.dice.Among(stage.targets);
  const Slot slot = target - stage.dice.Between(0, 12);
  return stage.config.DlBwp(c, SlotStart(stage.config.Pucch().mu, slot));
}

void NameSps(Stage& stage, const v1::Bwp& bwp, uint32_t index, v1::DlDci& dci) {
  dci.set_harq_process(bwp.sps_size() == 1 ? 0 : index);
  if (stage.dice.Percent(50)) dci.add_sps_indexes(index);
}

void AddRelease(Stage& stage, const v1::Bwp& bwp, const v1::SpsConfig& sps,
                const v1::DlDci& activation, Slot slot, v1::Trace& trace) {
  std::optional<v1::DlDci> release =
      DciOfPriority(stage, activation.cell(), bwp, v1::DCI_PURPOSE_SPS_RELEASE, sps.priority());
  if (!release) return;
  const uint32_t index = sps.index();
  release->set_coreset_pool(activation.coreset_pool());
  release->set_slot(slot);
  release->set_symbol(0);
  if (stage.dice.Percent(60)) release->set_k1(activation.k1());
  NameSps(stage, bwp, index, *release);
  const v1::SpsConfig& other = stage.dice.Among(bwp.sps());
  if (other.index() != index && other.priority() == sps.priority() &&
      !release->sps_indexes().empty()) {
    release->add_sps_indexes(other.index());
  }
  TryToAdd(stage, bwp, *release, trace);
}

// An activation, which may lie before the trace, its PDSCHs, and perhaps a release among them.
void AddSpsRun(Stage& stage, uint32_t c, const v1::Bwp& bwp, const v1::SpsConfig& sps,
               v1::Trace& trace) {
  Dice& dice = stage.dice;
  std::optional<v1::DlDci> dci =
      DciOfPriority(stage, c, bwp, v1::DCI_PURPOSE_SPS_ACTIVATION, sps.priority());
  if (!dci) return;
  NameSps(stage, bwp, sps.index(), *dci);
  const Numerology downlink = stage.config.Downlink(c);
  const int repetitions = Resolved(stage.config, *dci, bwp).pdschs.front().repetitions;
  const Slot period =
      std::max<Slot>(std::llround(sps.period_ms() * (1 << downlink.mu)), repetitions);
  const Slot lead = period * dice.Between(0, 2);
  if (dci->slot() >= lead) dci->set_slot(dci->slot() - lead);
  Slot slot = Resolved(stage.config, *dci, bwp).pdschs.front().slot;
  if (dice.Percent(40) && TryToAdd(stage, bwp, *dci, trace)) slot += period;
  const Slot first = slot;
  for (int count = dice.Between(0, 4); count > 0; --count, slot += period) {
    const Span extent = {SlotStart(downlink, slot), SlotStart(downlink, slot + repetitions)};
    if (!StaysOn(stage.config, c, bwp, false, extent)) break;
    v1::SpsPdsch& pdsch = *trace.add_sps_pdschs();
    pdsch.set_cell(c);
    pdsch.set_sps_index(sps.index());
    pdsch.set_slot(slot);
    pdsch.set_tdra_row(dci->tdra_row());
    pdsch.set_k1(dci->k1());
    pdsch.set_format(dci->format());
    pdsch.set_coreset0(dci->coreset0());
    pdsch.set_coreset_pool(dci->coreset_pool());
    Roll(dice, dice.Between(0, 1), *pdsch.mutable_tb1_ok());
  }
  if (SharesSlotsWithPdcch(stage.config, c) && dice.Percent(35)) {
    AddRelease(stage, bwp, sps, *dci, first + dice.Between(0, static_cast<int>(slot - first)),
               trace);
  }
}

}  // namespace

std::optional<v1::DlDci> RandomDlDci(Stage& stage, uint32_t c, const v1::Bwp& bwp,
                                     v1::DciPurpose purpose) {
  const bool high = stage.config.rrc().has_high_priority() && stage.dice.Percent(45);
  return DciOfPriority(stage, c, bwp, purpose, high ? 1 : 0);
}

void AddDlDci(Stage& stage, v1::Trace& trace) {
  Dice& dice = stage.dice;
  const uint32_t c = RandomCell(stage);
  const v1::Bwp& bwp = BwpNearTargets(stage, c);
  v1::DciPurpose purpose = v1::DCI_PURPOSE_UNSPECIFIED;
  if (dice.Percent(5)) purpose = v1::DCI_PURPOSE_TCI_UPDATE;
  if (!bwp.sps().empty() && dice.Percent(5)) purpose = v1::DCI_PURPOSE_SPS_RETRANSMISSION;
  if (c == stage.config.primary() && stage.config.cells().size() > 1 && dice.Percent(8)) {
    purpose = v1::DCI_PURPOSE_SCELL_DORMANCY;
  }
  const v1::RrcContext& rrc = stage.config.rrc();
  if (rrc.has_one_shot_feedback() && dice.Percent(10)) purpose = v1::DCI_PURPOSE_ONE_SHOT_REQUEST;
  if (rrc.codebook_retransmission() && dice.Percent(20)) {
    purpose = v1::DCI_PURPOSE_CODEBOOK_RETRANSMISSION;
  }
  if (const auto dci = RandomDlDci(stage, c, bwp, purpose)) TryToAdd(stage, bwp, *dci, trace);
}

void AddSps(Stage& stage, uint32_t c, v1::Trace& trace) {
  const v1::Bwp& bwp = BwpNearTargets(stage, c);
  for (const v1::SpsConfig& sps : bwp.sps()) AddSpsRun(stage, c, bwp, sps, trace);
}

}  // namespace harq::reference
