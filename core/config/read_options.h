#ifndef CORE_CONFIG_READ_OPTIONS_H_
#define CORE_CONFIG_READ_OPTIONS_H_

#include "absl/status/statusor.h"
#include "core/config/options.h"
#include "harq/v1/service.pb.h"

namespace harq {

absl::StatusOr<Options> ReadOptions(const v1::Options& options);

}  // namespace harq

#endif  // CORE_CONFIG_READ_OPTIONS_H_
