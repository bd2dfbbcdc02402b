#include "core/import/rrc_tree.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"

namespace harq {

const RrcNode* RrcNode::Find(std::string_view child_name) const {
  for (const RrcNode& child : children) {
    if (child.Is(child_name)) return &child;
  }
  return nullptr;
}

bool RrcNode::Is(std::string_view other_name) const {
  return name.size() == other_name.size() && absl::EqualsIgnoreCase(name, ToAbsl(other_name));
}

std::string_view RrcNode::Text() const {
  return value.empty() && children.size() == 1 && children[0].empty() ? children[0].name : value;
}

RrcNode& RrcNode::Add(std::string_view child_name, int64_t child_line) {
  RrcNode& child = children.emplace_back();
  child.name = child_name;
  std::replace(child.name.begin(), child.name.end(), '_', '-');
  child.line = child_line;
  return child;
}

absl::Status CheckTreeLimits(int64_t line, size_t depth, int nodes) {
  if (depth <= kMaxRrcDepth && nodes <= kMaxRrcNodes) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat("line ", line, ": a message may have ",
                                                   kMaxRrcDepth, " levels and ", kMaxRrcNodes,
                                                   " fields"));
}

std::string_view Trimmed(std::string_view text) {
  const absl::string_view trimmed = absl::StripAsciiWhitespace(ToAbsl(text));
  return {trimmed.data(), trimmed.size()};
}

std::string_view TakeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string Excerpt(std::string_view text) {
  constexpr size_t kLongest = 60;
  return absl::StrCat("\"", absl::CHexEscape(ToAbsl(text.substr(0, kLongest))),
                      text.size() > kLongest ? "...\"" : "\"");
}

}  // namespace harq
