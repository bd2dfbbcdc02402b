// Slots, symbols and one clock that all numerologies share.
#ifndef CORE_CONFIG_NUMEROLOGY_H_
#define CORE_CONFIG_NUMEROLOGY_H_

#include <cstdint>

namespace harq {

// Signed, because a Type-1 codebook looks back past slot 0.
using Slot = int64_t;

// Nominal time, for order and overlap: a 960 kHz slot has 84 ticks, which both 12 and 14 symbols
// divide. It leaves out the longer cyclic prefix; processing times count in Tc instead.
using Tick = int64_t;

// Bit i is symbol i of a slot.
using SymbolMask = uint16_t;

inline constexpr int kMaxMu = 6;
inline constexpr int kNormalSymbolsPerSlot = 14;
inline constexpr Tick kTicksPerMs = Tick{84} << kMaxMu;
inline constexpr int kMsPerSfnCycle = 10240;

// Half-open.
struct TimeSpan {
  Tick start = 0;
  Tick end = 0;

  bool Overlaps(TimeSpan other) const { return start < other.end && other.start < end; }

  bool operator==(const TimeSpan&) const = default;
};

// Consecutive symbols of one slot: S and L of TS 38.214 5.1.2.1.
struct Symbols {
  uint8_t start = 0;
  uint8_t length = 0;

  constexpr int end() const { return start + length; }
  constexpr SymbolMask mask() const {
    return static_cast<SymbolMask>(((1 << length) - 1) << start);
  }

  bool operator==(const Symbols&) const = default;
};

inline int64_t FloorDiv(int64_t value, int64_t divisor) {
  return (value < 0 ? value - divisor + 1 : value) / divisor;
}

struct Numerology {
  int mu = 0;  // 15 kHz x 2^mu
  bool extended_cp = false;
  int32_t origin = 0;  // the Tick at which slot 0 starts: ca-SlotOffset

  bool operator==(const Numerology&) const = default;

  int scs_khz() const { return 15 << mu; }
  int symbols_per_slot() const { return extended_cp ? 12 : kNormalSymbolsPerSlot; }
  SymbolMask all_symbols() const { return static_cast<SymbolMask>((1 << symbols_per_slot()) - 1); }
  bool is_480_or_960_khz() const { return mu >= 5; }
  Tick ticks_per_slot() const { return kTicksPerMs >> mu; }
  Tick ticks_per_symbol() const { return Tick{extended_cp ? 7 : 6} << (kMaxMu - mu); }
  Slot slots_per_sfn_cycle() const { return Slot{kMsPerSfnCycle} << mu; }

  Tick StartOf(Slot slot, int symbol = 0) const {
    return origin + slot * ticks_per_slot() + symbol * ticks_per_symbol();
  }
  TimeSpan SpanOf(Slot slot, Symbols symbols) const {
    return {StartOf(slot, symbols.start), StartOf(slot, symbols.end())};
  }
  Slot SlotAt(Tick time) const { return FloorDiv(time - origin, 84) >> (kMaxMu - mu); }
};

// The first and the last slot of numerology `to` that overlap a slot of numerology `from`.
inline Slot FirstOverlappingSlot(Slot slot, Numerology from, Numerology to) {
  if (from.origin != to.origin) return to.SlotAt(from.StartOf(slot));
  return to.mu >= from.mu ? slot << (to.mu - from.mu) : slot >> (from.mu - to.mu);
}
inline Slot LastOverlappingSlot(Slot slot, Numerology from, Numerology to) {
  if (from.origin != to.origin) return to.SlotAt(from.StartOf(slot + 1) - 1);
  return to.mu >= from.mu ? ((slot + 1) << (to.mu - from.mu)) - 1 : slot >> (from.mu - to.mu);
}

inline int64_t FloorMod(int64_t value, int64_t modulus) {
  const int64_t rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

}  // namespace harq

#endif  // CORE_CONFIG_NUMEROLOGY_H_
