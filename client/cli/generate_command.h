// harq generate: prints a scenario with seeded traffic.
#ifndef CLIENT_CLI_GENERATE_COMMAND_H_
#define CLIENT_CLI_GENERATE_COMMAND_H_

#include <string>

#include "client/cli/backend.h"
#include "client/cli/exit_status.h"
#include "client/cli/rrc_files.h"

namespace harq::cli {

struct GenerateFlags {
  std::string file;
  RrcFlags rrc;
  v1::Traffic traffic;
  std::string violation;
  int count = 1;
  Connection connection;
};

ExitStatus RunGenerate(const GenerateFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_GENERATE_COMMAND_H_
