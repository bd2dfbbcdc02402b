// The DAI that a correct gNB sends, TS 38.213 9.1.3.1.
#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

bool IsCounted(const Config& config, const Reception& r) {
  if (r.kind == Reception::kSps) return false;
  return !config.type1() || r.kind != Reception::kDormancy;
}

// Which fields a format has is from TS 38.212 7.3.1.2.
void Count(const Config& config, std::vector<Reception*> dcis) {
  std::sort(dcis.begin(), dcis.end(),
            [](const Reception* a, const Reception* b) { return CountedBefore(*a, *b); });
  int Y = 0;
  for (Reception* dci : dcis) {
    ++Y;
    const bool fallback = dci->format == v1::DCI_FORMAT_1_0;
    if (!dci->counter_dai && (fallback || !config.type1())) dci->counter_dai = (Y - 1) % dci->T_D;
    if (dci->total_dai || fallback || config.type1() || config.cells().size() == 1) continue;
    const auto total = std::count_if(dcis.begin(), dcis.end(), [&](const Reception* other) {
      return other->occasion <= dci->occasion;
    });
    dci->total_dai = static_cast<int>((total - 1) % 4);
  }
}

}  // namespace

bool CountedBefore(const Reception& a, const Reception& b) {
  const auto key = [](const Reception& r) {
    if (r.pdschs.empty()) return std::tuple(r.occasion, r.cell, Slot{-1}, 0);
    return std::tuple(r.occasion, r.cell, r.pdschs.front().slot, r.pdschs.front().sliv.S);
  };
  return key(a) < key(b);
}

void AssignDai(const Config& config, std::vector<Reception>& receptions) {
  std::map<std::pair<Slot, int>, std::vector<Reception*>> counts;
  for (Reception& r : receptions) {
    if (IsCounted(config, r)) counts[{r.feedback_slot, r.sub_codebook}].push_back(&r);
  }
  for (const auto& [codebook, dcis] : counts) Count(config, dcis);
}

}  // namespace harq::reference
