// What all the calls in flight may take together, and each call's share of it.
#ifndef SERVER_ADMISSION_H_
#define SERVER_ADMISSION_H_

#include <atomic>
#include <cstdint>
#include <mutex>

#include "absl/status/status.h"
#include "server/metrics.h"

namespace harq::server {

struct Capacity {
  int max_calls = 4096;
  int max_memory_mib = 1024;
};

// Safe to use from any thread.
class Admission {
 public:
  Admission(const Capacity& capacity, Metrics& metrics) : capacity_(capacity), metrics_(metrics) {}

 private:
  friend class Ticket;

  const Capacity capacity_;
  Metrics& metrics_;
  std::atomic<int> calls_ = 0;
  std::atomic<int64_t> bytes_ = 0;
};

// One call's share, given back on destruction. Refusals are kResourceExhausted and name the flag.
class Ticket {
 public:
  explicit Ticket(Admission& admission) : admission_(admission) {}
  Ticket(const Ticket&) = delete;
  Ticket& operator=(const Ticket&) = delete;
  ~Ticket();

  // Counts the call; use it once.
  absl::Status Admit();

  // States all the memory that the call holds now. It may be used from several threads at once.
  // Holding less always succeeds. After a refusal the call holds nothing, so that of two large
  // calls that do not fit together, the other can finish.
  absl::Status Hold(int64_t bytes);

 private:
  // Not counted, so that small calls are answered while large ones have all the memory.
  static constexpr int64_t kFreeBytes = 64 << 10;

  Admission& admission_;
  bool admitted_ = false;
  std::mutex mutex_;
  int64_t counted_bytes_ = 0;
};

}  // namespace harq::server

#endif  // SERVER_ADMISSION_H_
