// Random TDD patterns and SS/PBCH bursts.
#include <algorithm>
#include <string>

#include "tests/reference/random/parts.h"

namespace harq::reference {
namespace {

// Periods are in eighths of a millisecond, which makes them all whole.
int RandomPeriod(Dice& dice, int mu) {
  for (;;) {
    const int eighths = dice.OneOf({4, 5, 8, 10, 16, 20, 24, 32, 40, 80});
    if ((eighths << mu) % 8 == 0 && (eighths << mu) / 8 <= 40) return eighths;
  }
}

v1::TddPattern RandomPattern(Dice& dice, int eighths, int mu) {
  const int slots = (eighths << mu) / 8;
  const int uplink = dice.Between(0, slots / 2);
  const int rest = slots - uplink;
  const int downlink = dice.Percent(60) ? rest - 1 : dice.Between(0, rest);
  v1::TddPattern pattern;
  pattern.set_period_ms(eighths / 8.0);
  pattern.set_downlink_slots(downlink);
  pattern.set_uplink_slots(uplink);
  if (downlink == rest) return pattern;
  const int downlink_symbols = dice.Between(0, 13);
  const int room = rest - downlink > 1 ? 13 : std::min(13, 14 - downlink_symbols);
  pattern.set_downlink_symbols(downlink_symbols);
  pattern.set_uplink_symbols(dice.Between(0, room));
  return pattern;
}

// A dedicated format must not turn a common symbol round.
void AddDedicatedSlots(Dice& dice, int slots, int mu, v1::Tdd& tdd) {
  v1::Cell common;
  *common.mutable_tdd() = tdd;
  for (int slot = 0; slot < slots; ++slot) {
    const int downlink = dice.Between(0, 14);
    const int uplink = dice.Percent(10) ? 14 - downlink : dice.Between(0, 14 - downlink);
    if (HasUplinkSymbol(common, {mu, 14}, slot, {0, downlink}) ||
        HasDownlinkOrSsbSymbol(common, {mu, 14}, slot, {14 - uplink, uplink})) {
      continue;
    }
    v1::TddSlot& dedicated = *tdd.add_dedicated_slots();
    dedicated.set_slot_index(slot);
    dedicated.set_downlink_symbols(downlink);
    dedicated.set_uplink_symbols(uplink);
  }
}

v1::SsbPattern RandomCase(Dice& dice, int mu) {
  if (mu <= 2) {
    return dice.OneOf({v1::SSB_PATTERN_CASE_A, v1::SSB_PATTERN_CASE_B, v1::SSB_PATTERN_CASE_C});
  }
  if (mu == 3) return dice.OneOf({v1::SSB_PATTERN_CASE_D, v1::SSB_PATTERN_CASE_E});
  return dice.OneOf({v1::SSB_PATTERN_CASE_D, v1::SSB_PATTERN_CASE_F, v1::SSB_PATTERN_CASE_G});
}

}  // namespace

v1::Tdd RandomTdd(Dice& dice, int max_mu) {
  int mu = dice.Percent(70) ? max_mu : dice.Between(std::max(0, max_mu - 2), max_mu);
  if (mu == 4) mu = 3;
  const bool two = dice.Percent(30);
  int first = 0;
  int second = 0;
  do {
    first = RandomPeriod(dice, mu);
    second = two ? RandomPeriod(dice, mu) : 0;
  } while (160 % (first + second) != 0);

  v1::Tdd tdd;
  tdd.set_reference_scs_khz(15 << mu);
  *tdd.mutable_pattern1() = RandomPattern(dice, first, mu);
  if (two) *tdd.mutable_pattern2() = RandomPattern(dice, second, mu);
  if (dice.Percent(25)) AddDedicatedSlots(dice, ((first + second) << mu) / 8, mu, tdd);
  return tdd;
}

v1::Ssb RandomSsb(Dice& dice, int mu) {
  v1::Ssb ssb;
  ssb.set_pattern(RandomCase(dice, mu));
  std::string positions(mu <= 2 ? dice.OneOf({4, 8}) : 64, '0');
  for (char& position : positions) position = dice.Percent(60) ? '1' : '0';
  ssb.set_positions_in_burst(positions);
  const int period = dice.OneOf({0, 5, 10, 20});
  ssb.set_period_ms(period);
  if (period > 5) ssb.set_offset_ms(5 * dice.Between(0, period / 5 - 1));
  return ssb;
}

}  // namespace harq::reference
