#include "server/dispatcher.h"

#include <sched.h>

#include "absl/strings/str_cat.h"

namespace harq::server {

// Those that the process may run on, which in a container can be fewer than the machine has.
int Dispatcher::Cores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

absl::Status Dispatcher::StatusOf(const grpc::CallbackServerContext& call) {
  if (std::chrono::system_clock::now() >= call.deadline())
    return absl::DeadlineExceededError("the deadline has passed");
  return call.IsCancelled() ? absl::CancelledError("the call was cancelled") : absl::OkStatus();
}

absl::Status Dispatcher::Busy() {
  return absl::ResourceExhaustedError(
      absl::StrCat("request: ", kMaxWaiting, " long requests are waiting, which is the limit"));
}

}  // namespace harq::server
