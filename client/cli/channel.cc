#include "client/cli/channel.h"

#include <grpcpp/create_channel.h>

#include <cmath>

#include "absl/strings/str_cat.h"

namespace harq::cli {

std::shared_ptr<grpc::Channel> OpenChannel(const Connection& connection) {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return grpc::CreateCustomChannel(connection.server, grpc::InsecureChannelCredentials(),
                                   arguments);
}

void SetDeadline(const Connection& connection, grpc::ClientContext& call) {
  call.set_deadline(std::chrono::system_clock::now() +
                    std::chrono::milliseconds(std::llround(connection.timeout_seconds * 1000)));
}

absl::Status FromGrpc(const Connection& connection, const grpc::Status& status) {
  if (status.error_code() == grpc::StatusCode::UNAVAILABLE) {
    return absl::UnavailableError(absl::StrCat("no server answers at ", connection.server, " (",
                                               status.error_message(), ")"));
  }
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

}  // namespace harq::cli
