#include "server/admission.h"

#include <algorithm>

#include "core/refusal.h"

namespace harq::server {

Ticket::~Ticket() {
  Hold(0).IgnoreError();
  if (!admitted_) return;
  --admission_.calls_;
  admission_.metrics_.AddCallsInFlight(-1);
}

absl::Status Ticket::Admit() {
  const int limit = admission_.capacity_.max_calls;
  if (++admission_.calls_ > limit) {
    --admission_.calls_;
    admission_.metrics_.CountOverload(Overload::kCalls);
    return TooLarge(FieldPath("request"), limit,
                    " calls and streams are open, which is the server's limit (--max-calls)");
  }
  admitted_ = true;
  admission_.metrics_.AddCallsInFlight(1);
  return absl::OkStatus();
}

absl::Status Ticket::Hold(int64_t bytes) {
  const std::lock_guard lock(mutex_);
  const int64_t growth = std::max<int64_t>(bytes - kFreeBytes, 0) - counted_bytes_;
  if (growth == 0) return absl::OkStatus();
  const int64_t limit_mib = admission_.capacity_.max_memory_mib;
  int64_t total = admission_.bytes_;
  bool fits = false;
  int64_t change = 0;
  do {
    fits = growth < 0 || total + growth <= limit_mib << 20;
    change = fits ? growth : -counted_bytes_;
  } while (!admission_.bytes_.compare_exchange_weak(total, total + change));
  counted_bytes_ += change;
  admission_.metrics_.AddBytesInFlight(change);
  if (fits) return absl::OkStatus();
  admission_.metrics_.CountOverload(Overload::kMemory);
  return TooLarge(FieldPath("request"), "it needs at least ", bytes >> 10,
                  " KiB, other calls hold ", (total + change) >> 10,
                  " KiB, and the server's limit is ", limit_mib, " MiB (--max-memory-mib)");
}

}  // namespace harq::server
