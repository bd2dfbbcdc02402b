// The running server: the service, health, reflection and /metrics.
#ifndef SERVER_SERVER_H_
#define SERVER_SERVER_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/admission.h"
#include "server/tls.h"

namespace harq::server {

struct Settings {
  std::string listen = "127.0.0.1:50051";
  std::string metrics_listen = "127.0.0.1:9464";
  TlsFiles tls;
  Capacity capacity;
  int max_connection_age_seconds = 0;  // 0 for no limit
};

class Server {
 public:
  static absl::StatusOr<std::unique_ptr<Server>> Start(const Settings& settings);

  // Takes no new call, and gives those in flight a few seconds to finish.
  virtual ~Server() = default;

  // Health goes to NOT_SERVING for good. Calls are still answered.
  virtual void AnnounceShutdown() = 0;

  // HOST:PORT, with the port that was chosen for port 0.
  virtual std::string address() const = 0;
  virtual std::string metrics_address() const = 0;
};

}  // namespace harq::server

#endif  // SERVER_SERVER_H_
