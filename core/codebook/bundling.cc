#include "core/codebook/bundling.h"

#include <algorithm>

namespace harq {

// TS 38.213 9.1.3.1 deals PDSCHs out as TS 38.214 5.1.7.1 does code blocks: evenly, with the
// first groups taking one more each until the remainder is gone.
PdschMask PdschsOfGroup(const Assignment& dci, int group) {
  const int pdschs = std::popcount(dci.bundled);
  const int groups = std::min(dci.cell->bundling_groups, pdschs);
  if (group >= groups) return 0;
  const auto first_of = [&](int it) {
    return it * (pdschs / groups) + std::min(it, pdschs % groups);
  };
  const auto without_first = [&](int count) {
    unsigned rest = dci.bundled;
    while (count-- > 0) rest &= rest - 1;
    return rest;
  };
  return static_cast<PdschMask>(without_first(first_of(group)) ^
                                without_first(first_of(group + 1)));
}

std::optional<int> GroupOfPdsch(const Assignment& dci, int pdsch) {
  if (dci.count < 2) return std::nullopt;
  for (int group = 0; group < dci.cell->bundling_groups; ++group) {
    if ((PdschsOfGroup(dci, group) >> pdsch & 1) != 0) return group;
  }
  return std::nullopt;
}

}  // namespace harq
