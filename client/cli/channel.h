// The gRPC channel that every command uses.
#ifndef CLIENT_CLI_CHANNEL_H_
#define CLIENT_CLI_CHANNEL_H_

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include "client/cli/backend.h"

namespace harq::cli {

// A call that finds no server is tried five times, within its deadline.
std::shared_ptr<grpc::Channel> OpenChannel(const Connection& connection);
void SetDeadline(const Connection& connection, grpc::ClientContext& call);
absl::Status FromGrpc(const Connection& connection, const grpc::Status& status);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHANNEL_H_
