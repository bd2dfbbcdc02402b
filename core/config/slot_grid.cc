#include "core/config/slot_grid.h"

#include <algorithm>

namespace harq {

SlotGrid::SlotGrid(Numerology numerology, const TddPeriod& tdd) : numerology_(numerology) {
  if (tdd.slots.empty()) return;
  const int slots_per_reference = 1 << (numerology.mu - tdd.reference.mu);
  const int symbols = numerology.symbols_per_slot();
  // How many whole symbols of a slot a run covers, `slots_in` slots from where the run begins.
  // Rounding down makes an extended-CP symbol on a boundary flexible (TS 38.213 11.1.1).
  const auto covered = [&](int reference_symbols, int slots_in) {
    const int normal = reference_symbols * slots_per_reference - slots_in * kNormalSymbolsPerSlot;
    return std::clamp(normal, 0, kNormalSymbolsPerSlot) * symbols / kNormalSymbolsPerSlot;
  };
  period_.reserve(tdd.slots.size() * slots_per_reference);
  for (const ReferenceSlot& slot : tdd.slots) {
    for (int part = 0; part < slots_per_reference; ++part) {
      const int downlink = covered(slot.downlink_symbols, part);
      const int uplink = covered(slot.uplink_symbols, slots_per_reference - 1 - part);
      period_.push_back({static_cast<SymbolMask>((1 << downlink) - 1),
                         static_cast<SymbolMask>(((1 << uplink) - 1) << (symbols - uplink))});
    }
  }
  periods_per_slot_ = ~uint64_t{0} / period_.size() + 1;
}

bool SsbBurst::Overlaps(TimeSpan span) const {
  if (blocks.empty()) return false;
  const Tick start = FloorMod(span.start, period);
  const auto next = std::partition_point(blocks.begin(), blocks.end(),
                                         [&](TimeSpan block) { return block.end <= start; });
  return next != blocks.end() && next->start < start + (span.end - span.start);
}

}  // namespace harq
