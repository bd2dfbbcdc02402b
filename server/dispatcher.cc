#include "server/dispatcher.h"

#include <sched.h>

namespace harq::server {

// Those that the process may run on, which in a container can be fewer than the machine has.
int Dispatcher::Cores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

absl::Status Dispatcher::Admit(Method method, Call& call) {
  absl::Status status = call.ticket().Admit();
  if (!status.ok()) {
    metrics_.CountRefusal(status);
    metrics_.CountCall(method, status.code(), {});
  }
  return status;
}

absl::Status Dispatcher::StatusOf(const grpc::CallbackServerContext& call) {
  if (std::chrono::system_clock::now() >= call.deadline())
    return absl::DeadlineExceededError("the deadline has passed");
  return call.IsCancelled() ? absl::CancelledError("the call was cancelled") : absl::OkStatus();
}

}  // namespace harq::server
