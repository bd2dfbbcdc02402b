// A trace kept in a spreadsheet: a header row, then one row for each DCI or report.
#ifndef CLIENT_CLI_CHECK_DCI_CSV_H_
#define CLIENT_CLI_CHECK_DCI_CSV_H_

#include "client/cli/check/window.h"

namespace harq::cli {

class DciCsv {
 public:
  // Empty unless the line is a header row: one with a `slot` column and another known one.
  static std::optional<DciCsv> FromHeader(std::string_view line, int64_t line_number);

  absl::Status AddRow(std::string_view line, int64_t line_number);
  absl::Status Check(const v1::RrcContext& whole, CheckResult& result);

 private:
  DciCsv() = default;

  char separator_ = ',';
  std::vector<std::string> columns_;
  absl::Status header_status_;
  int rows_ = 0;
  std::map<int, Window> windows_;  // by RNTI
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_DCI_CSV_H_
