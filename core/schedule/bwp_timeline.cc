#include "core/schedule/bwp_timeline.h"

#include <algorithm>

namespace harq {
namespace {

size_t ListOf(const Cell& cell, bool uplink) { return cell.position * 2 + (uplink ? 1 : 0); }

}  // namespace

void BwpTimeline::Add(const Cell& cell, bool uplink, BwpChange change) {
  changes_.resize(size_t{2} * kMaxCells);
  changes_[ListOf(cell, uplink)].push_back(change);
}

const BwpChange* BwpTimeline::Search(const Cell& cell, bool uplink, Tick time) const {
  const std::vector<BwpChange>& changes = changes_[ListOf(cell, uplink)];
  const auto next = std::partition_point(changes.begin(), changes.end(),
                                         [&](const BwpChange& it) { return it.start <= time; });
  return next == changes.begin() ? nullptr : &*std::prev(next);
}

}  // namespace harq
