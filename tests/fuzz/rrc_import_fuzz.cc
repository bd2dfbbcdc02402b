// Scanning, merging and extraction. The file is given twice, so that it merges with itself.
#include "core/import/rrc_state.h"
#include "tests/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::string_view text = harq::fuzz::AsText(data, size);
  harq::v1::ImportRrcRequest request;
  for (int i = 0; i < 2; ++i) request.add_files()->set_content(std::string(text));
  harq::v1::ImportRrcResponse response;
  harq::fuzz::Require(harq::ImportRrc(request, response).ok() == response.has_rrc());
  return 0;
}
