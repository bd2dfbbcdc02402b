// harq compare: the standard and a variant, on one scenario or over generated traffic.
#ifndef CLIENT_CLI_COMPARE_COMPARE_COMMAND_H_
#define CLIENT_CLI_COMPARE_COMPARE_COMMAND_H_

#include <string>
#include <vector>

#include "client/cli/exit_status.h"
#include "client/cli/rrc_files.h"
#include "harq/v1/generate.pb.h"

namespace harq::cli {

struct CompareFlags {
  std::string file;
  RrcFlags rrc;
  std::vector<std::string> variants;
  uint32_t dmrs_change_symbols = 0;
  int trials = 0;  // 0: the scenario's own trace
  v1::Traffic traffic;
  std::string plot;
  bool json = false;
};

ExitStatus RunCompare(const CompareFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_COMPARE_COMPARE_COMMAND_H_
