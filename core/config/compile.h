// RrcContext -> Context. Everything about a context is validated here, once.
#ifndef CORE_CONFIG_COMPILE_H_
#define CORE_CONFIG_COMPILE_H_

#include "absl/status/status.h"
#include "core/config/context.h"
#include "harq/v1/rrc.pb.h"

namespace harq {

// Fills a default-constructed `context`.
absl::Status CompileContext(const v1::RrcContext& rrc, Context& context);

}  // namespace harq

#endif  // CORE_CONFIG_COMPILE_H_
