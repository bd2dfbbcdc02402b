// Bytes a second through the whole of harq check, less the reading of the file.
#include <benchmark/benchmark.h>

#include "absl/strings/str_format.h"
#include "client/cli/check/log_checker.h"

namespace harq::cli {
namespace {

// An srsRAN gNB at info level: a PDSCH in every slot, and its report four slots later.
std::string BusyCellLog(int slots) {
  std::string log;
  for (int slot = 0; slot < slots; ++slot) {
    const std::string start =
        absl::StrFormat("2025-06-01T10:%02d:%02d.%03d000 [PHY     ] [I] [%6d.%d] ", slot / 60'000,
                        slot / 1000 % 60, slot % 1000, slot / 10 % 1024, slot % 10);
    absl::StrAppend(&log, start, "PDCCH: rnti=0x4601 ss_id=2 format=1_1 cce=0 al=4 t=24.3us\n",
                    start, "PDSCH: rnti=0x4601 h_id=", slot % 8,
                    " k1=4 prb=[0, 40) symb=[2, 14) mod=QPSK rv=0 tbs=325 t=55.2us\n");
    if (slot < 4) continue;
    absl::StrAppend(&log, start,
                    "PUCCH: rnti=0x4601 format=1 prb1=0 prb2=na symb=[0, 14) cs=0 occ=0 "
                    "ack=1 t=21.3us\n");
  }
  return log;
}

void CheckLog(benchmark::State& state) {
  constexpr int kSlots = 50'000;
  const std::string log = BusyCellLog(kSlots);
  RrcSource source;
  source.written.set_codebook(v1::CODEBOOK_DYNAMIC);
  source.written.add_dl_data_to_ul_ack(4);
  source.written.add_cells()->add_bwps()->set_scs_khz(15);
  for ([[maybe_unused]] auto iteration : state) {
    CheckResult result;
    LogChecker checker(LogConfigs(source, nullptr), result);
    for (std::string_view rest = log; !rest.empty();) checker.AddLine(TakeLine(rest));
    checker.Finish();
    if (result.ues[0x4601].count(ReportFate::kMatched) != kSlots - 4) {
      state.SkipWithError("not every report matched");
    }
  }
  state.SetBytesProcessed(state.iterations() * std::ssize(log));
}
BENCHMARK(CheckLog)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace harq::cli
