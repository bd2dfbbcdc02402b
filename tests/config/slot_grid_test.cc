#include "core/config/slot_grid.h"

#include <gtest/gtest.h>

namespace harq {
namespace {

// The last slot of each period is uplink, and no other has uplink symbols.
TEST(SlotGrid, RepeatsItsPeriodOverAllSlots) {
  constexpr Slot kPastLast = Slot{1} << 32;
  for (const int period : {1, 2, 3, 5, 10, 64, 160, 1280}) {
    TddPeriod tdd;
    tdd.slots.resize(period);
    tdd.slots.back().uplink_symbols = 14;
    const SlotGrid grid({}, tdd);
    for (const Slot around : {Slot{0}, kPastLast / 2, kPastLast}) {
      for (Slot slot = around - 2000; slot < around + 2000; ++slot) {
        ASSERT_EQ(grid.UplinkSymbols(slot), (slot + 1) % period == 0 ? 0x3fff : 0)
            << "slot " << slot << " of period " << period;
      }
    }
  }
}

}  // namespace
}  // namespace harq
