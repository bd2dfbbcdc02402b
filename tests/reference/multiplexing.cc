#include "tests/reference/multiplexing.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace harq::reference {
namespace {

// The grant of each PUSCH that is sent in slot n, the preferred one first.
std::vector<const Grant*> Candidates(const Config& config, const std::vector<Grant>& grants,
                                     Slot n) {
  std::multimap<std::tuple<bool, uint32_t, Time>, const Grant*> ranked;
  for (const Grant& grant : grants) {
    for (const Pusch& pusch : grant.puschs) {
      if (!grant.detected || pusch.cancelled) continue;
      for (const Slot slot : pusch.valid_slots) {
        const Span span = SymbolSpan(config.Uplink(grant.cell), slot, pusch.sliv);
        if (!Overlap(span, SlotSpan(config.Pucch().mu, n))) continue;
        ranked.emplace(std::tuple(grant.configured, grant.cell, span.begin), &grant);
      }
    }
  }
  std::vector<const Grant*> candidates;
  candidates.reserve(ranked.size());
  for (const auto& [rank, grant] : ranked) candidates.push_back(grant);
  return candidates;
}

bool SignalsNoHarqAck(const Config& config, const Grant& grant) {
  const int nothing = config.type1() ? 0 : 3;
  return !grant.dai.empty() &&
         std::all_of(grant.dai.begin(), grant.dai.end(), [&](int dai) { return dai == nothing; });
}

// The grant whose DAI a UE follows when it has no HARQ-ACK of its own, if any.
const Grant* WithoutPucch(const Config& config, const std::vector<const Grant*>& candidates) {
  if (candidates.size() > 1 && !config.rrc().ue().harq_ack_on_pusch_without_pucch()) return nullptr;
  for (const Grant* grant : candidates) {
    if (SignalsNoHarqAck(config, *grant)) continue;
    const bool single = grant->puschs.size() == 1 && grant->puschs.front().repetitions == 1;
    return single ? grant : nullptr;
  }
  return nullptr;
}

}  // namespace

Carrier ChooseCarrier(const Config& config, const std::vector<Grant>& grants, Slot n,
                      bool has_pucch) {
  const std::vector<const Grant*> candidates = Candidates(config, grants, n);
  Carrier carrier;
  carrier.slot = n;
  carrier.pusch = !candidates.empty();
  carrier.spatial_bundling =
      carrier.pusch ? config.rrc().spatial_bundling_pusch() : config.rrc().spatial_bundling_pucch();
  if (!carrier.pusch) return carrier;
  if (const Grant* grant = has_pucch ? candidates.front() : WithoutPucch(config, candidates)) {
    carrier.ul_dai = grant->dai;
    carrier.grant = grant->occasion;
  }
  return carrier;
}

std::set<Slot> PucchSlotsOf(const Config& config, const Grant& grant, const Pusch& pusch,
                            Slot slot) {
  const Span span = SymbolSpan(config.Uplink(grant.cell), slot, pusch.sliv);
  const int mu = config.Pucch().mu;
  std::set<Slot> slots;
  for (Slot n = SlotAt(mu, span.begin); n <= SlotAt(mu, span.end - 1); ++n) slots.insert(n);
  return slots;
}

}  // namespace harq::reference
