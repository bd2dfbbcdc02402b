#include "client/cli/exit_status.h"

#include <iostream>

#include "absl/strings/str_format.h"

namespace harq::cli {

ExitStatus Fail(const absl::Status& status, const std::string& where) {
  std::cout.flush();
  std::cerr << "harq: " << Printable(where) << (where.empty() ? "" : ": ")
            << absl::StatusCodeToString(status.code()) << ": "
            << Printable(std::string(status.message())) << '\n';
  return ExitStatus::kBadInput;
}

std::string Printable(std::string_view text) {
  std::string printable;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool c1_control =
        byte == 0xC2 && i + 1 < text.size() && static_cast<unsigned char>(text[i + 1]) < 0xA0;
    if (c1_control) {
      absl::StrAppendFormat(&printable, "\\u%04x", static_cast<unsigned char>(text[++i]));
    } else if (byte < 0x20 || byte == 0x7F) {
      absl::StrAppendFormat(&printable, "\\x%02x", byte);
    } else {
      printable += text[i];
    }
  }
  return printable;
}

}  // namespace harq::cli
