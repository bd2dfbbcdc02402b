// Which PDSCHs a UE must decode where unicast and broadcast ones overlap. TS 38.214 5.1.
#ifndef CORE_RULES_COLLISIONS_H_
#define CORE_RULES_COLLISIONS_H_

#include <array>
#include <vector>

#include "core/rules/finding.h"
#include "core/schedule/schedule.h"

namespace harq {

// The values are those of v1::Decoding, from the strongest duty to the weakest.
enum class Decoding : uint8_t { kRequired = 1, kOptional, kNotExpected };

// A PDSCH on uplink symbols, or one whose DCI the UE missed, collides with nothing.
class Collisions {
 public:
  Collisions(const Schedule& schedule, Findings& findings);

  Decoding OfPdsch(const Assignment& assignment, int pdsch) const;
  Decoding OfBroadcast(const Broadcast& broadcast) const {
    return broadcasts_[&broadcast - schedule_.broadcasts.data()];
  }

 private:
  void ResolveUnicast(const std::vector<const Broadcast*>& sorted, Findings& findings);
  void ResolveIdle(const std::vector<const Broadcast*>& sorted);

  const Schedule& schedule_;
  std::vector<std::array<Decoding, kMaxSlivsPerRow>> pdschs_;  // empty with no broadcast
  std::vector<Decoding> broadcasts_;
};

}  // namespace harq

#endif  // CORE_RULES_COLLISIONS_H_
