// What one direction has on the air, as the rules on overlaps and order need it.
#ifndef CORE_RULES_ON_AIR_H_
#define CORE_RULES_ON_AIR_H_

#include <vector>

#include "core/schedule/schedule.h"

namespace harq {

// A valid PDSCH or PUSCH over all its repetitions, or all of those of one DCI. It repeats what the
// sweeps need of its event: they go cell by cell, so in a long trace each event would miss the
// cache.
struct Use {
  const Event* event;
  TimeSpan span;
  Tick pdcch_end;
  ReportId report;  // of a PDSCH that is answered
  uint8_t process;
  uint8_t track;  // the cell's position x 2 + the CORESET pool: order is kept within a track
  bool has_dci;
  bool one_of_several;  // of its DCI
  bool feedback_disabled;
};

struct OnAir {
  std::vector<Transmission> transmissions;  // as SortTransmissions leaves them
  std::vector<Use> uses;                    // by track, and then in the order of the events
};

OnAir ListDownlink(const Schedule& schedule);
OnAir ListUplink(const Schedule& schedule);

}  // namespace harq

#endif  // CORE_RULES_ON_AIR_H_
