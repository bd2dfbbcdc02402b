// harq health: asks a server's gRPC health service.
#ifndef CLIENT_CLI_HEALTH_COMMAND_H_
#define CLIENT_CLI_HEALTH_COMMAND_H_

#include "client/cli/backend.h"
#include "client/cli/exit_status.h"

namespace harq::cli {

struct HealthFlags {
  Connection connection{.server = "127.0.0.1:50051", .timeout_seconds = 5, .tls = {}};
};

// Prints the status. Any but SERVING is a fault.
ExitStatus RunHealth(const HealthFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_HEALTH_COMMAND_H_
