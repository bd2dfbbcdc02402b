// harq layout: shows the Type-1 codebook of a context.
#ifndef CLIENT_CLI_LAYOUT_COMMAND_H_
#define CLIENT_CLI_LAYOUT_COMMAND_H_

#include <optional>
#include <string>

#include "client/cli/backend.h"
#include "client/cli/exit_status.h"
#include "client/cli/rrc_files.h"

namespace harq::cli {

struct LayoutFlags {
  std::string file;
  std::optional<uint32_t> slot;  // empty: the last of the period that can carry a report
  uint32_t subslot = 0;
  uint32_t priority = 0;
  bool secondary_group = false;
  bool pusch = false;
  bool json = false;
  RrcFlags rrc;
  Connection connection;
};

ExitStatus RunLayout(const LayoutFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_LAYOUT_COMMAND_H_
