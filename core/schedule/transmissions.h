// Everything that one direction has on the air, slot by slot.
#ifndef CORE_SCHEDULE_TRANSMISSIONS_H_
#define CORE_SCHEDULE_TRANSMISSIONS_H_

#include <algorithm>
#include <numeric>
#include <tuple>
#include <vector>

#include "core/schedule/events.h"

namespace harq {

// Sorts by `run_of`, which is below 64, and keeps the order within each run.
template <typename Item, typename RunOf>
void GroupInRuns(std::vector<Item>& items, RunOf run_of) {
  const auto in_earlier_run = [&](const Item& a, const Item& b) { return run_of(a) < run_of(b); };
  if (std::is_sorted(items.begin(), items.end(), in_earlier_run)) return;
  std::array<size_t, 65> next{};
  for (const Item& item : items) ++next[run_of(item) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Item& item : std::vector<Item>(items)) items[next[run_of(item)]++] = item;
}

// Then by `less`. A trace in time order has each run sorted already, and then this takes linear
// time.
template <typename Item, typename RunOf, typename Less>
void SortInRuns(std::vector<Item>& items, RunOf run_of, Less less) {
  const auto comes_first = [&](const Item& a, const Item& b) {
    return run_of(a) != run_of(b) ? run_of(a) < run_of(b) : less(a, b);
  };
  if (std::is_sorted(items.begin(), items.end(), comes_first)) return;
  GroupInRuns(items, run_of);
  for (auto first = items.begin(); first != items.end();) {
    const auto end = std::partition_point(
        first, items.end(), [&](const Item& it) { return run_of(it) == run_of(*first); });
    if (!std::is_sorted(first, end, less)) std::sort(first, end, less);
    first = end;
  }
}

// By cell and slot. Within a slot, what a DCI schedules comes first, in time order, and then the
// configured transmissions by index.
inline void SortTransmissions(std::vector<Transmission>& transmissions) {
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
}

// Those that `wanted` accepts, in that order.
template <typename Events, typename Wanted>
std::vector<Transmission> ListTransmissions(const Events& events, Wanted wanted) {
  std::vector<Transmission> transmissions;
  transmissions.reserve(events.size());
  for (const Event& event : events) {
    ForEachTransmission(event, [&](const Transmission& it) {
      if (wanted(it)) transmissions.push_back(it);
    });
  }
  SortTransmissions(transmissions);
  return transmissions;
}

template <typename Events>
std::vector<Transmission> ListTransmissions(const Events& events) {
  return ListTransmissions(events, [](const Transmission&) { return true; });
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
