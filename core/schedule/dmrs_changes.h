// For VARIANT_DMRS_CHANGE_TIME: finds the PDSCHs that follow one with another DM-RS pattern.
#ifndef CORE_SCHEDULE_DMRS_CHANGES_H_
#define CORE_SCHEDULE_DMRS_CHANGES_H_

#include "core/schedule/schedule.h"

namespace harq {

// Sets follows_other_dmrs where the cell's PDSCH before is in the same slot or the one before.
void MarkDmrsChanges(Schedule& schedule);

}  // namespace harq

#endif  // CORE_SCHEDULE_DMRS_CHANGES_H_
