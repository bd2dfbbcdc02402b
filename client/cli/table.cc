#include "client/cli/table.h"

#include <algorithm>

#include "absl/strings/ascii.h"

namespace harq::cli {

void Table::Print(std::ostream& out) const {
  if (rows_.size() < 2) return;
  std::vector<size_t> widths(rows_[0].size());
  for (size_t column = 0; column < widths.size(); ++column) {
    for (size_t row = 1; row < rows_.size(); ++row) {
      widths[column] = std::max(widths[column], rows_[row][column].size());
    }
    if (widths[column] > 0) widths[column] = std::max(widths[column], rows_[0][column].size());
  }
  for (const std::vector<std::string>& row : rows_) {
    std::string line;
    for (size_t column = 0; column < widths.size(); ++column) {
      if (widths[column] == 0) continue;
      absl::StrAppend(&line, "  ", row[column],
                      std::string(widths[column] - row[column].size(), ' '));
    }
    absl::StripTrailingAsciiWhitespace(&line);
    out << line << '\n';
  }
}

std::string WithoutPrefix(const std::string& enum_name, std::string_view prefix) {
  return enum_name.starts_with(prefix) ? enum_name.substr(prefix.size()) : enum_name;
}

std::string Counted(int64_t count, std::string_view noun) {
  return absl::StrCat(count, " ", std::string(noun), count == 1 ? "" : "s");
}

}  // namespace harq::cli
