#include "tests/reference/slot_format.h"

#include <cmath>
#include <vector>

namespace harq::reference {
namespace {

constexpr Time kTicksPerMs = Time{84} * 64;  // 84 divides by 12 and by 14; 64 slots at 960 kHz.

enum class Direction : uint8_t { kDownlink, kFlexible, kUplink };

// Patterns and bursts count from the cell's own slot 0.
Span SpanInCell(Numerology numerology, Slot slot, Sliv sliv) {
  return SymbolSpan({numerology.mu, numerology.symbols}, slot, sliv);
}

int64_t SlotsOf(const v1::TddPattern& pattern, int mu_ref) {
  return std::llround(pattern.period_ms() * (1 << mu_ref));
}

Direction InPattern(const v1::TddPattern& pattern, int mu_ref, int64_t symbol) {
  const int64_t downlink = int64_t{14} * pattern.downlink_slots() + pattern.downlink_symbols();
  const int64_t uplink = int64_t{14} * pattern.uplink_slots() + pattern.uplink_symbols();
  if (symbol < downlink) return Direction::kDownlink;
  if (symbol >= 14 * SlotsOf(pattern, mu_ref) - uplink) return Direction::kUplink;
  return Direction::kFlexible;
}

Direction OfReferenceSymbol(const v1::Tdd& tdd, int mu_ref, int64_t symbol) {
  const int64_t first = 14 * SlotsOf(tdd.pattern1(), mu_ref);
  const int64_t second = 14 * SlotsOf(tdd.pattern2(), mu_ref);
  const int64_t i = Mod(symbol, first + second);
  const Direction common = i < first ? InPattern(tdd.pattern1(), mu_ref, i)
                                     : InPattern(tdd.pattern2(), mu_ref, i - first);
  if (common != Direction::kFlexible) return common;
  for (const v1::TddSlot& slot : tdd.dedicated_slots()) {
    if (slot.slot_index() != i / 14) continue;
    if (i % 14 < slot.downlink_symbols()) return Direction::kDownlink;
    if (i % 14 >= 14 - slot.uplink_symbols()) return Direction::kUplink;
  }
  return Direction::kFlexible;
}

// An extended-CP symbol can straddle two reference symbols; if they differ it is flexible (11.1.1).
Direction OfSymbol(const v1::Cell& cell, Numerology numerology, Slot slot, int symbol) {
  if (!cell.has_tdd()) return Direction::kFlexible;
  const int mu_ref = Mu(cell.tdd().reference_scs_khz());
  const Time ticks = SlotStart(mu_ref, 1) / 14;
  const Span span = SpanInCell(numerology, slot, {symbol, 1});
  const Direction first = OfReferenceSymbol(cell.tdd(), mu_ref, FloorDiv(span.begin, ticks));
  const Direction last = OfReferenceSymbol(cell.tdd(), mu_ref, FloorDiv(span.end - 1, ticks));
  return first == last ? first : Direction::kFlexible;
}

int CountSymbols(const v1::Cell& cell, Numerology numerology, Slot slot, Sliv sliv,
                 Direction direction) {
  int count = 0;
  for (int symbol = sliv.S; symbol < sliv.S + sliv.L; ++symbol) {
    if (OfSymbol(cell, numerology, slot, symbol) == direction) ++count;
  }
  return count;
}

// Blocks start at `first` + `stride` * n; with a `gap`, every fifth n is left out.
struct SsbCase {
  int mu;
  std::vector<int> first;
  int stride;
  bool gap;
};

SsbCase CaseOf(v1::SsbPattern pattern) {
  switch (pattern) {
    case v1::SSB_PATTERN_CASE_A: return {0, {2, 8}, 14, false};
    case v1::SSB_PATTERN_CASE_B: return {1, {4, 8, 16, 20}, 28, false};
    case v1::SSB_PATTERN_CASE_C: return {1, {2, 8}, 14, false};
    case v1::SSB_PATTERN_CASE_D: return {3, {4, 8, 16, 20}, 28, true};
    case v1::SSB_PATTERN_CASE_E: return {4, {8, 12, 16, 20, 32, 36, 40, 44}, 56, true};
    case v1::SSB_PATTERN_CASE_F: return {5, {2, 9}, 14, false};
    default: return {6, {2, 9}, 14, false};
  }
}

bool OverlapsSsb(const v1::Ssb& ssb, Span span) {
  const SsbCase blocks = CaseOf(ssb.pattern());
  const Time period = kTicksPerMs * (ssb.period_ms() == 0 ? 5 : ssb.period_ms());
  const Time burst = span.begin - Mod(span.begin - kTicksPerMs * ssb.offset_ms(), period);
  for (size_t i = 0; i < ssb.positions_in_burst().size(); ++i) {
    if (ssb.positions_in_burst()[i] != '1') continue;
    int n = static_cast<int>(i / blocks.first.size());
    if (blocks.gap) n += n / 4;
    const int symbol = blocks.first[i % blocks.first.size()] + blocks.stride * n;
    const Span block = SymbolSpan({blocks.mu, 14}, 0, {symbol, 4});
    if (Overlap(span, {burst + block.begin, burst + block.end})) return true;
  }
  return false;
}

}  // namespace

int64_t Mod(int64_t a, int64_t b) { return (a % b + b) % b; }

int64_t FloorDiv(int64_t a, int64_t b) { return (a - Mod(a, b)) / b; }

int Mu(uint32_t scs_khz) {
  int mu = 0;
  while ((15U << mu) < scs_khz) ++mu;
  return mu;
}

Time SlotStart(int mu, Slot slot) { return slot * (kTicksPerMs >> mu); }

Slot SlotAt(int mu, Time time) { return FloorDiv(time, SlotStart(mu, 1)); }

Time SlotStart(Numerology numerology, Slot slot) {
  return numerology.offset + SlotStart(numerology.mu, slot);
}

Slot SlotAt(Numerology numerology, Time time) {
  return SlotAt(numerology.mu, time - numerology.offset);
}

Span SlotSpan(Numerology numerology, Slot slot) {
  return {SlotStart(numerology, slot), SlotStart(numerology, slot + 1)};
}

Time SymbolStart(Numerology numerology, Slot slot, int symbol) {
  return SlotStart(numerology, slot) + symbol * SlotStart(numerology.mu, 1) / numerology.symbols;
}

Span SlotSpan(int mu, Slot slot) { return {SlotStart(mu, slot), SlotStart(mu, slot + 1)}; }

Span SymbolSpan(Numerology numerology, Slot slot, Sliv sliv) {
  return {SymbolStart(numerology, slot, sliv.S), SymbolStart(numerology, slot, sliv.S + sliv.L)};
}

bool Overlap(Span a, Span b) { return a.begin < b.end && b.begin < a.end; }

bool Covers(Span outer, Span inner) { return outer.begin <= inner.begin && inner.end <= outer.end; }

Slot SinceSfnWrap(int mu, Slot slot) { return Mod(slot, Slot{10240} << mu); }

bool HasUplinkSymbol(const v1::Cell& cell, Numerology numerology, Slot slot, Sliv sliv) {
  return CountSymbols(cell, numerology, slot, sliv, Direction::kUplink) > 0;
}

bool HasDownlinkOrSsbSymbol(const v1::Cell& cell, Numerology numerology, Slot slot, Sliv sliv) {
  if (CountSymbols(cell, numerology, slot, sliv, Direction::kDownlink) > 0) return true;
  return cell.has_tdd() && cell.has_ssb() &&
         OverlapsSsb(cell.ssb(), SpanInCell(numerology, slot, sliv));
}

bool IsAllDownlink(const v1::Cell& cell, Numerology numerology, Slot slot, Sliv sliv) {
  return CountSymbols(cell, numerology, slot, sliv, Direction::kDownlink) == sliv.L;
}

}  // namespace harq::reference
