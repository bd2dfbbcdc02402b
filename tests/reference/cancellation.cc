// Overlaps between the priorities without uci-MuxWithDiffPrio, TS 38.213 9.
#include "tests/reference/feedback.h"
#include "tests/reference/multiplexing.h"

namespace harq::reference {
namespace {

struct Channel {
  Span span;
  bool exact = true;  // If not, it lies somewhere within the span.
  std::optional<uint32_t> pusch_cell;
};

Channel PucchOf(const Config& config, const ReportId& id, const Feedback& feedback) {
  return {feedback.resource.value_or(config.Of(id.priority).UlSpan(id.n)),
          feedback.resource.has_value(), std::nullopt};
}

bool SurelyCollide(const Channel& a, const Channel& b) {
  if (a.pusch_cell && b.pusch_cell && a.pusch_cell != b.pusch_cell) return false;
  if (a.exact && b.exact) return Overlap(a.span, b.span);
  return (a.exact && Covers(a.span, b.span)) || (b.exact && Covers(b.span, a.span));
}

}  // namespace

void CancelLowPriority(const Config& config, const Schedule& schedule, Feedbacks& feedbacks) {
  std::vector<Channel> high;
  for (const auto& [id, feedback] : feedbacks) {
    // It cancels both before and after it is multiplexed into a PUSCH of its own priority.
    if (id.priority == 1 && feedback.has_pucch) high.push_back(PucchOf(config, id, feedback));
  }
  for (const Grant& grant : schedule.grants) {
    if (grant.priority != 1) continue;
    for (const Span span : SentSpans(config, grant)) high.push_back({span, true, grant.cell});
  }
  for (auto& [id, feedback] : feedbacks) {
    if (id.priority == 1 || feedback.codebook.o.empty()) continue;
    const Carrier& carrier = feedback.carrier;
    const Channel low =
        carrier.pusch ? Channel{carrier.span, true, carrier.cell} : PucchOf(config, id, feedback);
    for (const Channel& channel : high) feedback.cancelled |= SurelyCollide(low, channel);
  }
}

}  // namespace harq::reference
