#include "core/config/read_options.h"

#include "core/refusal.h"

namespace harq {

absl::StatusOr<Options> ReadOptions(const v1::Options& options) {
  const FieldPath path("options");
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, options));
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("detail"), options.detail(), v1::Detail_IsValid));
  if (!options.variants().empty()) return NotModelled(path.Field("variants", 0), "this variant");
  return Options{.full_detail = options.detail() != v1::DETAIL_BITS};
}

}  // namespace harq
