// The log dialects and everything behind them, RRC inside the log included.
#include "client/cli/check/log_checker.h"
#include "tests/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::string_view text = harq::fuzz::AsText(data, size);
  static const harq::cli::LogConfigs configs = [] {
    harq::cli::RrcSource source;
    source.written.set_codebook(harq::v1::CODEBOOK_DYNAMIC);
    for (const int k1 : {4, 5}) source.written.add_dl_data_to_ul_ack(k1);
    source.written.add_cells()->add_bwps()->set_scs_khz(30);
    return harq::cli::LogConfigs(source, nullptr);
  }();
  harq::cli::CheckResult result;
  harq::cli::LogChecker checker(configs, result);
  while (!text.empty()) checker.AddLine(harq::TakeLine(text));
  checker.Finish();
  harq::fuzz::Require(harq::cli::CheckToJson(result).ends_with('}'));
  return 0;
}
