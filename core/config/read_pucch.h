// Validates a PUCCH-Config.
#ifndef CORE_CONFIG_READ_PUCCH_H_
#define CORE_CONFIG_READ_PUCCH_H_

#include <memory>

#include "absl/status/statusor.h"
#include "core/config/pucch.h"
#include "core/refusal.h"
#include "harq/v1/pucch.pb.h"

namespace harq {

// `symbols` is the length of the slot or sub-slot.
absl::StatusOr<std::unique_ptr<const PucchConfig>> ReadPucch(const FieldPath& path,
                                                             const v1::PucchConfig& config,
                                                             int symbols);

}  // namespace harq

#endif  // CORE_CONFIG_READ_PUCCH_H_
