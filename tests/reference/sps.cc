// Which SPS PDSCHs have a bit (TS 38.213 9.1, 9.1.2) and which are received (TS 38.214 5.1).
#include <map>
#include <utility>

#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

bool IsConfigured(const Reception& r) { return r.kind == Reception::kSps && !r.has_dci; }

uint32_t LowestIndex(const Reception& r) { return *r.sps_indexes.begin(); }

// Replays the activations and releases up to the PDSCH's slot. Before any, SPS is active.
void FollowActivations(const std::vector<Reception>& receptions, Reception& sps) {
  std::multimap<std::optional<Time>, const Reception*> commands;
  for (const Reception& dci : receptions) {
    if (dci.has_dci && dci.cell == sps.cell && dci.sps_indexes.contains(LowestIndex(sps)) &&
        dci.pdcch_slot <= sps.pdschs.front().slot) {
      commands.emplace(dci.occasion, &dci);
    }
  }
  for (const auto& [occasion, dci] : commands) {
    if (dci->kind == Reception::kSps) {
      sps.answered = dci->detected;
      sps.occasion = occasion;
    } else if (dci->detected) {
      sps.answered = false;
    }
  }
}

// Steps 0 to 3 of TS 38.214 5.1. Q is ordered by sps-ConfigIndex.
std::vector<Reception*> Survivors(Slot slot, std::multimap<uint32_t, Reception*> Q, int supported) {
  std::vector<Reception*> survivors;
  for (int j = 0; !Q.empty() && j < supported; ++j) {
    Reception* survivor = Q.begin()->second;
    survivors.push_back(survivor);
    std::erase_if(Q, [&](const auto& other) {
      return CollideIn(slot, survivor->pdschs.front(), other.second->pdschs.front());
    });
  }
  return survivors;
}

bool ScheduledOver(const std::vector<Reception>& receptions, const Reception& sps, Slot slot) {
  for (const Reception& dci : receptions) {
    if (!dci.has_dci || !dci.detected || dci.cell != sps.cell) continue;
    for (const Pdsch& pdsch : dci.pdschs) {
      if (CollideIn(slot, pdsch, sps.pdschs.front())) return true;
    }
  }
  return false;
}

void ResolveOverlaps(const Config& config, std::vector<Reception>& receptions) {
  std::map<std::pair<uint32_t, Slot>, std::multimap<uint32_t, Reception*>> by_slot;
  for (Reception& sps : receptions) {
    if (!IsConfigured(sps) || !sps.answered) continue;
    for (const Slot slot : sps.pdschs.front().valid_slots) {
      by_slot[{sps.cell, slot}].emplace(LowestIndex(sps), &sps);
    }
    sps.answered = false;  // Until a repetition survives.
  }
  const v1::UeCapabilities& ue = config.rrc().ue();
  const int supported = ue.multiple_pdschs_per_slot() ? Or(ue.max_pdschs_per_slot(), 7) : 1;
  for (const auto& [where, Q] : by_slot) {
    for (Reception* sps : Survivors(where.second, Q, supported)) {
      sps->answered = true;
      if (ScheduledOver(receptions, *sps, where.second)) sps->pdschs.front().displaced = true;
    }
  }
}

// TS 38.213 9.1.2.1: a release stands where the PDSCH that it ends would.
void LocateRelease(const std::vector<Reception>& receptions, Reception& release) {
  std::map<Slot, Sliv> earlier;
  for (const Reception& sps : receptions) {
    if (sps.kind != Reception::kSps || sps.cell != release.cell) continue;
    const Pdsch& pdsch = sps.pdschs.front();
    if (LowestIndex(sps) == LowestIndex(release) && pdsch.slot <= release.pdcch_slot) {
      earlier[pdsch.slot] = pdsch.sliv;
    }
  }
  if (!earlier.empty()) release.stand_in = earlier.rbegin()->second;
}

}  // namespace

void ApplySpsRules(const Config& config, std::vector<Reception>& receptions) {
  for (Reception& r : receptions) {
    if (IsConfigured(r)) FollowActivations(receptions, r);
    if (r.kind == Reception::kSpsRelease) LocateRelease(receptions, r);
    if (r.kind == Reception::kSps && r.pdschs.front().skipped()) r.answered = false;
  }
  ResolveOverlaps(config, receptions);
}

}  // namespace harq::reference
