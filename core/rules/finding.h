// What the rules report.
#ifndef CORE_RULES_FINDING_H_
#define CORE_RULES_FINDING_H_

#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "core/schedule/events.h"

namespace harq {

// The values are those of v1::Rule.
enum class Rule : uint8_t {
  kCounterDai = 1,
  kTotalDai,
  kUlDai,
  kK1NotConfigured,
  kFeedbackNotUplink,
  kDlAfterUlGrant,
  kSizeMismatch,
  kPdschOnUplink,
  kPuschOnDownlink,
  kPdschOverlap,
  kPuschOverlap,
  kPdschSpanOverlap,
  kPuschSpanOverlap,
  kPdschsPerSlot,
  kPuschsPerSlot,
  kHarqProcessRange,
  kUlHarqProcessRange,
  kHarqProcessBusy,
  kUlHarqProcessBusy,
  kOutOfOrderFeedback,
  kOutOfOrderPdsch,
  kOutOfOrderPusch,
  kSingleSlivRequired,
  kSpecialFields,
  kPdschProcessingTime,
  kPuschPreparationTime,
  kBroadcastCollision,
  kDcisPerOccasion,
  kDciNotMonitored,
  kType1Occasion,
  kFeedbackLostToBwpSwitch,
  kPdcchAfterPdsch,
  kSpsReleaseTiming,
  kReportsSharePusch,
  kRetransmissionProcess,
  kPucchResource,
  kPucchPayload,
  kPriorityOverlap,
  kOneShotRequest,
  kCodebookRetransmission,
  kPdschGroup,
  kCrossCarrierTime,
  kFeedbackPending,
};

// The values are those of v1::Severity.
enum class Severity : uint8_t { kError = 1, kWarning };

struct Finding {
  Rule rule;
  Severity severity;
  const Event* event;
  const char* clause;
  std::string message;
};

class Findings {
 public:
  template <typename... Parts>
  [[gnu::cold]] void Add(Severity severity, Rule rule, const Event& event, const char* clause,
                         const Parts&... message) {
    findings_.push_back({rule, severity, &event, clause, absl::StrCat(message...)});
  }

  template <typename... Parts>
  void Error(Rule rule, const Event& event, const char* clause, const Parts&... message) {
    Add(Severity::kError, rule, event, clause, message...);
  }

  template <typename... Parts>
  void Warning(Rule rule, const Event& event, const char* clause, const Parts&... message) {
    Add(Severity::kWarning, rule, event, clause, message...);
  }

  // For a rule that an event can break in each of its slots: true the first time only.
  bool IsFirst(Rule rule, const Event& event) { return seen_.insert({rule, &event}).second; }

  // In the order of the events' times.
  std::vector<Finding> TakeSorted();

 private:
  std::vector<Finding> findings_;
  absl::flat_hash_set<std::pair<Rule, const Event*>> seen_;
};

// "slot 4", or "slot 4, sub-slot 1".
inline std::string NameOf(const Context& context, const ReportId& report) {
  if (context.codebooks[report.priority].subslots == 1) return absl::StrCat("slot ", report.slot);
  return absl::StrCat("slot ", report.slot, ", sub-slot ", report.subslot);
}

inline const char* ChannelOf(const Event& event) { return event.uplink ? "PUSCH" : "PDSCH"; }

}  // namespace harq

#endif  // CORE_RULES_FINDING_H_
