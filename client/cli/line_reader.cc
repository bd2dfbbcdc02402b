#include "client/cli/line_reader.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "absl/strings/str_cat.h"

namespace harq::cli {
namespace {

absl::Status CannotRead() {
  return absl::InvalidArgumentError("cannot be read: " + std::generic_category().message(errno));
}

}  // namespace

LineReader::LineReader(const std::string& path)
    : file_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (file_ < 0) status_ = CannotRead();
}

LineReader::~LineReader() {
  if (file_ > STDIN_FILENO) close(file_);
}

void LineReader::Refill() {
  text_.erase(0, line_start_);
  line_start_ = 0;
  std::array<char, 1 << 16> chunk;
  const ssize_t count = read(file_, chunk.data(), chunk.size());
  if (count < 0) {
    if (errno != EINTR) status_ = CannotRead();
    return;
  }
  at_end_ = count == 0;
  status_ = decoder_.Decode({chunk.data(), static_cast<size_t>(count)}, at_end_, text_);
  if (text_.size() > kMaxLineBytes) {
    status_ = absl::ResourceExhaustedError(
        absl::StrCat("line ", line_number_ + 1, " is longer than ", kMaxLineBytes >> 20, " MiB"));
  }
}

std::optional<std::string_view> LineReader::Next() {
  size_t end = text_.find('\n', line_start_);
  while (end == std::string::npos && !at_end_ && status_.ok()) {
    const size_t searched = text_.size() - line_start_;
    Refill();
    end = text_.find('\n', searched);
  }
  if (end == std::string::npos) {
    if (!status_.ok() || line_start_ == text_.size()) return std::nullopt;
    end = text_.size();
  }
  std::string_view line = std::string_view(text_).substr(line_start_, end - line_start_);
  line_start_ = std::min(end + 1, text_.size());
  ++line_number_;
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

}  // namespace harq::cli
