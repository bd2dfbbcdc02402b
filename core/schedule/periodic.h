// What becomes of each SPS PDSCH and configured-grant PUSCH, as the UE and as the gNB see it.
#ifndef CORE_SCHEDULE_PERIODIC_H_
#define CORE_SCHEDULE_PERIODIC_H_

#include "absl/status/status.h"
#include "core/schedule/schedule.h"

namespace harq {

// Sets `fates` and `activation` on the periodic events, and gives each SPS release the row of the
// PDSCHs that it releases.
absl::Status ResolvePeriodicEvents(Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_PERIODIC_H_
