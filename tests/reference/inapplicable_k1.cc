// The slot that a second DCI gives to one whose K1 is inapplicable, TS 38.213 9.1.3.
#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

bool SharesCodebook(const Reception& a, const Reception& b) {
  return a.priority == b.priority && a.report_pool == b.report_pool;
}

bool CanGiveSlot(const Config& config, const Reception& first, const Reception& second) {
  if (!second.has_dci || !second.detected || second.pending) return false;
  if (!SharesCodebook(first, second) || second.occasion <= first.occasion) return false;
  if (second.type3_index) return true;
  return !config.type1() && second.counted() && (second.group.g == first.group.g || second.group.q);
}

// The earliest slot with HARQ-ACK for an SPS PDSCH that comes after the PDSCHs of `first`.
std::optional<Slot> NextSpsReport(const Config& config, const std::vector<Reception>& receptions,
                                  const Reception& first) {
  Time end = *first.occasion;
  for (const Reception& r : receptions) {
    if (r.dci != first.dci || r.pdschs.empty()) continue;
    end = std::max(end, SpanOf(config, r.cell, r.pdschs.back()).end);
  }
  std::optional<Slot> earliest;
  for (const Reception& sps : receptions) {
    if (sps.kind != Reception::kSps || !sps.answered || sps.disabled) continue;
    if (!sps.pdschs.front().received()) continue;
    if (!SharesCodebook(first, sps) || SpanOf(config, sps.cell, sps.pdschs.front()).begin < end) {
      continue;
    }
    earliest = std::min(sps.feedback_slot, earliest.value_or(sps.feedback_slot));
  }
  return earliest;
}

}  // namespace

void GiveSlotsToPending(const Config& config, std::vector<Reception>& receptions) {
  // A DCI that is given a slot does not pass it on.
  const std::vector<Reception> as_sent = receptions;
  for (Reception& first : receptions) {
    if (!first.pending || !first.detected) continue;
    const Config own = config.Of(first.priority);
    const auto seconds =
        InCountingOrder(as_sent, [&](const Reception& r) { return CanGiveSlot(own, first, r); });
    if (seconds.empty()) continue;
    const Reception& second = *seconds.front();
    const std::optional<Slot> sps = NextSpsReport(own, as_sent, first);
    if (sps && *sps < second.feedback_slot) {
      if (!own.has_groups() && !second.type3_index) continue;
      first.unsettled = second.occasion < own.UlSpan(*sps).end;
    }
    first.pending = false;
    first.feedback_slot = second.feedback_slot;
  }
}

}  // namespace harq::reference
