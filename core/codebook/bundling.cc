#include "core/codebook/bundling.h"

#include <algorithm>

namespace harq {

// TS 38.213 9.1.3.1 deals PDSCHs out as TS 38.214 5.1.7.1 does code blocks: evenly, with the
// first groups taking one more each until the remainder is gone.
PdschMask PdschsOfGroup(const Assignment& dci, int group) {
  const int groups = std::min<int>(dci.cell->bundling_groups, dci.count);
  if (group >= groups) return 0;
  const int size = dci.count / groups;
  const int larger_groups = dci.count % groups;
  const int first = group * size + std::min(group, larger_groups);
  return static_cast<PdschMask>(((1 << (group < larger_groups ? size + 1 : size)) - 1) << first);
}

std::optional<int> GroupOfPdsch(const Assignment& dci, int pdsch) {
  if (dci.count < 2) return std::nullopt;
  for (int group = 0; group < dci.cell->bundling_groups; ++group) {
    if ((PdschsOfGroup(dci, group) >> pdsch & 1) != 0) return group;
  }
  return std::nullopt;
}

}  // namespace harq
