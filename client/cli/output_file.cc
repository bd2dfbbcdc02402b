#include "client/cli/output_file.h"

#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>

namespace harq::cli {

absl::Status WriteOutput(const std::string& path, const std::string& content) {
  std::ofstream file;
  if (path != "-") file.open(path, std::ios::binary);
  std::ostream& out = path == "-" ? std::cout : file;
  if (out << content << std::flush) return absl::OkStatus();
  return absl::InvalidArgumentError("cannot be written: " + std::generic_category().message(errno));
}

}  // namespace harq::cli
