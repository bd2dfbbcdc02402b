#include "server/tuning.h"

#include <malloc.h>

#include "absl/synchronization/mutex.h"

namespace harq::server {

void TuneProcess() {
  // Keeps malloc from returning the arena of a large call to the system, only to fault it in again.
  // Setting one threshold stops it from adapting the other.
  mallopt(M_TRIM_THRESHOLD, 2 << 20);  // NOLINT(concurrency-mt-unsafe)
  mallopt(M_MMAP_THRESHOLD, 1 << 20);  // NOLINT(concurrency-mt-unsafe)
  // Debian's Abseil is built to look for deadlocks at each of gRPC's locks, under one global lock.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
}

}  // namespace harq::server
