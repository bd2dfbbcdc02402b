#ifndef CORE_CONFIG_READ_OPTIONS_H_
#define CORE_CONFIG_READ_OPTIONS_H_

#include "absl/status/statusor.h"
#include "core/config/context.h"
#include "core/config/options.h"
#include "harq/v1/options.pb.h"

namespace harq {

absl::StatusOr<Options> ReadOptions(const v1::Options& options, const Context& context);

// Refuses variants that conflict with each other or with the context.
absl::Status CheckVariants(const Options& options, const Context& context);

}  // namespace harq

#endif  // CORE_CONFIG_READ_OPTIONS_H_
