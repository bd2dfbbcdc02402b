// Says what the variants did, by answering the trace again with one more or one less.
#ifndef CORE_RESPONSE_VARIANT_EFFECTS_H_
#define CORE_RESPONSE_VARIANT_EFFECTS_H_

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "core/config/context.h"
#include "core/config/options.h"
#include "harq/v1/service.pb.h"

namespace harq {

// Answers the same trace under other options, into an empty response.
using Reevaluate = absl::FunctionRef<absl::Status(const Options&, v1::EvaluateResponse&)>;

// Sets effective_variants, and explaining_variants in each verdict that does not match.
void WriteVariantEffects(const Context& context, const Options& options, Reevaluate reevaluate,
                         v1::EvaluateResponse& response);

}  // namespace harq

#endif  // CORE_RESPONSE_VARIANT_EFFECTS_H_
