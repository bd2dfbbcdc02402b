#include "tests/reference/multiplexing.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace harq::reference {
namespace {

struct SentPusch {
  const Grant* grant = nullptr;
  Span span;
};

// The PUSCHs of the codebook's priority that are sent within `span`, the preferred one first.
std::vector<SentPusch> Candidates(const Config& config, const std::vector<Grant>& grants,
                                  Span span) {
  std::multimap<std::tuple<bool, uint32_t, Time>, SentPusch> ranked;
  for (const Grant& grant : grants) {
    if (grant.priority != config.priority()) continue;
    for (const Span sent : SentSpans(config, grant)) {
      if (!Overlap(sent, span)) continue;
      ranked.emplace(std::tuple(grant.configured, grant.cell, sent.begin), SentPusch{&grant, sent});
    }
  }
  std::vector<SentPusch> candidates;
  candidates.reserve(ranked.size());
  for (const auto& [rank, pusch] : ranked) candidates.push_back(pusch);
  return candidates;
}

bool SignalsNoHarqAck(const Config& config, const Grant& grant) {
  const int nothing = config.type1() ? 0 : 3;
  const auto all_nothing = [&](const std::vector<int>& fields) {
    return std::all_of(fields.begin(), fields.end(), [&](int dai) { return dai == nothing; });
  };
  return !grant.dai.empty() && all_nothing(grant.dai) && all_nothing(grant.second_group_dai);
}

// The PUSCH whose DAI a UE follows when it has no HARQ-ACK of its own, if any.
const SentPusch* WithoutPucch(const Config& config, const std::vector<SentPusch>& candidates) {
  if (candidates.size() > 1 && !config.rrc().ue().harq_ack_on_pusch_without_pucch()) return nullptr;
  for (const SentPusch& pusch : candidates) {
    const Grant& grant = *pusch.grant;
    if (SignalsNoHarqAck(config, grant)) continue;
    const bool single = grant.puschs.size() == 1 && grant.puschs.front().repetitions == 1;
    return single ? &pusch : nullptr;
  }
  return nullptr;
}

}  // namespace

std::vector<Span> SentSpans(const Config& config, const Grant& grant) {
  std::vector<Span> spans;
  for (const Pusch& pusch : grant.puschs) {
    if (!grant.detected || pusch.cancelled) continue;
    for (const Slot slot : pusch.valid_slots) {
      spans.push_back(SymbolSpan(config.Uplink(grant.cell), slot, pusch.sliv));
    }
  }
  return spans;
}

Carrier ChooseCarrier(const Config& config, const std::vector<Grant>& grants, Slot n,
                      bool has_pucch, std::optional<Span> resource) {
  const std::vector<SentPusch> candidates =
      Candidates(config, grants, resource.value_or(config.UlSpan(n)));
  Carrier carrier;
  carrier.slot = n;
  carrier.pusch = !candidates.empty();
  carrier.spatial_bundling =
      carrier.pusch ? config.rrc().spatial_bundling_pusch() : config.rrc().spatial_bundling_pucch();
  if (!carrier.pusch) return carrier;
  if (const SentPusch* pusch = has_pucch ? &candidates.front() : WithoutPucch(config, candidates)) {
    carrier.ul_dai = pusch->grant->dai;
    carrier.second_group_dai = pusch->grant->second_group_dai;
    carrier.grant = pusch->grant->occasion;
    carrier.cell = pusch->grant->cell;
    carrier.span = pusch->span;
  }
  return carrier;
}

}  // namespace harq::reference
