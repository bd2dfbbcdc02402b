// Each RRC reader alone: it gives a tree, or an error with a line.
#include "core/import/rrc_tree.h"
#include "tests/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::string_view text = harq::fuzz::AsText(data, size);
  for (const auto read :
       {harq::ReadXer, harq::ReadRrcJson, harq::ReadValueNotation, harq::ReadWiresharkText}) {
    const absl::Status status = read({text}).status();
    harq::fuzz::Require(status.ok() || status.message().substr(0, 5) == "line ");
  }
  return 0;
}
