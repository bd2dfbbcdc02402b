// Decides where work runs. A short request is answered on gRPC's thread, which saves two thread
// switches; one that is large, or turns out to be long, goes to a worker so that it stalls no
// other.
#ifndef SERVER_DISPATCHER_H_
#define SERVER_DISPATCHER_H_

#include <chrono>

#include "core/oracle.h"
#include "server/call.h"
#include "server/metrics.h"
#include "server/worker_pool.h"

namespace harq::server {

class Dispatcher {
 public:
  explicit Dispatcher(Metrics& metrics) : metrics_(metrics), workers_(kThreadsPerCore * Cores()) {}

  static int Cores();
  Metrics& metrics() { return metrics_; }
  WorkerPool& workers() { return workers_; }

  // Counts the call against the limit, and a refusal in the metrics.
  absl::Status Admit(Method method, Call& call);

  // Calls `work(poll)`, a second time if the first was cut short, and then `done(status)` once.
  template <typename Work, typename Done>
  void Run(Method method, Call& call, size_t request_bytes, Work work, Done done) {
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
    const absl::Status held = call.ticket().Hold(static_cast<int64_t>(request_bytes));
    if (!held.ok()) return finish(held);
    workers_.Submit([&call, work, finish] {
      const Poll poll = [&call] { return StatusOf(call); };
      const absl::Status waited = poll();
      finish(waited.ok() ? work(poll) : waited);
    });
  }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr size_t kMaxInlineBytes = 16 << 10;
  static constexpr std::chrono::microseconds kMaxInlineTime{500};

  // More threads than cores, so that the system shares the cores between a huge request and the
  // batches behind it.
  static constexpr int kThreadsPerCore = 4;

  static absl::Status StatusOf(const grpc::CallbackServerContext& call);

  Metrics& metrics_;
  WorkerPool workers_;
};

}  // namespace harq::server

#endif  // SERVER_DISPATCHER_H_
