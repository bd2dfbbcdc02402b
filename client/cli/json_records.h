// Cuts input into JSON values: one document, several in a row, or JSON Lines.
#ifndef CLIENT_CLI_JSON_RECORDS_H_
#define CLIENT_CLI_JSON_RECORDS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace harq::cli {

struct JsonRecord {
  std::string text;  // not yet known to be valid
  int64_t first_line = 0;
};

// A broken record stays one record, so that it costs no other its answer.
class JsonSplitter {
 public:
  // Returns the records that the line completes.
  std::vector<JsonRecord> AddLine(std::string_view line);

  // Returns what is left at the end of the input.
  std::optional<JsonRecord> Finish();

 private:
  void Scan(std::string_view line);

  JsonRecord record_;
  int64_t line_number_ = 0;
  int depth_ = 0;
  bool has_content_ = false;  // beyond white space and comments
  bool in_block_comment_ = false;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_JSON_RECORDS_H_
