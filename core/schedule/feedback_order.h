// The assignments by report, then by the list of the report that they belong in, then as in that
// list.
#ifndef CORE_SCHEDULE_FEEDBACK_ORDER_H_
#define CORE_SCHEDULE_FEEDBACK_ORDER_H_

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "core/schedule/events.h"

namespace harq {

// The lists of a report; the first two are the sub-codebooks.
inline constexpr int kSpsPart = 2;
inline constexpr int kOthersPart = 3;
inline constexpr int kParts = 4;

inline int PartOf(const Assignment& assignment) {
  if (!assignment.has_feedback || assignment.behind_leader > 0) return kOthersPart;
  return assignment.is_periodic() ? kSpsPart : assignment.sub_codebook;
}

// A trace in time order is nearly in this order too, so each assignment is put in its place as it
// is read, while it is in the cache.
class FeedbackOrder {
 public:
  // Empties it, and makes room.
  void Start(size_t count);

  // Sets list_key. After a change to what the order goes by, start anew.
  void Insert(Assignment& assignment);

  // What follows is in time order by itself, and not after what has been inserted. Call it once at
  // most.
  void StartSecondRun() { run_start_ = order_.size(); }

  // Call it before all().
  void Finish();

  absl::Span<Assignment* const> all() const { return order_; }

 private:
  absl::InlinedVector<Assignment*, 64> order_;
  size_t run_start_ = 0;
  size_t moves_left_ = 0;  // at 0, insertion has given up
};

}  // namespace harq

#endif  // CORE_SCHEDULE_FEEDBACK_ORDER_H_
