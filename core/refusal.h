// Refusals: a status whose message starts with the path of the field at fault.
#ifndef CORE_REFUSAL_H_
#define CORE_REFUSAL_H_

#include <cstdint>
#include <initializer_list>
#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"

#define HARQ_RETURN_IF_ERROR(expression)                              \
  do {                                                                \
    if (absl::Status harq_status = (expression); !harq_status.ok()) { \
      return harq_status;                                             \
    }                                                                 \
  } while (false)

#define HARQ_JOIN_EXPANDED(a, b) a##b
#define HARQ_JOIN(a, b) HARQ_JOIN_EXPANDED(a, b)
#define HARQ_ASSIGN_OR_RETURN(target, expression)                                               \
  auto HARQ_JOIN(harq_result, __LINE__) = (expression);                                         \
  if (!HARQ_JOIN(harq_result, __LINE__).ok()) return HARQ_JOIN(harq_result, __LINE__).status(); \
  target = *std::move(HARQ_JOIN(harq_result, __LINE__)) /* NOLINT(bugprone-macro-parentheses) */

namespace harq {

// A path such as trace.dl_dcis[1].tdra_row. It is a chain on the stack, so it costs nothing until
// it is printed; a child must not outlive its parent.
class FieldPath {
 public:
  explicit FieldPath(const char* root, int index = -1) : name_(root), index_(index) {}

  FieldPath Field(const char* name, int index = -1) const {
    FieldPath child(name, index);
    child.parent_ = this;
    return child;
  }

  std::string ToString() const;

 private:
  const FieldPath* parent_ = nullptr;
  const char* name_;
  int index_;
};

[[gnu::cold]] absl::Status Refusal(absl::StatusCode code, const FieldPath& path,
                                   const std::string& reason);

// The request cannot be interpreted.
template <typename... Parts>
[[gnu::cold, gnu::noinline]] absl::Status Invalid(const FieldPath& path, const Parts&... reason) {
  return Refusal(absl::StatusCode::kInvalidArgument, path, absl::StrCat(reason...));
}

// The standard allows it and the oracle does not model it.
template <typename... Parts>
[[gnu::cold, gnu::noinline]] absl::Status NotModelled(const FieldPath& path, const Parts&... what) {
  return Refusal(absl::StatusCode::kUnimplemented, path, absl::StrCat(what..., " is not modelled"));
}

// The request is past one of core/request_limits.h.
template <typename... Parts>
[[gnu::cold]] absl::Status TooLarge(const FieldPath& path, const Parts&... reason) {
  return Refusal(absl::StatusCode::kResourceExhausted, path, absl::StrCat(reason...));
}

// Moves a refusal of a field of `rrc` to the same field of `rrc.secondary_group`.
absl::Status InSecondaryGroup(const absl::Status& status);

// By value, so that a check that passes keeps its arguments in registers.
[[gnu::cold]] absl::Status OutsideRange(FieldPath path, int64_t value, int64_t min, int64_t max);

inline absl::Status CheckRange(const FieldPath& path, int64_t value, int64_t min, int64_t max) {
  return value >= min && value <= max ? absl::OkStatus() : OutsideRange(path, value, min, max);
}

inline absl::Status CheckCount(const FieldPath& path, int count, int min, int max) {
  if (count >= min && count <= max) return absl::OkStatus();
  return Invalid(path, "has ", count, " entries; ", min, " to ", max, " are allowed");
}

absl::Status CheckOneOf(const FieldPath& path, int64_t value,
                        std::initializer_list<int64_t> allowed);

// For a field whose 0 stands for its default.
inline absl::Status CheckZeroOrOneOf(const FieldPath& path, int64_t value,
                                     std::initializer_list<int64_t> allowed) {
  return value == 0 ? absl::OkStatus() : CheckOneOf(path, value, allowed);
}

inline absl::Status CheckEnum(const FieldPath& path, int value, bool (*is_valid)(int)) {
  if (is_valid(value)) return absl::OkStatus();
  return Invalid(path, value, " is not a value that this release knows");
}

template <typename Message>
const auto& UnknownFieldsOf(const Message& message) {
  static const auto* const reflection = Message::GetReflection();
  return reflection->GetUnknownFields(message);
}

// A field from a newer API could change the answer, so it is never ignored.
template <typename Message>
absl::Status CheckNoUnknownField(const FieldPath& path, const Message& message) {
  const auto& unknown = UnknownFieldsOf(message);
  if (unknown.empty()) return absl::OkStatus();
  return Invalid(path, "has field number ", unknown.field(0).number(),
                 ", which this release does not know");
}

}  // namespace harq

#endif  // CORE_REFUSAL_H_
