#ifndef CLIENT_CLI_ENUM_FLAG_H_
#define CLIENT_CLI_ENUM_FLAG_H_

#include <google/protobuf/generated_enum_reflection.h>

#include "absl/status/statusor.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace harq::cli {

// Takes RULE_UL_DAI, UL_DAI or ul-dai.
template <typename Enum>
absl::StatusOr<Enum> ParseEnumFlag(const char* flag, const std::string& text) {
  const auto& type = *google::protobuf::GetEnumDescriptor<Enum>();
  const std::string name = absl::StrReplaceAll(absl::AsciiStrToUpper(text), {{"-", "_"}});
  const std::string prefixed = absl::StrCat(absl::AsciiStrToUpper(type.name()), "_", name);
  std::string names;
  for (int i = 1; i < type.value_count(); ++i) {
    const auto& value = *type.value(i);
    if (value.name() == name || value.name() == prefixed) return static_cast<Enum>(value.number());
    absl::StrAppend(&names, i > 1 ? ", " : "", value.name());
  }
  return absl::InvalidArgumentError(absl::StrCat(flag, ": ", text, " is not one of ", names));
}

}  // namespace harq::cli

#endif  // CLIENT_CLI_ENUM_FLAG_H_
