// harq eval: answers the requests of a file.
#ifndef CLIENT_CLI_EVAL_COMMAND_H_
#define CLIENT_CLI_EVAL_COMMAND_H_

#include <string>

#include "client/cli/backend.h"
#include "client/cli/exit_status.h"
#include "client/cli/rrc_files.h"

namespace harq::cli {

struct EvalFlags {
  std::string file;
  bool json = false;
  std::string html;  // where the picture goes; "-" makes it the only output
  RrcFlags rrc;
  Connection connection;
};

ExitStatus RunEval(const EvalFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_EVAL_COMMAND_H_
