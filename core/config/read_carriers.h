// How cells depend on each other: scheduling cells, slot offsets and the sets of DCI 1_3.
#ifndef CORE_CONFIG_READ_CARRIERS_H_
#define CORE_CONFIG_READ_CARRIERS_H_

#include "absl/status/statusor.h"
#include "core/config/context.h"
#include "core/refusal.h"
#include "harq/v1/rrc.pb.h"

namespace harq {

absl::StatusOr<const Cell*> FindConfiguredCell(const FieldPath& path, const Context& context,
                                               uint32_t index);

// The Tick at which the cell's slot 0 starts. TS 38.211 4.5.
absl::StatusOr<int32_t> ReadSlotOffset(const FieldPath& path, const v1::Cell& config, bool primary);

bool IsInCellSet(const v1::RrcContext& rrc, uint32_t index);

// For a context whose cells have been read.
absl::Status ReadCarriers(const FieldPath& path, const v1::RrcContext& rrc, Context& context);

}  // namespace harq

#endif  // CORE_CONFIG_READ_CARRIERS_H_
