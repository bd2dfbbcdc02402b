#include "tests/reference/random/scenario.h"

#include <algorithm>
#include <map>

#include "tests/reference/random/parts.h"

namespace harq::reference {
namespace {

bool IsDormant(const v1::Cell& cell, const v1::Bwp& bwp) {
  return cell.has_dormant_bwp_id() && cell.dormant_bwp_id() == bwp.id();
}

// Some way after `slot`, and mostly where the primary cell can transmit.
std::vector<Slot> RandomTargets(Dice& dice, const Config& config, Slot slot, int count) {
  const Numerology pucch = config.Pucch();
  std::vector<Slot> targets;
  for (; count > 0; --count) {
    slot += dice.Between(1, 5);
    for (int tries = dice.Percent(85) ? 40 : 0; tries > 0; --tries, ++slot) {
      if (!IsAllDownlink(config.cell(config.primary()), pucch, slot, {0, pucch.symbols})) break;
    }
    targets.push_back(slot);
  }
  return targets;
}

void AddSwitches(Stage& stage, uint32_t c, v1::Trace& trace) {
  Dice& dice = stage.dice;
  const Config& config = stage.config;
  Slot slot = SlotAt(config.Downlink(c), SlotStart(config.Pucch().mu, stage.targets.front()));
  slot = std::max<Slot>(slot - dice.Between(0, 10), 0);
  for (int count = dice.Between(1, 2); count > 0; --count, slot += dice.Between(1, 6)) {
    v1::BwpSwitch& change = *trace.add_bwp_switches();
    change.set_cell(c);
    change.set_slot(slot);
    change.set_bwp_id(dice.Among(config.cell(c).bwps()).id());
    if (!config.cell(c).has_tdd()) {
      change.set_link(dice.OneOf({v1::LINK_UNSPECIFIED, v1::LINK_DOWNLINK, v1::LINK_UPLINK}));
    }
  }
}

// The fallback formats have no BWP indicator, and a missed change is not modelled.
template <typename Dci>
void AddIndicator(std::optional<Dci> dci, const v1::Bwp& bwp,
                  google::protobuf::RepeatedPtrField<Dci>& list) {
  if (!dci || dci->format() == v1::DCI_FORMAT_1_0 || dci->format() == v1::DCI_FORMAT_0_0) return;
  if (dci->format() == v1::DCI_FORMAT_1_3) return;
  dci->set_bwp_id(bwp.id());
  dci->set_missed(false);
  *list.Add() = *dci;
}

void AddBwpChange(Stage& stage, uint32_t c, v1::Trace& trace) {
  const v1::Cell& cell = stage.config.cell(c);
  const v1::Bwp& bwp = stage.dice.Among(cell.bwps());
  if (IsDormant(cell, bwp) || IsDormant(cell, stage.config.DlBwp(c, 0)) || stage.dice.Percent(50)) {
    AddSwitches(stage, c, trace);
  } else if (stage.dice.Percent(65)) {
    AddIndicator(RandomDlDci(stage, c, bwp, v1::DCI_PURPOSE_UNSPECIFIED), bwp,
                 *trace.mutable_dl_dcis());
  } else {
    AddIndicator(RandomUlDci(stage, c, bwp, v1::DCI_PURPOSE_UNSPECIFIED), bwp,
                 *trace.mutable_ul_dcis());
  }
}

v1::Trace RandomEvents(Stage& stage) {
  Dice& dice = stage.dice;
  const v1::RrcContext& rrc = stage.config.rrc();
  v1::Trace trace;
  stage.missed_percent = dice.OneOf({0, 10, 25, 50});
  stage.wrong_percent = dice.OneOf({0, 0, 0, 25});
  for (const auto& [c, cell] : stage.config.cells()) {
    if (cell->bwps_size() > 1 && !cell->deactivated() && dice.Percent(50))
      AddBwpChange(stage, c, trace);
  }
  stage.config = Config(rrc, trace);
  for (const auto& [c, cell] : stage.config.cells()) {
    if (!cell->deactivated() && dice.Percent(70)) AddSps(stage, c, trace);
  }
  for (int count = dice.OneOf({0, 1, 1, 2, 4, 6, 10, 16}); count > 0; --count)
    AddDlDci(stage, trace);
  for (int count = dice.OneOf({0, 0, 1, 1, 2, 3}); count > 0; --count) AddUlDci(stage, trace);
  if (dice.Percent(50)) AddConfiguredGrant(stage, trace);
  return trace;
}

// Near slot 0, across the SFN wrap or anywhere.
v1::Trace RandomTrace(Dice& dice, const v1::RrcContext& rrc) {
  Stage stage = {dice, Config(rrc, {}), {}};
  const int anywhere = dice.Between(0, 1000000);
  const Slot slot = dice.OneOf({4, 10240 << stage.config.Pucch().mu, anywhere, anywhere});
  stage.targets = RandomTargets(dice, stage.config, slot, dice.OneOf({1, 1, 2, 3}));
  return RandomEvents(stage);
}

// Several reports, since most features tie one to another.
v1::Trace RandomFeatureTrace(Dice& dice, const v1::RrcContext& rrc, int start_ms) {
  for (;;) {
    Stage stage = {dice, Config(rrc, {}), {}};
    const Slot slot = Slot{start_ms} << stage.config.Pucch().mu;
    stage.targets = RandomTargets(dice, stage.config, slot, dice.Between(1, 4));
    stage.subslots = {dice.Between(0, 6), dice.Between(0, 6)};
    v1::Trace trace = RandomEvents(stage);
    for (int count = dice.Between(0, 6); count > 0; --count) AddDlDci(stage, trace);
    AddFeatureFields(stage, trace);
    if (IsDefined(rrc, trace) && FeaturesAreDefined(rrc, trace)) return trace;
  }
}

// Gives the cells every other index from `first`, in the order that they have.
void Renumber(uint32_t first, v1::RrcContext& rrc) {
  std::map<uint32_t, v1::Cell*> cells;
  for (v1::Cell& cell : *rrc.mutable_cells()) cells[cell.index()] = &cell;
  for (const auto& [c, cell] : cells) {
    cell->set_index(first);
    first += 2;
  }
}

}  // namespace

uint32_t RandomCell(Stage& stage) {
  for (;;) {
    const auto& [c, cell] = stage.dice.Among(stage.config.cells());
    if (!cell->deactivated()) return c;
  }
}

bool StaysOn(const Config& config, uint32_t c, const v1::Bwp& bwp, bool uplink, Span span) {
  const v1::Bwp& downlink = config.DlBwp(c, span.begin);
  if (IsDormant(config.cell(c), downlink)) return false;
  if (&bwp != (uplink ? &config.UlBwp(c, span.begin) : &downlink)) return false;
  return std::none_of(
      config.changes().begin(), config.changes().end(), [&](const BwpChange& change) {
        return change.cell == c && span.begin < change.time && change.time < span.end;
      });
}

v1::EvaluateRequest RandomScenario(uint64_t seed) {
  Dice dice(seed);
  v1::EvaluateRequest request;
  *request.mutable_rrc() = RandomContext(dice);
  do {
    *request.mutable_trace() = RandomTrace(dice, request.rrc());
  } while (!IsDefined(request.rrc(), request.trace()));
  return request;
}

v1::EvaluateRequest RandomFeatureScenario(uint64_t seed) {
  Dice dice(seed);
  const int start_ms = dice.OneOf({200, 10240, 15001});
  const bool two_groups = dice.Percent(10);
  v1::EvaluateRequest request;
  v1::RrcContext& rrc = *request.mutable_rrc();
  rrc = RandomContext(dice);
  if (two_groups) Renumber(0, rrc);
  AddFeatures(dice, rrc);
  *request.mutable_trace() = RandomFeatureTrace(dice, rrc, start_ms);
  if (!two_groups) return request;

  v1::RrcContext& secondary = *rrc.mutable_secondary_group();
  secondary = RandomContext(dice);
  Renumber(1, secondary);
  AddFeatures(dice, secondary);
  v1::Trace& trace = *request.mutable_trace();
  trace.MergeFrom(RandomFeatureTrace(dice, secondary, start_ms));
  dice.Shuffle(*trace.mutable_dl_dcis());
  dice.Shuffle(*trace.mutable_ul_dcis());
  return request;
}

}  // namespace harq::reference
