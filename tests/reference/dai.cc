// The DAI that a correct gNB sends, TS 38.213 9.1.3.1.
#include <algorithm>
#include <map>
#include <tuple>

#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

bool IsCounted(const Config& config, const Reception& r) {
  return r.counted() && (!config.type1() || (r.kind != Reception::kDormancy && !r.inapplicable));
}

// The DCIs that share a counter: those of a report, or those of a group between two toggles.
struct CountId {
  ReportId report;
  bool pending = false;
  int g = -1;
  int toggles = 0;
  int sub_codebook = 0;

  auto operator<=>(const CountId&) const = default;
};

CountId OfGroup(const Reception& r, int g) {
  return {{0, r.priority, r.report_pool}, false, g, r.group.toggles.at(g), r.sub_codebook};
}

CountId CountOf(const Reception& r) {
  if (r.group.h) return OfGroup(r, r.group.g);
  return {r.report(), r.pending, -1, 0, r.sub_codebook};
}

int TotalUpTo(const std::vector<Reception*>& dcis, const Reception& dci) {
  const auto total = std::count_if(dcis.begin(), dcis.end(), [&](const Reception* other) {
    return other->occasion <= dci.occasion;
  });
  return static_cast<int>(Mod(total - 1, 4));
}

// TS 38.212 7.3.1.2. With one cell it takes joint feedback from both pools, and no groups.
bool HasTotalDai(const Config& config, const Reception& r) {
  if (config.type1() || r.format == v1::DCI_FORMAT_1_0) return false;
  if (config.cells().size() > 1) return true;
  const v1::Bwp& bwp = config.DlBwp(r.cell, *r.occasion);
  return config.joint() && !config.has_groups() && HasPool(bwp, 0) && HasPool(bwp, 1);
}

void Count(const Config& config, const std::vector<Reception*>& dcis) {
  int Y = 0;
  for (Reception* dci : dcis) {
    ++Y;
    const bool fallback = dci->format == v1::DCI_FORMAT_1_0;
    if (!dci->counter_dai && (fallback || !config.type1())) dci->counter_dai = (Y - 1) % dci->T_D;
    if (!dci->total_dai && HasTotalDai(config, *dci)) dci->total_dai = TotalUpTo(dcis, *dci);
  }
}

}  // namespace

bool CountedBefore(const Reception& a, const Reception& b) {
  const auto key = [](const Reception& r) {
    if (r.pdschs.empty()) return std::tuple(r.occasion, r.cell, r.pool, Slot{-1}, 0);
    return std::tuple(r.occasion, r.cell, r.pool, r.pdschs.front().slot, r.pdschs.front().sliv.S);
  };
  return key(a) < key(b);
}

void AssignDai(const Config& config, std::vector<Reception>& receptions) {
  const std::vector<Reception*> dcis = InCountingOrder(
      receptions, [&](const Reception& r) { return IsCounted(config.Of(r.priority), r); });
  std::map<CountId, std::vector<Reception*>> counts;
  for (Reception* r : dcis) counts[CountOf(*r)].push_back(r);
  for (const auto& [id, count] : counts) Count(config.Of(id.report.priority), count);
  for (Reception* r : dcis) {
    if (!r->group.other_h || r->group.other_total_dai) continue;
    r->group.other_total_dai = TotalUpTo(counts[OfGroup(*r, 1 - r->group.g)], *r);
  }
}

}  // namespace harq::reference
