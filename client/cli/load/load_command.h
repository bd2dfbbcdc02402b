// harq load: measures a server's throughput and latency, and checks every answer.
#ifndef CLIENT_CLI_LOAD_LOAD_COMMAND_H_
#define CLIENT_CLI_LOAD_LOAD_COMMAND_H_

#include "client/cli/backend.h"
#include "client/cli/exit_status.h"
#include "client/cli/load/pacer.h"
#include "client/cli/load/workload.h"
#include "client/cli/rrc_files.h"

namespace harq::cli {

struct LoadFlags {
  std::string file;  // empty for a typical context
  RrcFlags rrc;
  Connection connection;
  std::string mode = "unary";
  Pace pace;
  int batch_size = 256;
  uint64_t seed = 0;
  bool full_detail = false;
  bool json = false;
};

ExitStatus RunLoad(const LoadFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_LOAD_LOAD_COMMAND_H_
