// Refuses features that cannot go together, or whose combination the standard leaves open.
#ifndef CORE_CONFIG_COMBINATIONS_H_
#define CORE_CONFIG_COMBINATIONS_H_

#include "core/config/context.h"
#include "core/refusal.h"

namespace harq {

absl::Status CheckCombinations(const FieldPath& path, const Context& context);

}  // namespace harq

#endif  // CORE_CONFIG_COMBINATIONS_H_
