// Sends a workload to a server, and checks every answer.
#ifndef CLIENT_CLI_LOAD_SENDER_H_
#define CLIENT_CLI_LOAD_SENDER_H_

#include "client/cli/backend.h"
#include "client/cli/load/pacer.h"
#include "client/cli/load/workload.h"

namespace harq::cli {

// Returns when the pacer's time is up and every request has had its answer or its deadline.
void SendLoad(const Connection& connection, const Workload& workload, Pacer& pacer);

}  // namespace harq::cli

#endif  // CLIENT_CLI_LOAD_SENDER_H_
