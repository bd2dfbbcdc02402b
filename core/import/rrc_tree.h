// The tree that every form of RRC dump is read into.
#ifndef CORE_IMPORT_RRC_TREE_H_
#define CORE_IMPORT_RRC_TREE_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"

namespace harq {

inline constexpr int kMaxRrcDepth = 100;
inline constexpr int kMaxRrcNodes = 500'000;  // in one message
inline constexpr size_t kMaxRrcFileBytes = size_t{32} << 20;

// A SEQUENCE has its fields as children, a list its items, and a CHOICE its one arm.
struct RrcNode {
  // The first child of that name, whatever its case, or null.
  const RrcNode* Find(std::string_view child_name) const;
  bool Is(std::string_view other_name) const;
  bool empty() const { return value.empty() && children.empty(); }

  // The value of a leaf. XER spells an enumerated one as an empty child.
  std::string_view Text() const;

  RrcNode& Add(std::string_view child_name, int64_t child_line);

  std::string name;  // as in TS 38.331; that of a list item means nothing
  std::string value;
  std::vector<RrcNode> children;
  int64_t line = 0;
  int file = 0;           // an index into RrcState's file names
  bool numbered = false;  // an enumerated value is given as its index
  bool set_up = false;    // after merging: the setup arm of a SetupRelease
};

// A stretch of a file that holds one tree.
struct RrcBlock {
  std::string_view text;
  int64_t first_line = 1;
};

// The readers, one for each form. An error starts with its line.
absl::StatusOr<RrcNode> ReadXer(const RrcBlock& block);
absl::StatusOr<RrcNode> ReadRrcJson(const RrcBlock& block);  // JER, srsRAN and Wireshark
absl::StatusOr<RrcNode> ReadValueNotation(const RrcBlock& block);
absl::StatusOr<RrcNode> ReadWiresharkText(const RrcBlock& block);

template <typename... Parts>
absl::Status LineError(int64_t line, const Parts&... reason) {
  return absl::InvalidArgumentError(absl::StrCat("line ", line, ": ", reason...));
}

// Fails once a reader is past kMaxRrcDepth or kMaxRrcNodes.
absl::Status CheckTreeLimits(int64_t line, size_t depth, int nodes);

// Abseil's string_view is a type of its own on Debian 12.
inline absl::string_view ToAbsl(std::string_view text) { return {text.data(), text.size()}; }

std::string_view Trimmed(std::string_view text);

// Removes the first line from `text` and returns it without its LF.
std::string_view TakeLine(std::string_view& text);

// The start of a user's text in quotes, as ASCII, for a message.
std::string Excerpt(std::string_view text);

}  // namespace harq

#endif  // CORE_IMPORT_RRC_TREE_H_
