// Raw DCI fields: the validation of TS 38.213 10.2 and the dormancy bitmap of 10.3.
#ifndef CORE_SCHEDULE_SPECIAL_FIELDS_H_
#define CORE_SCHEDULE_SPECIAL_FIELDS_H_

#include "absl/status/statusor.h"
#include "core/refusal.h"
#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// A field that does not suit the event's purpose goes into schedule.wrong_fields, and makes the
// UE discard the DCI. Call it while event.harq_process is still the DCI's field.
absl::Status ReadSpecialFields(const FieldPath& path, const v1::DciFields& fields,
                               Schedule& schedule, Event& event);

// Bit i of the result belongs to the SCell at position i.
absl::StatusOr<uint32_t> ReadDormancyBitmap(const FieldPath& path, const v1::DciFields& fields,
                                            const Context& context, const Event& event);

}  // namespace harq

#endif  // CORE_SCHEDULE_SPECIAL_FIELDS_H_
