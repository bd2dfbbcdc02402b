// What tells one report from another, and where in time it lies.
#ifndef CORE_SCHEDULE_REPORT_ID_H_
#define CORE_SCHEDULE_REPORT_ID_H_

#include <cstdint>

#include "core/config/context.h"

namespace harq {

// The slot of HARQ-ACK that has not been given one: later than any.
inline constexpr Slot kNoSlot = Slot{1} << 40;

struct ReportId {
  Slot slot = 0;
  uint8_t priority = 0;
  uint8_t pool = 0;  // 0 unless feedback is separate
  uint8_t subslot = 0;

  // Sorts by slot, the higher priority first, then by pool and sub-slot.
  int64_t key() const { return slot * 32 + (priority == 0 ? 16 : 0) + pool * int64_t{8} + subslot; }
  bool has_slot() const { return slot != kNoSlot; }
  int lane() const { return priority * 2 + pool; }

  bool operator==(const ReportId&) const = default;
};

// K1 counts in "units": the PUCCH's slots, or its sub-slots where the priority has them.
inline int64_t UnitAt(const Context& context, int priority, Tick time) {
  const Numerology& pucch = context.pucch().numerology();
  const int subslots = context.codebooks[priority].subslots;
  return subslots == 1 ? pucch.SlotAt(time) : FloorDiv(time * subslots, pucch.ticks_per_slot());
}

inline int64_t UnitOf(const Context& context, const ReportId& id) {
  return id.slot * context.codebooks[id.priority].subslots + id.subslot;
}

inline void MoveTo(const Context& context, int64_t unit, ReportId& id) {
  const int subslots = context.codebooks[id.priority].subslots;
  id.slot = subslots == 1 ? unit : FloorDiv(unit, subslots);
  id.subslot = static_cast<uint8_t>(unit - id.slot * subslots);
}

// The report of the same priority and pool as `id` in another unit.
inline ReportId MovedTo(const Context& context, ReportId id, int64_t unit) {
  MoveTo(context, unit, id);
  return id;
}

// The symbols of its slot that a report's PUCCH can lie in.
inline Symbols SymbolsOf(const Context& context, const ReportId& id) {
  const int length =
      context.pucch().numerology().symbols_per_slot() / context.codebooks[id.priority].subslots;
  return {static_cast<uint8_t>(id.subslot * length), static_cast<uint8_t>(length)};
}

inline TimeSpan WindowOf(const Context& context, const ReportId& id) {
  return context.pucch().numerology().SpanOf(id.slot, SymbolsOf(context, id));
}

inline bool IsWhollyDownlink(const Context& context, const ReportId& id) {
  return (SymbolsOf(context, id).mask() & ~context.pucch().DownlinkSymbols(id.slot)) == 0;
}

}  // namespace harq

#endif  // CORE_SCHEDULE_REPORT_ID_H_
