// Groups a log's lines into entries.
#ifndef CLIENT_CLI_CHECK_ENTRY_SPLITTER_H_
#define CLIENT_CLI_CHECK_ENTRY_SPLITTER_H_

#include <functional>

#include "client/cli/check/log_event.h"

namespace harq::cli {

class EntrySplitter {
 public:
  // An entry is valid during the call. Text before the first one is an entry with no layer.
  explicit EntrySplitter(std::function<void(const LogEntry&)> visit) : visit_(std::move(visit)) {}

  void AddLine(std::string_view line);
  void Finish();

 private:
  std::function<void(const LogEntry&)> visit_;
  std::string text_;
  std::string uncoloured_;
  size_t tag_ = std::string::npos;  // the "[" of the layer in text_
  int64_t first_line_ = 1;
  int64_t lines_ = 0;
};

// Milliseconds since midnight, from a timestamp that ends with "13:20:45.575".
std::optional<int64_t> TimeOfDay(std::string_view timestamp);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_ENTRY_SPLITTER_H_
