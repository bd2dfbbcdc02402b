// harq check: judges a scheduling log or a CSV of DCIs.
#ifndef CLIENT_CLI_CHECK_CHECK_COMMAND_H_
#define CLIENT_CLI_CHECK_CHECK_COMMAND_H_

#include "client/cli/exit_status.h"
#include "client/cli/rrc_files.h"

namespace harq::cli {

struct CheckFlags {
  std::string file;
  bool json = false;
  std::string html;  // where the picture goes; "-" makes it the only output
  RrcFlags rrc;
};

ExitStatus RunCheck(const CheckFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_CHECK_COMMAND_H_
