#include "core/codebook/bundling.h"

#include <array>
#include <bit>

namespace harq {
namespace {

constexpr int kMaxGroups = 4;

// TS 38.213 9.1.3.1 deals PDSCHs out as TS 38.214 5.1.7.1 does code blocks: evenly, with the
// first groups taking one more each until the remainder is gone.
constexpr std::array<PdschMask, kMaxGroups> Deal(unsigned bundled, int groups) {
  const int pdschs = std::popcount(bundled);
  std::array<PdschMask, kMaxGroups> members{};
  for (int group = 0; group < groups; ++group) {
    const unsigned before = bundled;
    for (int share = pdschs / groups + (group < pdschs % groups ? 1 : 0); share > 0; --share)
      bundled &= bundled - 1;
    members[group] = static_cast<PdschMask>(before ^ bundled);
  }
  return members;
}

// By the number of groups and the PDSCHs to deal out.
constexpr auto kDealt = [] {
  std::array<std::array<std::array<PdschMask, kMaxGroups>, 256>, kMaxGroups + 1> dealt{};
  for (int groups = 1; groups <= kMaxGroups; ++groups) {
    for (unsigned bundled = 0; bundled < 256; ++bundled)
      dealt[groups][bundled] = Deal(bundled, groups);
  }
  return dealt;
}();

}  // namespace

PdschMask PdschsOfGroup(const Assignment& dci, int group) {
  return group < kMaxGroups ? kDealt[dci.cell->bundling_groups][dci.bundled][group] : 0;
}

std::optional<int> GroupOfPdsch(const Assignment& dci, int pdsch) {
  if (dci.count < 2) return std::nullopt;
  for (int group = 0; group < dci.cell->bundling_groups; ++group) {
    if ((PdschsOfGroup(dci, group) >> pdsch & 1) != 0) return group;
  }
  return std::nullopt;
}

}  // namespace harq
