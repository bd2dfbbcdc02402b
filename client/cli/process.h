// Runs another program, with an argument list and no shell.
#ifndef CLIENT_CLI_PROCESS_H_
#define CLIENT_CLI_PROCESS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace harq::cli {

// Gives the program `input` as a file on its standard input, and returns its standard output.
// kNotFound if it is not on the PATH.
absl::StatusOr<std::string> RunProgram(std::vector<std::string> arguments, std::string_view input);

}  // namespace harq::cli

#endif  // CLIENT_CLI_PROCESS_H_
