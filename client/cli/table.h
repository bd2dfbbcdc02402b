// Columns of text, lined up for a terminal.
#ifndef CLIENT_CLI_TABLE_H_
#define CLIENT_CLI_TABLE_H_

#include <ostream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"

namespace harq::cli {

class Table {
 public:
  template <typename... Cells>
  void AddRow(const Cells&... cells) {
    rows_.push_back({absl::StrCat(cells)...});
  }

  // The first row is the header. A column that is empty below it is left out.
  void Print(std::ostream& out) const;

 private:
  std::vector<std::vector<std::string>> rows_;
};

// "DCI_FORMAT_1_1" without "DCI_FORMAT_" gives "1_1".
std::string WithoutPrefix(const std::string& enum_name, std::string_view prefix);

// "1 bit", "2 bits".
std::string Counted(int64_t count, std::string_view noun);

}  // namespace harq::cli

#endif  // CLIENT_CLI_TABLE_H_
