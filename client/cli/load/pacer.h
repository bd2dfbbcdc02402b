// Decides when each request of a load test is due, and keeps the score.
#ifndef CLIENT_CLI_LOAD_PACER_H_
#define CLIENT_CLI_LOAD_PACER_H_

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>

#include "absl/status/status.h"
#include "client/cli/load/latencies.h"

namespace harq::cli {

struct Pace {
  double seconds = 10;
  int concurrency = 64;  // requests in flight
  double rate = 0;       // requests a second; if set, it replaces the concurrency
};

struct Score {
  int64_t right = 0;  // requests
  int64_t wrong = 0;
  int64_t failed = 0;
  absl::Status first_failure;
  double seconds = 0;
  Latencies latencies;
};

// One thread sends; answers may come on any.
class Pacer {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Pacer(const Pace& pace) : pace_(pace) {}

  // Waits until a request may go, and returns when it was due; empty once the time is up. At a
  // fixed rate that is its place in the timetable, so waiting to be sent counts as latency.
  std::optional<Clock::time_point> Next();

  void Done(Clock::time_point due, const absl::Status& status, bool right);

  // Ends the sending before its time. Any thread may call it.
  void Stop();

  // Waits for the requests in flight.
  Score Finish();
  int64_t answered();

 private:
  // Bounds the memory when a server cannot keep up with the rate.
  static constexpr int kMaxInFlight = 1000;

  Clock::time_point After(double seconds) const;

  const Pace pace_;
  const Clock::time_point start_ = Clock::now();
  std::mutex mutex_;
  std::condition_variable room_;
  int64_t sent_ = 0;
  int in_flight_ = 0;
  bool stopped_ = false;
  Score score_;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_LOAD_PACER_H_
