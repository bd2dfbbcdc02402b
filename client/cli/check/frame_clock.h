// Counts frames on past the wrap of the SFN.
#ifndef CLIENT_CLI_CHECK_FRAME_CLOCK_H_
#define CLIENT_CLI_CHECK_FRAME_CLOCK_H_

#include <algorithm>
#include <cstdint>
#include <optional>

namespace harq::cli {

// How far a line may lag behind the newest one. A bigger step back is read as a wrap.
inline constexpr int kMaxLagFrames = 16;

class FrameClock {
 public:
  // The timestamp counts the wraps that a silence hides. The result is negative for a lagging
  // line from before a wrap at the very start.
  int64_t Unwrap(int sfn, std::optional<int64_t> time_ms) {
    constexpr int64_t kCycle = 1024;
    constexpr int64_t kDayMs = 86'400'000;
    if (!started_) newest_ = sfn;
    started_ = true;
    int64_t step = (sfn - newest_ % kCycle + kCycle + kMaxLagFrames) % kCycle - kMaxLagFrames;
    if (time_ms && time_ms_) {
      const int64_t elapsed_ms = (*time_ms - *time_ms_ + kDayMs * 3 / 2) % kDayMs - kDayMs / 2;
      step += std::max<int64_t>(elapsed_ms / 10 - step + kCycle / 2, 0) / kCycle * kCycle;
    }
    time_ms_ = time_ms;
    const int64_t frame = newest_ + step;
    newest_ = std::max(newest_, frame);
    return frame;
  }

  int64_t newest() const { return newest_; }

 private:
  bool started_ = false;
  int64_t newest_ = 0;
  std::optional<int64_t> time_ms_;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_FRAME_CLOCK_H_
