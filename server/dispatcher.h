// Decides where work runs. A short request is answered on gRPC's thread, which saves two thread
// switches; one that is large, or turns out to be long, goes to a worker so that it stalls no
// other.
#ifndef SERVER_DISPATCHER_H_
#define SERVER_DISPATCHER_H_

#include <grpcpp/server_context.h>

#include <chrono>

#include "core/oracle.h"
#include "server/metrics.h"
#include "server/worker_pool.h"

namespace harq::server {

class Dispatcher {
 public:
  explicit Dispatcher(Metrics& metrics)
      : metrics_(metrics), workers_(kThreadsPerCore * Cores(), kMaxWaiting) {}

  static int Cores();
  Metrics& metrics() { return metrics_; }
  WorkerPool& workers() { return workers_; }

  // Calls `work(poll)`, a second time if the first was cut short, and then `done(status)` once.
  template <typename Work, typename Done>
  void Run(Method method, grpc::CallbackServerContext& call, size_t request_bytes, Work work,
           Done done) {
    const Clock::time_point start = Clock::now();
    const auto finish = [this, method, start, done](const absl::Status& status) {
      metrics_.CountRefusal(status);
      metrics_.CountCall(method, status.code(), Clock::now() - start);
      done(status);
    };
    if (request_bytes <= kMaxInlineBytes) {
      const absl::Status status = work([start] {
        return Clock::now() - start < kMaxInlineTime ? absl::OkStatus() : absl::AbortedError("");
      });
      if (!absl::IsAborted(status)) return finish(status);
    }
    const bool submitted = workers_.TrySubmit([&call, work, finish] {
      const Poll poll = [&call] { return StatusOf(call); };
      const absl::Status waited = poll();
      finish(waited.ok() ? work(poll) : waited);
    });
    if (!submitted) finish(Busy());
  }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr size_t kMaxInlineBytes = 16 << 10;
  static constexpr std::chrono::microseconds kMaxInlineTime{500};

  // More threads than cores, so that the system shares the cores between a huge request and the
  // batches behind it.
  static constexpr int kThreadsPerCore = 4;
  static constexpr size_t kMaxWaiting = 256;

  static absl::Status StatusOf(const grpc::CallbackServerContext& call);
  static absl::Status Busy();

  Metrics& metrics_;
  WorkerPool workers_;
};

}  // namespace harq::server

#endif  // SERVER_DISPATCHER_H_
