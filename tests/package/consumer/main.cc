// Prints the report for two PDSCHs, of which the second fails.
#include <harq/oracle.h>

#include <iostream>

int main() {
  harq::v1::RrcContext rrc;
  rrc.set_codebook(harq::v1::CODEBOOK_DYNAMIC);
  rrc.add_cells()->add_bwps()->set_scs_khz(30);
  const absl::StatusOr<harq::Oracle> oracle = harq::Oracle::Compile(rrc);

  harq::v1::Trace trace;
  for (const int slot : {0, 1}) {
    harq::v1::DlDci& dci = *trace.add_dl_dcis();
    dci.set_slot(slot);
    dci.set_harq_process(slot);
    dci.set_k1(5 - slot);
    dci.add_tb1_ok(slot == 0);
  }
  harq::v1::EvaluateResponse response;
  const absl::Status status = oracle.ok() ? oracle->Evaluate(trace, {}, response) : oracle.status();
  if (!status.ok()) {
    std::cerr << status << '\n';
    return 1;
  }
  for (const harq::v1::Report& report : response.reports()) {
    std::cout << "slot " << report.slot() << ": " << report.bits() << '\n';
  }
}
