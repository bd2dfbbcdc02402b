// Observed bits against expected bits.
#ifndef CORE_VERDICT_VERDICT_H_
#define CORE_VERDICT_VERDICT_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/codebook/reporter.h"
#include "core/request_limits.h"
#include "core/work_meter.h"

namespace harq {

// The values are those of v1::CauseKind.
enum class CauseKind : uint8_t {
  kMissedDcis = 1,
  kReversedBits,
  kDifferentCrc,
  kOtherSlot,
  kNoReport,
  kUnexplained,
};

struct Cause {
  CauseKind kind = CauseKind::kUnexplained;
  std::vector<const Assignment*> missed;  // in request order
  std::optional<Slot> other_slot;
  bool search_cut_short = false;
};

// The values are those of v1::Feedback.
enum class Feedback : uint8_t { kAck = 1, kNack, kDtx };

struct BlockFeedback {
  const Assignment* assignment;
  int pdsch;
  int block;
  Feedback feedback;
};

struct Verdict {
  std::vector<int> differing_positions;
  std::optional<Cause> cause;  // of a mismatch, if the options ask for it
  std::vector<BlockFeedback> blocks;
};

// Judges the observed slots of one trace, within one budget for all its searches.
class Judge {
 public:
  // `expected` has the UE's bits for each of schedule.feedback_slots.
  Judge(const Schedule& schedule, absl::Span<const std::string_view> expected, WorkMeter& meter)
      : reporter_(schedule), expected_(expected), meter_(meter) {}

  // `slot` is one of schedule.feedback_slots, and has an observation.
  Verdict Run(const FeedbackSlot& slot);

 private:
  Cause FindCause(std::string_view observed);
  std::optional<Slot> FindOtherSlot(std::string_view observed) const;

  Reporter reporter_;
  absl::Span<const std::string_view> expected_;
  WorkMeter& meter_;
  Codebook ue_{true};
  Codebook gnb_{true};
  int64_t steps_left_ = kMaxSearchSteps;
};

}  // namespace harq

#endif  // CORE_VERDICT_VERDICT_H_
