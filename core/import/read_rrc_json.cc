// The three JSON forms: JER (X.697), srsRAN's, and Wireshark's.
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/import/rrc_tree.h"

namespace harq {
namespace {

// srsRAN prints the setup arm of a SetupRelease with no key, as `{ { ... } }`.
std::string WithSetupKeys(std::string_view text) {
  std::string repaired;
  bool in_string = false;
  char previous = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const char next = text[i];
    if (!in_string && previous == '{' && (next == '{' || next == '[')) repaired += "\"setup\":";
    repaired += next;
    if (in_string && next == '\\' && i + 1 < text.size()) {
      repaired += text[++i];
    } else if (next == '"') {
      in_string = !in_string;
    }
    if (static_cast<unsigned char>(next) > ' ') previous = next;
  }
  return repaired;
}

// Events keep the order and the repeated keys of Wireshark's export, which a DOM would lose.
class RrcJsonBuilder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit RrcJsonBuilder(const RrcBlock& block)
      : text_(WithSetupKeys(block.text)), input_(text_), line_(block.first_line) {}

  absl::StatusOr<RrcNode> Build() {
    if (!nlohmann::json::sax_parse(input_, this, nlohmann::json::input_format_t::json,
                                   /*strict=*/true, /*ignore_comments=*/true)) {
      return status_;
    }
    return std::move(root_);
  }

  bool null() override { return Leaf(""); }
  bool boolean(bool value) override { return Leaf(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return Leaf(absl::StrCat(value)); }
  bool number_unsigned(number_unsigned_t value) override { return Leaf(absl::StrCat(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return Leaf(text); }
  bool string(string_t& value) override { return Leaf(value); }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(size_t /*size*/) override { return Open(); }
  bool start_array(size_t /*size*/) override { return Open(); }
  bool end_object() override { return Close(); }
  bool end_array() override { return Close(); }

  bool key(string_t& name) override {
    key_ = name;
    return true;
  }

  bool parse_error(size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& /*error*/) override {
    status_ = LineError(Line(), "broken JSON at ", Excerpt(token));
    return false;
  }

 private:
  int64_t Line() {
    const std::streamoff read = input_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    // The lexer is one character past a number.
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  // Wireshark writes "nr-rrc.name", with the children in "nr-rrc.name_tree" or "..._element".
  RrcNode& Next() {
    const std::string key = std::exchange(key_, "");
    std::string_view name = key;
    RrcNode& parent = *open_.back();
    const size_t dot = name.find('.');
    if (dot == name.npos) return parent.Add(name, Line());
    name.remove_prefix(dot + 1);
    if (name.ends_with("_element")) name.remove_suffix(8);
    const bool subtree = name.ends_with("_tree");
    if (subtree) name.remove_suffix(5);
    RrcNode& node = parent.Add(name, Line());
    node.numbered = true;
    if (key.starts_with("per.") || name.ends_with("_raw")) node.name = kEncodingDetail;
    const size_t count = parent.children.size();
    if (subtree && count > 1 && parent.children[count - 2].name == node.name) {
      parent.children.pop_back();
    }
    return parent.children.back();
  }

  bool Leaf(const std::string& value) {
    Next().value = value;
    return WithinLimits();
  }

  bool Open() {
    open_.push_back(&Next());
    return WithinLimits();
  }

  bool Close() {
    RrcNode& node = *open_.back();
    open_.pop_back();
    std::erase_if(node.children, [](const RrcNode& it) { return it.name == kEncodingDetail; });
    if (node.name.starts_with("Item ") && node.children.size() == 1) {
      RrcNode item = std::move(node.children[0]);
      node = std::move(item);
    }
    return true;
  }

  bool WithinLimits() {
    status_ = CheckTreeLimits(line_, open_.size(), ++nodes_);
    return status_.ok();
  }

  static constexpr std::string_view kEncodingDetail = "(encoding)";

  const std::string text_;
  std::istringstream input_;
  int64_t line_;
  std::streamoff counted_ = 0;
  int nodes_ = 0;
  std::string key_;
  RrcNode root_;
  std::vector<RrcNode*> open_ = {&root_};
  absl::Status status_;
};

}  // namespace

absl::StatusOr<RrcNode> ReadRrcJson(const RrcBlock& block) { return RrcJsonBuilder(block).Build(); }

}  // namespace harq
