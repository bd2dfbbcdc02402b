// Finds the RRC trees in a file, whatever their form and whatever text surrounds them.
#ifndef CORE_IMPORT_DUMP_SCANNER_H_
#define CORE_IMPORT_DUMP_SCANNER_H_

#include <functional>

#include "core/import/rrc_tree.h"

namespace harq {

// The ASN.1 type of an encoded message.
enum class UperType : uint8_t {
  kUnknown,
  kBcchDlSch,
  kDlCcch,
  kDlDcch,
  kReconfiguration,
  kCellGroupConfig,
  kSib1,
};

// A tree, or a message that is still encoded.
struct DumpItem {
  RrcNode tree;
  std::string hex;  // digits alone; empty for a tree
  UperType type = UperType::kUnknown;
  int64_t line = 0;
};

// Decodes to UTF-8, and removes colours, carriage returns and the timestamp that starts a line.
absl::StatusOr<std::string> CleanDump(std::string_view bytes);

// Visits the items of clean text in order, and stops at the first failure.
absl::Status ScanDump(const RrcBlock& dump, const std::function<absl::Status(DumpItem&)>& visit);

// The digits of "5c 00", "5c:00" or "0x5c, 0x00". Empty if the text is anything else.
std::string HexDigits(std::string_view text);

}  // namespace harq

#endif  // CORE_IMPORT_DUMP_SCANNER_H_
