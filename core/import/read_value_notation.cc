// ASN.1 value notation (X.680), as QXDM and Amarisoft print it.
#include <algorithm>

#include "absl/strings/ascii.h"
#include "core/import/rrc_tree.h"
#include "core/refusal.h"

namespace harq {
namespace {

class ValueNotationParser {
 public:
  explicit ValueNotationParser(const RrcBlock& block) : rest_(block.text), line_(block.first_line) {
    Advance();
  }

  absl::Status ReadValue(size_t depth, RrcNode& node) {
    HARQ_RETURN_IF_ERROR(CheckTreeLimits(line_, depth, ++nodes_));
    if (token_ == "CONTAINING") Advance();
    if (token_ == "{") return ReadMembers(depth, node);
    if (AtPunctuation()) return Expected("a value");
    const int64_t line = line_;
    const std::string_view word = Advance();
    if (token_ == ":") Advance();  // a CHOICE; some tools leave the colon out
    if (!token_.empty() && token_ != "," && token_ != "}") {
      if (!absl::ascii_isalpha(word[0]) || (line_ != line && token_ != "{" && last_ != ":")) {
        return Expected("a comma");
      }
      return ReadValue(depth + 1, node.Add(word, line));
    }
    // '0101'B and 'A5'H lose their quotes.
    node.value = word[0] == '\'' ? word.substr(1, word.rfind('\'') - 1) : word;
    return absl::OkStatus();
  }

 private:
  absl::Status ReadMembers(size_t depth, RrcNode& node) {
    Advance();
    while (token_ != "}") {
      const bool word = !token_.empty() && absl::ascii_isalpha(token_[0]);
      ValueNotationParser ahead = *this;
      ahead.Advance();
      const bool named = word && ahead.token_ != "," && ahead.token_ != "}" && ahead.token_ != ":";
      RrcNode& member = node.Add(named ? token_ : "", line_);
      if (named) *this = ahead;
      HARQ_RETURN_IF_ERROR(ReadValue(depth + 1, member));
      if (token_ == "}") break;
      if (token_ != ",") return Expected("a comma or a closing brace");
      Advance();
    }
    Advance();
    return absl::OkStatus();
  }

  bool AtPunctuation() const { return token_.empty() || token_.find_first_of("{},:") == 0; }

  absl::Status Expected(const char* what) const {
    return LineError(line_, "expected ", what, ", found ",
                     token_.empty() ? "the end of the text" : Excerpt(token_));
  }

  std::string_view Take(size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    line_ += std::count(taken.begin(), taken.end(), '\n');
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // Returns the token that was current.
  std::string_view Advance() {
    last_ = token_;
    Take(rest_.find_first_not_of(" \t\r\n"));
    while (rest_.starts_with("--")) {  // a comment ends at the next "--" or with its line
      size_t end = 2;
      while (end < rest_.size() && rest_[end] != '\n' && rest_.substr(end, 2) != "--") ++end;
      Take(rest_.substr(end).starts_with("--") ? end + 2 : end);
      Take(rest_.find_first_not_of(" \t\r\n"));
    }
    const bool quoted = rest_.starts_with('\'') || rest_.starts_with('"');
    const size_t from = quoted ? rest_.find(rest_[0], 1) : 0;
    token_ = Take(std::max<size_t>(rest_.find_first_of(" \t\r\n{},:", from), 1));
    return last_;
  }

  std::string_view rest_;
  std::string_view token_;
  std::string_view last_;
  int64_t line_;
  int nodes_ = 0;
};

}  // namespace

absl::StatusOr<RrcNode> ReadValueNotation(const RrcBlock& block) {
  RrcNode root;
  root.line = block.first_line;
  HARQ_RETURN_IF_ERROR(ValueNotationParser(block).ReadValue(0, root));
  return root;
}

}  // namespace harq
