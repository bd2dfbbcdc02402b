#ifndef CLIENT_CLI_OUTPUT_FILE_H_
#define CLIENT_CLI_OUTPUT_FILE_H_

#include <string>

#include "absl/status/status.h"

namespace harq::cli {

// Replaces the file; "-" is standard output.
absl::Status WriteOutput(const std::string& path, const std::string& content);

}  // namespace harq::cli

#endif  // CLIENT_CLI_OUTPUT_FILE_H_
