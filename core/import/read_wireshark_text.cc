// Wireshark's packet details as plain text, where indentation is the structure.
#include "core/import/rrc_tree.h"
#include "core/refusal.h"

namespace harq {
namespace {

// From "..1. .... name [truncated]: value (3)" or "name: 80 [bit length 8, ...]".
void AddDetailLine(std::string_view text, int64_t line, RrcNode& parent) {
  const size_t bits = text.find_first_not_of(".01 ");
  if (bits != text.npos && bits >= 9) text.remove_prefix(bits);
  if (text.starts_with("[truncated]")) text.remove_prefix(11);
  const size_t colon = text.find(": ");
  const std::string_view label = text.substr(0, colon);
  RrcNode& node = parent.Add(label.substr(0, label.find(" [")), line);
  if (colon == text.npos) return;
  const std::string_view value = text.substr(colon + 2);
  node.value = value.substr(0, value.find(' '));
}

// Drops annotations and PER's own fields, whose labels have spaces, and unwraps each "Item N".
void TidyDetails(RrcNode& node) {
  for (RrcNode& child : node.children) TidyDetails(child);
  std::erase_if(node.children, [](const RrcNode& it) {
    const bool prose = it.name.find(' ') != it.name.npos && !it.name.ends_with(" item");
    return it.name.starts_with('[') || (prose && it.children.empty());
  });
  if (node.name.starts_with("Item ") && node.children.size() == 1) {
    RrcNode item = std::move(node.children[0]);
    node = std::move(item);
  }
}

}  // namespace

absl::StatusOr<RrcNode> ReadWiresharkText(const RrcBlock& block) {
  struct Level {
    size_t indent;
    RrcNode* node;
  };
  RrcNode root;
  std::vector<Level> open = {{0, &root}};
  int nodes = 0;
  std::string_view rest = block.text;
  for (int64_t line = block.first_line; !rest.empty(); ++line) {
    const std::string_view text = TakeLine(rest);
    if (Trimmed(text).empty()) continue;
    const size_t indent = text.find_first_not_of(" \t");
    while (open.size() > 1 && open.back().indent >= indent) open.pop_back();
    HARQ_RETURN_IF_ERROR(CheckTreeLimits(line, open.size(), ++nodes));
    RrcNode& parent = *open.back().node;
    AddDetailLine(Trimmed(text), line, parent);
    open.push_back({indent, &parent.children.back()});
  }
  TidyDetails(root);
  return root;
}

}  // namespace harq
