// Reads a file or standard input line by line, as it arrives.
#ifndef CLIENT_CLI_LINE_READER_H_
#define CLIENT_CLI_LINE_READER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "core/import/text_decoder.h"

namespace harq::cli {

inline constexpr size_t kMaxLineBytes = size_t{128} << 20;

class LineReader {
 public:
  // "-" is standard input. A failure shows in status().
  explicit LineReader(const std::string& path);
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  ~LineReader();

  // UTF-8 without its LF or CRLF, valid until the next call. Empty at the end or on a failure.
  std::optional<std::string_view> Next();

  int64_t line_number() const { return line_number_; }  // of the last line, from 1
  const absl::Status& status() const { return status_; }

 private:
  void Refill();

  int file_ = 0;
  bool at_end_ = false;
  TextDecoder decoder_;
  std::string text_;
  size_t line_start_ = 0;
  int64_t line_number_ = 0;
  absl::Status status_;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_LINE_READER_H_
