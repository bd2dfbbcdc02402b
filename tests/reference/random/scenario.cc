#include "tests/reference/random/scenario.h"

#include <algorithm>

#include "tests/reference/random/parts.h"

namespace harq::reference {
namespace {

bool IsDormant(const v1::Cell& cell, const v1::Bwp& bwp) {
  return cell.has_dormant_bwp_id() && cell.dormant_bwp_id() == bwp.id();
}

// Near slot 0, across the SFN wrap or anywhere, and mostly where the primary cell can transmit.
std::vector<Slot> RandomTargets(Dice& dice, const Config& config) {
  const Numerology pucch = config.Pucch();
  const int anywhere = dice.Between(0, 1000000);
  Slot slot = dice.OneOf({4, 10240 << pucch.mu, anywhere, anywhere});
  std::vector<Slot> targets;
  for (int count = dice.OneOf({1, 1, 2, 3}); count > 0; --count) {
    slot += dice.Between(1, 5);
    for (int tries = dice.Percent(85) ? 40 : 0; tries > 0; --tries, ++slot) {
      if (!IsAllDownlink(config.cell(config.primary()), pucch, slot)) break;
    }
    targets.push_back(slot);
  }
  return targets;
}

void AddSwitches(Stage& stage, uint32_t c, v1::Trace& trace) {
  Dice& dice = stage.dice;
  const Config& config = stage.config;
  Slot slot = SlotAt(config.Downlink(c).mu, SlotStart(config.Pucch().mu, stage.targets.front()));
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

v1::Trace RandomTrace(Dice& dice, const v1::RrcContext& rrc) {
  v1::Trace trace;
  Stage stage = {dice, Config(rrc, trace), {}};
  stage.targets = RandomTargets(dice, stage.config);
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
  } while (!IsDefined(request));
  return request;
}

}  // namespace harq::reference
