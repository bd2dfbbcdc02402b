// Everything that one direction has on the air, slot by slot.
#ifndef CORE_SCHEDULE_TRANSMISSIONS_H_
#define CORE_SCHEDULE_TRANSMISSIONS_H_

#include <algorithm>
#include <tuple>
#include <vector>

#include "core/schedule/events.h"

namespace harq {

// By cell and slot. Within a slot, what a DCI schedules comes first, in time order, and then the
// configured transmissions by index.
template <typename Events>
std::vector<Transmission> ListTransmissions(const Events& events) {
  std::vector<Transmission> transmissions;
  transmissions.reserve(events.size());
  for (const Event& event : events) {
    ForEachTransmission(event, [&](const Transmission& it) { transmissions.push_back(it); });
  }
  const auto key = [](const Transmission& it) {
    const Event& event = *it.event;
    return std::tuple(event.cell, it.slot, event.has_dci() ? 0 : event.configs, it.symbols.start,
                      event.pdcch.start, event.first_slot, it.symbols.length, event.harq_process);
  };
  std::sort(transmissions.begin(), transmissions.end(),
            [&](const Transmission& a, const Transmission& b) { return key(a) < key(b); });
  return transmissions;
}

// Calls `visit` with each run of neighbours in `items` that `together` accepts.
template <typename Item, typename Together, typename Visit>
void ForEachRun(const std::vector<Item>& items, Together together, Visit visit) {
  for (size_t first = 0, end = 0; first < items.size(); first = end) {
    while (end < items.size() && together(items[first], items[end])) ++end;
    visit(absl::MakeConstSpan(items).subspan(first, end - first));
  }
}

inline bool InSameSlot(const Transmission& a, const Transmission& b) {
  return a.slot == b.slot && a.event->cell == b.event->cell;
}

}  // namespace harq

#endif  // CORE_SCHEDULE_TRANSMISSIONS_H_
