// The CSV of DCIs.
#include "client/cli/check/dci_csv.h"
#include "core/import/rrc_tree.h"
#include "tests/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::string_view text = harq::fuzz::AsText(data, size);
  auto csv = harq::cli::DciCsv::FromHeader(harq::TakeLine(text), 1);
  for (int line = 2; csv && !text.empty(); ++line) {
    if (!csv->AddRow(harq::TakeLine(text), line).ok()) return 0;
  }
  harq::v1::RrcContext rrc;
  rrc.set_codebook(harq::v1::CODEBOOK_DYNAMIC);
  rrc.add_cells()->add_bwps()->set_scs_khz(30);
  harq::cli::CheckResult result;
  if (csv) csv->Check(rrc, result).IgnoreError();
  return 0;
}
