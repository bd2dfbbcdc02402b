#include "client/cli/channel.h"

#include <grpcpp/create_channel.h>

#include <cmath>
#include <fstream>
#include <sstream>

#include "absl/strings/str_cat.h"

namespace harq::cli {
namespace {

// Every RPC is a pure function, so any may be sent again.
constexpr const char* kRetryPolicy = R"({"methodConfig": [{
  "name": [{"service": "harq.v1.HarqOracleService"}],
  "retryPolicy": {"maxAttempts": 5, "initialBackoff": "0.05s", "maxBackoff": "1s",
                  "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}}]})";

// gRPC does not retry a request that is larger than this, which by default is 256 KiB.
constexpr int kRetryBufferBytes = 64 << 20;

std::string PemText(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::shared_ptr<grpc::ChannelCredentials> CredentialsFor(const TlsFiles& tls) {
  if (tls.ca.empty() && tls.cert.empty()) return grpc::InsecureChannelCredentials();
  // A file with no text must fail, where gRPC would take it for "the system's authorities".
  const auto read = [](const std::string& path) {
    return path.empty() ? "" : PemText(path) + "\n";
  };
  return grpc::SslCredentials({read(tls.ca), read(tls.key), read(tls.cert)});
}

}  // namespace

std::shared_ptr<grpc::Channel> OpenChannel(const Connection& connection) {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetServiceConfigJSON(kRetryPolicy);
  arguments.SetInt(GRPC_ARG_PER_RPC_RETRY_BUFFER_SIZE, kRetryBufferBytes);
  return grpc::CreateCustomChannel(connection.server, CredentialsFor(connection.tls), arguments);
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
