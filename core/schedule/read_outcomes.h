// How the UE fared: CRC results and new data indicators. Each call needs the event's slots.
#ifndef CORE_SCHEDULE_READ_OUTCOMES_H_
#define CORE_SCHEDULE_READ_OUTCOMES_H_

#include "core/refusal.h"
#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// Bit i is flag i; there are 8 at most.
inline uint8_t MaskOf(const google::protobuf::RepeatedField<bool>& flags) {
  uint8_t mask = 0;
  for (int i = 0; i < flags.size(); ++i) mask |= static_cast<int>(flags[i]) << i;
  return mask;
}

absl::Status ReadOutcomes(const FieldPath& path, const v1::DlDci& dci, Assignment& assignment);
absl::Status ReadOutcomes(const FieldPath& path, const v1::CoScheduledPdsch& pdsch,
                          Assignment& assignment);
absl::Status ReadOutcomes(const FieldPath& path, const v1::SpsPdsch& pdsch, Assignment& assignment);

absl::Status ReadInitialState(const FieldPath& path, const v1::ProcessState& state,
                              Schedule& schedule, Assignment& assignment);

}  // namespace harq

#endif  // CORE_SCHEDULE_READ_OUTCOMES_H_
