// The PDSCHs of each HARQ process, which a Type-3 codebook is read from.
#ifndef CORE_SCHEDULE_PROCESS_USES_H_
#define CORE_SCHEDULE_PROCESS_USES_H_

#include "absl/status/status.h"
#include "core/schedule/schedule.h"

namespace harq {

// Fills schedule.process_uses, if the trace has a one-shot request.
absl::Status ListProcessUses(Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_PROCESS_USES_H_
