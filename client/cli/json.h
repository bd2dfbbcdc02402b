// The proto3 JSON mapping, with errors that name the line or the field.
#ifndef CLIENT_CLI_JSON_H_
#define CLIENT_CLI_JSON_H_

#include <google/protobuf/message.h>

#include <string>

#include "absl/status/status.h"
#include "client/cli/json_records.h"

namespace harq::cli {

// Takes // and /* */ comments. Refuses unknown fields and a key that is given twice.
absl::Status ParseJson(const JsonRecord& record, google::protobuf::Message& message);

enum class JsonStyle : uint8_t {
  kAnswer,  // one line; fields at their default are printed too, so that scripts need no defaults
  kLine,    // one line, and only what is set
  kFile,    // indented, and only what is set
};

std::string ToJson(const google::protobuf::Message& message, JsonStyle style = JsonStyle::kAnswer);

// {"error": {"code": "INVALID_ARGUMENT", "message": "..."}} on one line.
std::string ToJson(const absl::Status& status);

}  // namespace harq::cli

#endif  // CLIENT_CLI_JSON_H_
