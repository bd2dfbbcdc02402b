#include "client/cli/json_records.h"

#include <algorithm>
#include <utility>

namespace harq::cli {
namespace {

// No object inside a request begins like this, so the record before it must have been cut short.
bool StartsRequest(std::string_view line) {
  if (!line.starts_with('{')) return false;
  line.remove_prefix(std::min(line.find_first_not_of("{ "), line.size()));
  return line.starts_with("\"rrc\"") || line.starts_with("\"trace\"") ||
         line.starts_with("\"options\"");
}

// The index of the quote that closes the string opened at `start`, or the line's end.
size_t EndOfString(std::string_view line, size_t start) {
  size_t i = start + 1;
  while (i < line.size() && line[i] != '"') i += line[i] == '\\' ? 2 : 1;
  return i;
}

}  // namespace

void JsonSplitter::Scan(std::string_view line) {
  for (size_t i = 0; i < line.size(); ++i) {
    const std::string_view rest = line.substr(i);
    if (in_block_comment_ ? rest.starts_with("*/") : rest.starts_with("/*")) {
      in_block_comment_ = !in_block_comment_;
      ++i;
    } else if (in_block_comment_ || line[i] == ' ' || line[i] == '\t' || line[i] == '\r') {
      continue;
    } else if (rest.starts_with("//")) {
      return;
    } else {
      has_content_ = true;
      if (line[i] == '"') {
        i = EndOfString(line, i);
      } else if (line[i] == '{' || line[i] == '[') {
        ++depth_;
      } else if (line[i] == '}' || line[i] == ']') {
        --depth_;
      }
    }
  }
}

std::vector<JsonRecord> JsonSplitter::AddLine(std::string_view line) {
  ++line_number_;
  std::vector<JsonRecord> complete;
  const auto finish = [&] {
    if (std::optional<JsonRecord> record = Finish()) complete.push_back(*std::move(record));
  };
  if (has_content_ && StartsRequest(line)) finish();
  if (record_.text.empty()) record_.first_line = line_number_;
  record_.text.append(line).push_back('\n');
  Scan(line);
  if (depth_ <= 0 && !in_block_comment_) finish();
  return complete;
}

std::optional<JsonRecord> JsonSplitter::Finish() {
  const bool has_content = std::exchange(has_content_, false) || in_block_comment_;
  depth_ = 0;
  in_block_comment_ = false;
  JsonRecord record = std::exchange(record_, {});
  return has_content ? std::optional(std::move(record)) : std::nullopt;
}

}  // namespace harq::cli
