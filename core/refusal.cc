#include "core/refusal.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"

namespace harq {

std::string FieldPath::ToString() const {
  std::string text = parent_ == nullptr ? name_ : absl::StrCat(parent_->ToString(), ".", name_);
  if (index_ >= 0) absl::StrAppend(&text, "[", index_, "]");
  return text;
}

absl::Status Refusal(absl::StatusCode code, const FieldPath& path, const std::string& reason) {
  return {code, absl::StrCat(path.ToString(), ": ", reason)};
}

absl::Status InSecondaryGroup(const absl::Status& status) {
  absl::string_view message = status.message();
  if (!absl::ConsumePrefix(&message, "rrc")) return status;
  return {status.code(), absl::StrCat("rrc.secondary_group", message)};
}

absl::Status OutsideRange(FieldPath path, int64_t value, int64_t min, int64_t max) {
  return Invalid(path, value, " is outside ", min, " to ", max);
}

absl::Status CheckOneOf(const FieldPath& path, int64_t value,
                        std::initializer_list<int64_t> allowed) {
  if (std::find(allowed.begin(), allowed.end(), value) != allowed.end()) return absl::OkStatus();
  return Invalid(path, value, " is not one of ", absl::StrJoin(allowed, ", "));
}

}  // namespace harq
