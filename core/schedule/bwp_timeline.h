// Which BWP of each cell is active when. TS 38.213 12.
#ifndef CORE_SCHEDULE_BWP_TIMELINE_H_
#define CORE_SCHEDULE_BWP_TIMELINE_H_

#include <vector>

#include "core/config/context.h"

namespace harq {

struct BwpChange {
  Tick start = 0;  // of the first slot on the new BWP
  const Bwp* bwp = nullptr;
  Tick trigger = -1;  // the monitoring occasion of the DCI that indicated it, if any
};

class BwpTimeline {
 public:
  // Changes of one cell and direction must be added in time order.
  void Add(const Cell& cell, bool uplink, BwpChange change);

  bool empty() const { return changes_.empty(); }

  // The last change that starts at or before `time`; null if there is none.
  const BwpChange* LastChange(const Cell& cell, bool uplink, Tick time) const {
    return changes_.empty() ? nullptr : Search(cell, uplink, time);
  }

  const Bwp& Active(const Cell& cell, bool uplink, Tick time) const {
    const BwpChange* change = LastChange(cell, uplink, time);
    return change == nullptr ? cell.first_active_bwp() : *change->bwp;
  }

 private:
  const BwpChange* Search(const Cell& cell, bool uplink, Tick time) const;

  std::vector<std::vector<BwpChange>> changes_;  // by cell and direction; empty with no change
};

}  // namespace harq

#endif  // CORE_SCHEDULE_BWP_TIMELINE_H_
