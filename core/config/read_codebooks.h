// Which codebooks a context has, and how wide their fields are.
#ifndef CORE_CONFIG_READ_CODEBOOKS_H_
#define CORE_CONFIG_READ_CODEBOOKS_H_

#include "core/config/context.h"
#include "core/refusal.h"
#include "harq/v1/rrc.pb.h"

namespace harq {

// Before the cells are read.
absl::Status ReadCodebookKinds(const FieldPath& path, const v1::RrcContext& rrc, Context& context);

// After the cells and their sets.
absl::Status CompleteCodebooks(const FieldPath& path, const v1::RrcContext& rrc, Context& context);

}  // namespace harq

#endif  // CORE_CONFIG_READ_CODEBOOKS_H_
