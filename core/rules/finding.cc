#include "core/rules/finding.h"

#include <algorithm>
#include <tuple>

namespace harq {

std::vector<Finding> Findings::TakeSorted() {
  const auto key = [](const Finding& finding) {
    const Event& event = *finding.event;
    return std::tuple(event.has_dci() ? event.pdcch.start : event.ConfiguredSpan().start,
                      event.cell, event.uplink, finding.rule);
  };
  std::stable_sort(findings_.begin(), findings_.end(),
                   [&](const Finding& a, const Finding& b) { return key(a) < key(b); });
  return std::move(findings_);
}

}  // namespace harq
