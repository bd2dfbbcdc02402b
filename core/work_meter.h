// Lets a long computation notice that its caller has given up.
#ifndef CORE_WORK_METER_H_
#define CORE_WORK_METER_H_

#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "core/refusal.h"
#include "core/request_limits.h"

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

  // The same for steps over earlier events, whose number the length of a trace does not bound.
  bool LookBack(int64_t steps) {
    look_back_steps_ += steps;
    if (look_back_steps_ > kMaxLookBackSteps && status_.ok()) {
      status_ = TooLarge(FieldPath("trace"), "its reports look back on more than ",
                         kMaxLookBackSteps, " DCIs and bits; split it");
    }
    return Spend(steps);
  }

  const absl::Status& status() const { return status_; }

 private:
  static constexpr int64_t kStepsPerPoll = 4000;

  const std::function<absl::Status()>& poll_;
  int64_t steps_to_poll_ = kStepsPerPoll;
  int64_t look_back_steps_ = 0;
  absl::Status status_;
};

}  // namespace harq

#endif  // CORE_WORK_METER_H_
