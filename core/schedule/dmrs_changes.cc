#include "core/schedule/dmrs_changes.h"

#include "core/schedule/transmissions.h"

namespace harq {
namespace {

// The mapping type and the number of additional DM-RS symbols, TS 38.211 table 7.4.1.1.2-3.
std::pair<bool, int> DmrsPatternOf(const Transmission& pdsch) {
  const bool type_b = pdsch.event->row[pdsch.item].type_b;
  const int duration = type_b ? pdsch.symbols.length : pdsch.symbols.end();
  const std::array<int, 3> needed = type_b ? std::array{5, 8, 11} : std::array{8, 10, 12};
  const auto room =
      std::count_if(needed.begin(), needed.end(), [&](int it) { return duration >= it; });
  return {type_b, std::min<int>(room, pdsch.event->bwp->additional_dmrs)};
}

}  // namespace

void MarkDmrsChanges(Schedule& schedule) {
  std::vector<Transmission> pdschs = ListTransmissions(schedule.assignments);
  std::erase_if(
      pdschs, [](const Transmission& it) { return it.event->FateFor(Side::kGnb) != Fate::kKept; });
  std::stable_sort(pdschs.begin(), pdschs.end(), [](const Transmission& a, const Transmission& b) {
    return std::pair(a.event->cell, a.span().start) < std::pair(b.event->cell, b.span().start);
  });
  for (size_t i = 1; i < pdschs.size(); ++i) {
    const Transmission& before = pdschs[i - 1];
    const Transmission& pdsch = pdschs[i];
    if (before.event->cell == pdsch.event->cell && pdsch.slot <= before.slot + 1 &&
        DmrsPatternOf(before) != DmrsPatternOf(pdsch)) {
      const auto index = static_cast<const Assignment*>(pdsch.event) - schedule.assignments.data();
      schedule.assignments[index].follows_other_dmrs = true;
    }
  }
}

}  // namespace harq
