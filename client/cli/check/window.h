// A stretch of one UE's trace, judged slot by slot.
#ifndef CLIENT_CLI_CHECK_WINDOW_H_
#define CLIENT_CLI_CHECK_WINDOW_H_

#include <compare>
#include <limits>
#include <map>

#include "client/cli/check/check_result.h"
#include "client/cli/check/log_event.h"
#include "core/oracle.h"

namespace harq::cli {

inline constexpr int64_t kEndOfTime = std::numeric_limits<int64_t>::max();

struct SlotRange {
  bool Contains(int64_t slot) const { return slot >= first && slot < end; }

  int64_t first;
  int64_t end;
};

// Only a CSV has several reports in a slot.
struct ReportPlace {
  // Of a v1::Report or a v1::Observed.
  template <typename Message>
  static ReportPlace Of(const Message& it) {
    return {it.slot(), it.subslot(), it.priority(), it.coreset_pool(), it.secondary_group()};
  }

  auto operator<=>(const ReportPlace&) const = default;

  int64_t slot;
  uint32_t subslot = 0;
  uint32_t priority = 0;
  uint32_t coreset_pool = 0;
  bool secondary_group = false;
};

struct ObservedOrigin {
  int64_t line;
  bool not_detected = false;
  bool size_known = true;
  BitOrder order = BitOrder::kAsPrinted;
};

struct Window {
  v1::Trace trace;
  std::vector<int64_t> dl_lines;  // of trace.dl_dcis
  std::vector<int64_t> ul_lines;  // of trace.ul_dcis
  std::map<ReportPlace, ObservedOrigin> observed;
  std::vector<Problem> misfits;       // DCIs that the context cannot explain
  std::vector<SlotRange> incomplete;  // reports that may answer DCIs which are not here
  int64_t reports_end = 0;            // from this slot on, a missing report is no fault
  bool from_ue = false;
};

// What belongs to one uplink slot: its report, and the findings on the DCIs that point to it.
struct SlotOutcome {
  bool HasFault() const;

  ReportFate fate = ReportFate::kNone;
  int dcis = 0;
  std::vector<Problem> problems;
};

struct Judgement {
  std::map<ReportPlace, SlotOutcome> slots;  // DCIs and findings go by the slot alone
  v1::EvaluateResponse response;  // less the verdicts and findings that were not held against it
};

// Judges the slots of `range`; the rest of the window is their surroundings.
absl::StatusOr<Judgement> Judge(const Oracle& oracle, const Window& window, SlotRange range);

// Counts the outcomes, and draws them if the picture is wanted and has room.
void Record(int rnti, const v1::RrcContext& rrc, const Window& window, Judgement& judgement,
            CheckResult& result);

// Says "line 12" where a message of the core says "trace.dl_dcis[3]".
std::string WithLines(std::string message, const Window& window);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_WINDOW_H_
