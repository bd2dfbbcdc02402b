#include "client/cli/load/pacer.h"

namespace harq::cli {

Pacer::Clock::time_point Pacer::After(double seconds) const {
  return start_ +
         std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

std::optional<Pacer::Clock::time_point> Pacer::Next() {
  const bool timetable = pace_.rate > 0;
  const Clock::time_point end = After(pace_.seconds);
  const Clock::time_point due = timetable ? After(static_cast<double>(sent_) / pace_.rate) : start_;
  std::unique_lock lock(mutex_);
  if (timetable) room_.wait_until(lock, std::min(due, end), [&] { return stopped_; });
  room_.wait_until(lock, end, [&] {
    return stopped_ || in_flight_ < (timetable ? kMaxInFlight : pace_.concurrency);
  });
  const Clock::time_point now = Clock::now();
  if (stopped_ || now >= end) return std::nullopt;
  ++sent_;
  ++in_flight_;
  return timetable ? due : now;
}

void Pacer::Done(Clock::time_point due, const absl::Status& status, bool right) {
  const std::chrono::duration<double, std::micro> latency = Clock::now() - due;
  const std::lock_guard lock(mutex_);
  score_.latencies.Add(latency.count());
  score_.first_failure.Update(status);
  ++(status.ok() ? (right ? score_.right : score_.wrong) : score_.failed);
  --in_flight_;
  room_.notify_one();
}

void Pacer::Stop() {
  const std::lock_guard lock(mutex_);
  stopped_ = true;
  room_.notify_all();
}

int64_t Pacer::answered() {
  const std::lock_guard lock(mutex_);
  return score_.right + score_.wrong;
}

Score Pacer::Finish() {
  std::unique_lock lock(mutex_);
  room_.wait(lock, [&] { return in_flight_ == 0; });
  Score score = score_;
  score.seconds = std::chrono::duration<double>(Clock::now() - start_).count();
  if (pace_.rate == 0) score.latencies = score.latencies.WithOmittedSamples();
  return score;
}

}  // namespace harq::cli
