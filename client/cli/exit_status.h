#ifndef CLIENT_CLI_EXIT_STATUS_H_
#define CLIENT_CLI_EXIT_STATUS_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"

namespace harq::cli {

// In rising order of badness, so that std::max combines them.
enum class ExitStatus : uint8_t {
  kFine = 0,
  kFault = 1,  // an error finding or a mismatch
  kBadInput = 2,
};

// Prints the refusal on standard error, after `where` if that is not empty.
ExitStatus Fail(const absl::Status& status, const std::string& where = "");

// Control characters become escapes, so that a user's text cannot steer a terminal.
std::string Printable(std::string_view text);

}  // namespace harq::cli

#endif  // CLIENT_CLI_EXIT_STATUS_H_
