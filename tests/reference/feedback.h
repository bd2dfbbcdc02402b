// What one side takes each report of a PUCCH group to be.
#ifndef TESTS_REFERENCE_FEEDBACK_H_
#define TESTS_REFERENCE_FEEDBACK_H_

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

struct Feedback {
  Carrier carrier;
  Codebook codebook;  // As built, even if it is cancelled.
  std::optional<uint32_t> type3_index;
  int retransmitted_bits = 0;
  bool has_pucch = false;  // The UE has a PUCCH with bits, though a PUSCH may take its place.
  std::optional<v1::SelectedPucch> pucch;
  std::optional<Span> resource;  // The symbols of that PUCCH, if they are known.
  bool cancelled = false;
};
using Feedbacks = std::map<ReportId, Feedback>;

// The reports that a reception points to, detected or not.
std::set<ReportId> PointedTo(const Schedule& schedule);

// Those and the ones that a UL DAI may call for, in the order of a response.
std::vector<ReportId> PossibleReports(const Config& config, const Schedule& schedule);

// `ids` must be in that order. `gnb` only decides which report a UL DAI alone is listed under.
Feedbacks FeedbacksOf(const Config& config, const Schedule& schedule, const Schedule& gnb,
                      const std::vector<ReportId>& ids);

// Marks the reports of priority index 0 that give way to index 1, TS 38.213 9.
void CancelLowPriority(const Config& config, const Schedule& schedule, Feedbacks& feedbacks);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_FEEDBACK_H_
