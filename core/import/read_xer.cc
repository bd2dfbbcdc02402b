// XER, as asn1c prints it for OpenAirInterface and O-RAN SC.
#include <algorithm>
#include <pugixml.hpp>

#include "core/import/rrc_tree.h"
#include "core/refusal.h"

namespace harq {
namespace {

class XerConverter {
 public:
  explicit XerConverter(const RrcBlock& block) : text_(block.text), line_(block.first_line) {}

  // Offsets must not fall.
  int64_t LineAt(ptrdiff_t offset) {
    const size_t end = std::clamp<ptrdiff_t>(offset, counted_, std::ssize(text_));
    line_ += std::count(text_.begin() + counted_, text_.begin() + end, '\n');
    counted_ = end;
    return line_;
  }

  absl::Status AddChildren(const pugi::xml_node& element, size_t depth, RrcNode& node) {
    HARQ_RETURN_IF_ERROR(CheckTreeLimits(line_, depth, ++nodes_));
    for (const pugi::xml_node& child : element.children()) {
      if (child.type() != pugi::node_element) continue;
      const std::string_view name = child.name();
      // asn1c wraps each group of extensions in <ext1>, <ext2> and so on.
      const bool group =
          name.starts_with("ext") && name.find_first_not_of("0123456789", 3) == name.npos;
      RrcNode& target = group ? node : node.Add(name, LineAt(child.offset_debug()));
      HARQ_RETURN_IF_ERROR(AddChildren(child, depth + 1, target));
      if (!group && target.children.empty()) target.value = Trimmed(child.child_value());
    }
    return absl::OkStatus();
  }

 private:
  std::string_view text_;
  int64_t line_;
  size_t counted_ = 0;
  int nodes_ = 0;
};

}  // namespace

absl::StatusOr<RrcNode> ReadXer(const RrcBlock& block) {
  XerConverter converter(block);
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      block.text.data(), block.text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    return LineError(converter.LineAt(parsed.offset), "broken XML: ", parsed.description());
  }
  RrcNode root;
  HARQ_RETURN_IF_ERROR(converter.AddChildren(document, 0, root));
  return root;
}

}  // namespace harq
