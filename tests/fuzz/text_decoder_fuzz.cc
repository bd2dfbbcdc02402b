// Where the bytes are cut must not change the text.
#include "core/import/text_decoder.h"
#include "tests/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::string_view text = harq::fuzz::AsText(data, size);
  std::string whole;
  if (!harq::TextDecoder().Decode(text, true, whole).ok()) return 0;
  const size_t cut = size == 0 ? 0 : data[size - 1] % size;
  harq::TextDecoder decoder;
  std::string pieces;
  harq::fuzz::Require(decoder.Decode(text.substr(0, cut), false, pieces).ok() &&
                      decoder.Decode(text.substr(cut), true, pieces).ok() && pieces == whole);
  return 0;
}
