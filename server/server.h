// The running server: the service, health, reflection and /metrics.
#ifndef SERVER_SERVER_H_
#define SERVER_SERVER_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace harq::server {

struct Settings {
  std::string listen = "127.0.0.1:50051";
  std::string metrics_listen = "127.0.0.1:9464";
};

class Server {
 public:
  static absl::StatusOr<std::unique_ptr<Server>> Start(const Settings& settings);

  // Health goes to NOT_SERVING, and calls in flight get a few seconds to finish.
  virtual ~Server() = default;

  // HOST:PORT, with the port that was chosen for port 0.
  virtual std::string address() const = 0;
  virtual std::string metrics_address() const = 0;
};

}  // namespace harq::server

#endif  // SERVER_SERVER_H_
