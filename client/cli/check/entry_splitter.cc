#include "client/cli/check/entry_splitter.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "client/cli/check/log_fields.h"
#include "core/import/rrc_tree.h"

namespace harq::cli {
namespace {

constexpr size_t kMaxEntryBytes = size_t{4} << 20;

// A layer's tag is "[" and a capital letter, first on its line or after a timestamp.
size_t FindLayerTag(std::string_view line) {
  constexpr size_t kLongestPrefix = 120;
  const std::string_view start = line.substr(0, kLongestPrefix);
  for (size_t at = start.find('['); at != start.npos; at = start.find('[', at + 1)) {
    const bool placed = at == 0 || (at >= 2 && line[at - 1] == ' ' &&
                                    (absl::ascii_isdigit(line[at - 2]) || line[at - 2] == 'Z'));
    if (placed && at + 1 < line.size() && absl::ascii_isupper(line[at + 1]) &&
        line.find(']', at) != line.npos) {
      return at;
    }
  }
  return line.npos;
}

// "- PUCCH: ..." continues an entry of srsRAN's scheduler; any other such line has lost its start.
bool IsStrayChannelLine(std::string_view line) {
  return MentionsChannel(line) && line.substr(0, line.find("CH:")).find("- ") == line.npos;
}

void RemoveColours(std::string_view line, std::string& plain) {
  plain.clear();
  bool in_escape = false;
  for (const char letter : line) {
    if (!in_escape && letter != '\x1b') plain += letter;
    in_escape = letter == '\x1b' || (in_escape && !absl::ascii_isalpha(letter));
  }
}

}  // namespace

void EntrySplitter::AddLine(std::string_view line) {
  if (line.find('\x1b') != line.npos) {
    RemoveColours(line, uncoloured_);
    line = uncoloured_;
  }
  ++lines_;
  const size_t tag = FindLayerTag(line);
  if (tag != line.npos || text_.size() > kMaxEntryBytes || IsStrayChannelLine(line)) {
    Finish();
    tag_ = tag;
    first_line_ = lines_;
  }
  text_.append(line) += '\n';
}

void EntrySplitter::Finish() {
  if (text_.empty()) return;
  LogEntry entry;
  entry.text = entry.body = text_;
  entry.line = first_line_;
  entry.header = TakeLine(entry.body);
  if (tag_ != text_.npos) {
    const size_t end = entry.header.find(']', tag_);
    entry.time = Trimmed(entry.header.substr(0, tag_));
    entry.layer = Trimmed(entry.header.substr(tag_ + 1, end - tag_ - 1));
    entry.header.remove_prefix(end + 1);
  }
  visit_(entry);
  text_.clear();
  tag_ = text_.npos;
}

std::optional<int64_t> TimeOfDay(std::string_view timestamp) {
  const size_t dot = timestamp.rfind('.');
  if (dot == timestamp.npos || dot < 8 || timestamp[dot - 3] != ':') return std::nullopt;
  const std::optional<int> hours = ToNumber(timestamp.substr(dot - 8, 2));
  const std::optional<int> minutes = ToNumber(timestamp.substr(dot - 5, 2));
  const std::optional<int> seconds = ToNumber(timestamp.substr(dot - 2, 2));
  const std::optional<int> milliseconds = ToNumber(timestamp.substr(dot + 1, 3));
  if (!hours || !minutes || !seconds || !milliseconds) return std::nullopt;
  return ((*hours * int64_t{60} + *minutes) * 60 + *seconds) * 1000 + *milliseconds;
}

}  // namespace harq::cli
