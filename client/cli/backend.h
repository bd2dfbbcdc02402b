// Where the answers come from: the core in this process, or a server.
#ifndef CLIENT_CLI_BACKEND_H_
#define CLIENT_CLI_BACKEND_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "harq/v1/service.pb.h"

namespace harq::cli {

// Paths of PEM files. Any of them turns TLS on.
struct TlsFiles {
  std::string ca;  // empty for the system's authorities
  std::string cert;
  std::string key;
};

struct Connection {
  std::string server;  // HOST:PORT; empty for none
  double timeout_seconds = 60;
  TlsFiles tls;
};

class Backend {
 public:
  static std::unique_ptr<Backend> Open(const Connection& connection);
  virtual ~Backend() = default;

  virtual absl::Status Call(const v1::EvaluateRequest&, v1::EvaluateResponse&) = 0;
  virtual absl::Status Call(const v1::GetType1LayoutRequest&, v1::GetType1LayoutResponse&) = 0;
  virtual absl::Status Call(const v1::GenerateTraceRequest&, v1::GenerateTraceResponse&) = 0;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_BACKEND_H_
