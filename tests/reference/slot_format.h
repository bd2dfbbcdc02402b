// Time across numerologies, and the direction of each symbol (TS 38.213 4.1, 11.1).
#ifndef TESTS_REFERENCE_SLOT_FORMAT_H_
#define TESTS_REFERENCE_SLOT_FORMAT_H_

#include <cstdint>

#include "harq/v1/rrc.pb.h"

namespace harq::reference {

using Slot = int64_t;  // Negative where K1 reaches back past slot 0.
using Time = int64_t;  // Ticks, in which every symbol of either cyclic prefix is whole.

struct Numerology {
  int mu = 0;
  int symbols = 14;
  Time offset = 0;  // The start of slot 0, which ca-SlotOffset moves.
};

// Symbols S to S + L - 1 of a slot.
struct Sliv {
  int S = 0;
  int L = 0;

  bool operator==(const Sliv&) const = default;
};

// From `begin` up to, and not including, `end`.
struct Span {
  Time begin = 0;
  Time end = 0;
};

// Both round towards minus infinity.
int64_t FloorDiv(int64_t a, int64_t b);
int64_t Mod(int64_t a, int64_t b);

int Mu(uint32_t scs_khz);
Time SlotStart(int mu, Slot slot);
Slot SlotAt(int mu, Time time);
Time SlotStart(Numerology numerology, Slot slot);
Slot SlotAt(Numerology numerology, Time time);
Span SlotSpan(Numerology numerology, Slot slot);
Time SymbolStart(Numerology numerology, Slot slot, int symbol);
Span SlotSpan(int mu, Slot slot);
Span SymbolSpan(Numerology numerology, Slot slot, Sliv sliv);
bool Overlap(Span a, Span b);
bool Covers(Span outer, Span inner);

// The slot's number counted from the latest SFN 0.
Slot SinceSfnWrap(int mu, Slot slot);

// All three are false on an FDD cell.
bool HasUplinkSymbol(const v1::Cell& cell, Numerology numerology, Slot slot, Sliv sliv);
bool HasDownlinkOrSsbSymbol(const v1::Cell& cell, Numerology numerology, Slot slot, Sliv sliv);
bool IsAllDownlink(const v1::Cell& cell, Numerology numerology, Slot slot, Sliv sliv);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_SLOT_FORMAT_H_
