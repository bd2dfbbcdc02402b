// Which symbols of a slot are downlink, uplink or taken by SS/PBCH blocks.
#ifndef CORE_CONFIG_SLOT_GRID_H_
#define CORE_CONFIG_SLOT_GRID_H_

#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/numeric/int128.h"
#include "absl/types/span.h"
#include "core/config/numerology.h"

namespace harq {

// A slot of the TDD reference spacing. TS 38.213 11.1 only ever gives leading downlink and
// trailing uplink symbols.
struct ReferenceSlot {
  int downlink_symbols = 0;
  int uplink_symbols = 0;
};

struct TddPeriod {
  Numerology reference;
  absl::InlinedVector<ReferenceSlot, 20> slots;  // empty for FDD
};

// The slots of one BWP in one direction. On FDD every symbol counts as flexible.
class SlotGrid {
 public:
  SlotGrid() = default;
  SlotGrid(Numerology numerology, const TddPeriod& tdd);

  const Numerology& numerology() const { return numerology_; }
  int period_slots() const { return period_.empty() ? 1 : static_cast<int>(period_.size()); }

  SymbolMask DownlinkSymbols(Slot slot) const { return At(slot).downlink; }
  SymbolMask UplinkSymbols(Slot slot) const { return At(slot).uplink; }
  bool MeetsUplink(Slot slot, Symbols symbols) const {
    const SymbolMask uplink = UplinkSymbols(slot);
    return uplink != 0 && (uplink & symbols.mask()) != 0;
  }
  bool IsWhollyDownlink(Slot slot) const { return At(slot).downlink == numerology_.all_symbols(); }

 private:
  struct Format {
    SymbolMask downlink = 0;
    SymbolMask uplink = 0;
  };

  Format At(Slot slot) const {
    if (period_.empty()) return {};
    if (static_cast<uint64_t>(slot) >> 32 != 0) [[unlikely]]
      return period_[FloorMod(slot, period_slots())];
    // The remainder without a division: the fraction of a period, scaled back to slots.
    return period_[absl::Uint128High64(absl::uint128{periods_per_slot_ * slot} * period_.size())];
  }

  Numerology numerology_;
  uint64_t periods_per_slot_ = 0;  // in units of 2^-64, rounded up
  absl::InlinedVector<Format, 20> period_;
};

// The transmitted SS/PBCH blocks of a cell.
struct SsbBurst {
  Tick period = 0;
  std::vector<TimeSpan> blocks;  // within one period, in time order

  // `span` lies within one slot, so it never crosses the end of a period.
  bool Overlaps(TimeSpan span) const;
};

}  // namespace harq

#endif  // CORE_CONFIG_SLOT_GRID_H_
