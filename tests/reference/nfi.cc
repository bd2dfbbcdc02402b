// The new feedback indicator of each PDSCH group over time, TS 38.213 9.1.3.3.
#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

std::vector<Reception*> GroupedDcis(const Config& config, std::vector<Reception>& receptions,
                                    int pool) {
  return InCountingOrder(receptions, [&](const Reception& r) {
    return config.has_groups() && r.priority == 0 && r.report_pool == pool && r.detected &&
           r.counted();
  });
}

void LendNfi(const std::vector<Reception*>& dcis, Reception& borrower) {
  for (const Reception* r : dcis) {
    if (!r->group.present || !r->IsFor(borrower.report())) continue;
    const std::optional<int> h_0 = r->group.g == 0 ? r->group.h : r->group.other_h;
    if (h_0) borrower.group.h = h_0;
  }
}

}  // namespace

void AssignOtherNfi(const Config& config, std::vector<Reception>& receptions) {
  if (!config.rrc().nfi_total_dai_included()) return;
  for (const int pool : {0, 1}) {
    std::array<int, 2> latest = {0, 0};
    for (Reception* r : GroupedDcis(config, receptions, pool)) {
      GroupFields& group = r->group;
      if (!group.present) continue;
      latest.at(group.g) = *group.h;
      latest.at(1 - group.g) = group.other_h.value_or(latest.at(1 - group.g));
      group.other_h = latest.at(1 - group.g);
    }
  }
}

void FollowNfi(const Config& config, std::vector<Reception>& receptions) {
  for (const int pool : {0, 1}) {
    const std::vector<Reception*> dcis = GroupedDcis(config, receptions, pool);
    std::array<std::optional<int>, 2> h;
    std::array<int, 2> toggles = {0, 0};
    const auto note = [&](int g, std::optional<int> nfi) {
      if (!nfi || nfi == h.at(g)) return;
      h.at(g) = nfi;
      ++toggles.at(g);
    };
    for (Reception* r : dcis) {
      if (!r->group.present) LendNfi(dcis, *r);
      note(r->group.g, r->group.h);
      note(1 - r->group.g, r->group.other_h);
      r->group.toggles = toggles;
    }
  }
}

}  // namespace harq::reference
