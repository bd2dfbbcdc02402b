// What a UE "does not expect". A missed DCI is not the scheduler's error, so every rule judges the
// trace as the gNB sent it. docs/rules.md describes each.
#ifndef CORE_RULES_RULES_H_
#define CORE_RULES_RULES_H_

#include "core/codebook/reporter.h"
#include "core/rules/finding.h"
#include "core/rules/on_air.h"
#include "core/schedule/schedule.h"

namespace harq {

// Each event by itself: its fields, its symbols, its timing.
void CheckEachEvent(const Schedule& schedule, Findings& findings);

// What shares a slot.
void CheckOverlaps(const Schedule& schedule, const std::vector<Transmission>& pdschs,
                   const std::vector<Transmission>& puschs, Findings& findings);

// The order of DCIs, transmissions and feedback, and the reuse of HARQ processes.
void CheckOrder(const Schedule& schedule, std::vector<Use> pdschs, std::vector<Use> puschs,
                Findings& findings);

// What the DCIs of one report request: a Type-3 codebook, a retransmission, PDSCH groups.
void CheckRequests(const Reporter& reporter, const Codebook& gnb, Findings& findings);

// The PUCCH of one report: its resource, its payload, and what cancels it.
void CheckPucch(const Reporter& reporter, const Codebook& ue, const Codebook& gnb,
                Findings& findings);

// Checks the reports, which must come in slot order.
class ReportRules {
 public:
  explicit ReportRules(Findings& findings) : findings_(findings) {}

  // `ue` and `gnb` are the two sides' codebooks in the reporter's slot.
  void Check(const Reporter& reporter, const Codebook& ue, const Codebook& gnb);

 private:
  void CheckPusch(const Reporter& reporter, const Codebook& gnb);

  Findings& findings_;
  std::array<const OverlappingPusch*, 2> last_puschs_{};  // by priority: the last that carried bits
};

}  // namespace harq

#endif  // CORE_RULES_RULES_H_
