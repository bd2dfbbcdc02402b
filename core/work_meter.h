// Lets a long computation notice that its caller has given up.
#ifndef CORE_WORK_METER_H_
#define CORE_WORK_METER_H_

#include <cstdint>
#include <functional>

#include "absl/status/status.h"

namespace harq {

class WorkMeter {
 public:
  // `poll` may be empty, and must outlive the meter.
  explicit WorkMeter(const std::function<absl::Status()>& poll) : poll_(poll) {}

  // A step is one DCI, bit or row visited. False once the work has to stop.
  bool Spend(int64_t steps) {
    steps_to_poll_ -= steps;
    if (steps_to_poll_ < 0 && poll_ && status_.ok()) {
      steps_to_poll_ = kStepsPerPoll;
      status_ = poll_();
    }
    return status_.ok();
  }

  const absl::Status& status() const { return status_; }

 private:
  static constexpr int64_t kStepsPerPoll = 4000;

  const std::function<absl::Status()>& poll_;
  int64_t steps_to_poll_ = kStepsPerPoll;
  absl::Status status_;
};

}  // namespace harq

#endif  // CORE_WORK_METER_H_
