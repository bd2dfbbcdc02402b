// TLS and mutual TLS for the gRPC port.
#ifndef SERVER_TLS_H_
#define SERVER_TLS_H_

#include <grpcpp/security/server_credentials.h>

#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace harq::server {

// Paths of PEM files; all empty for plain text.
struct TlsFiles {
  std::string cert;
  std::string key;
  std::string client_ca;  // if given, a client needs a certificate that it signed
};

// Checks the files first, as gRPC would only say that it cannot listen.
absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> LoadCredentials(const TlsFiles& files);

}  // namespace harq::server

#endif  // SERVER_TLS_H_
