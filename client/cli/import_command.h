// harq import: prints the context that RRC dumps amount to.
#ifndef CLIENT_CLI_IMPORT_COMMAND_H_
#define CLIENT_CLI_IMPORT_COMMAND_H_

#include "client/cli/exit_status.h"
#include "client/cli/rrc_files.h"

namespace harq::cli {

struct ImportFlags {
  RrcFlags rrc;
  bool json = false;
};

ExitStatus RunImport(const ImportFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_IMPORT_COMMAND_H_
