// Everything that one direction has on the air, slot by slot.
#ifndef CORE_SCHEDULE_TRANSMISSIONS_H_
#define CORE_SCHEDULE_TRANSMISSIONS_H_

#include <algorithm>
#include <numeric>
#include <tuple>
#include <vector>

#include "core/schedule/events.h"

namespace harq {

// Sorts by `run_of`, which is below 64, and then by `less`. A trace in time order has each run
// sorted already, and then this takes linear time.
template <typename Item, typename RunOf, typename Less>
void SortInRuns(std::vector<Item>& items, RunOf run_of, Less less) {
  std::array<size_t, 65> starts{};
  for (const Item& item : items) ++starts[run_of(item) + 1];
  const bool one_run = std::find(starts.begin(), starts.end(), items.size()) != starts.end();
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (!one_run) {
    std::array<size_t, 65> next = starts;
    for (const Item& item : std::vector<Item>(items)) items[next[run_of(item)]++] = item;
  }
  for (int run = 0; run < 64; ++run) {
    Item* const first = items.data() + starts[run];
    Item* const last = items.data() + starts[run + 1];
    if (!std::is_sorted(first, last, less)) std::sort(first, last, less);
  }
}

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
    return std::tuple(event.has_dci() ? 0 : event.configs, it.symbols.start, event.pdcch.start,
                      event.first_slot, it.symbols.length, event.harq_process);
  };
  SortInRuns(
      transmissions, [](const Transmission& it) { return it.cell_position; },
      [&](const Transmission& a, const Transmission& b) {
        return a.slot != b.slot ? a.slot < b.slot : key(a) < key(b);
      });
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
  return a.slot == b.slot && a.cell_position == b.cell_position;
}

}  // namespace harq

#endif  // CORE_SCHEDULE_TRANSMISSIONS_H_
