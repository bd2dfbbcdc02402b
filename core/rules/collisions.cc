#include "core/rules/collisions.h"

#include <algorithm>

#include "core/schedule/transmissions.h"

namespace harq {
namespace {

using Broadcasts = absl::Span<const Broadcast* const>;

bool IsReceived(const Event& event) {
  return event.DetectedBy(Side::kUe) && event.FateFor(Side::kUe) == Fate::kKept;
}

bool InOneSlot(const Broadcast* a, const Broadcast* b) {
  return a->cell == b->cell && a->slot == b->slot;
}

// The symbols of one slot on which a broadcast PDSCH takes precedence over unicast.
struct Precedence {
  SymbolMask random_access = 0;
  SymbolMask urgent_si = 0;
};

bool TakesPrecedence(const Broadcast& it) {
  return it.rnti == Rnti::kRandomAccess || it.triggered_by_paging;
}

Rnti KindOf(const Broadcast& it) {
  return it.rnti == Rnti::kTemporary ? Rnti::kRandomAccess : it.rnti;
}

// The kind that gives way where SI, paging and random access meet; empty for another mix.
std::optional<Rnti> LowestPriority(Broadcasts slot, SymbolMask crowded) {
  std::array<int, 3> counts{};
  bool paged = false;
  for (const Broadcast* it : slot) {
    if ((crowded & it->symbols.mask()) == 0) continue;
    ++counts[static_cast<int>(KindOf(*it))];
    paged |= it->triggered_by_paging;
  }
  if (counts != std::array{1, 1, 1}) return std::nullopt;
  return paged ? Rnti::kRandomAccess : Rnti::kSi;
}

Decoding UnicastDuty(const Options& options, const Transmission& pdsch, Precedence precedence) {
  const SymbolMask symbols = pdsch.symbols.mask();
  if ((precedence.random_access & symbols) != 0) return Decoding::kNotExpected;
  if ((precedence.urgent_si & symbols) == 0) return Decoding::kRequired;
  const Cell& cell = *pdsch.event->cell;
  if (cell.fr2 || options.Has(Variant::kNoSimultaneousSi)) return Decoding::kNotExpected;
  const bool capability_2 = cell.pdsch_capability_2 && pdsch.event->bwp->additional_dmrs == 0;
  return capability_2 ? Decoding::kOptional : Decoding::kRequired;
}

}  // namespace

Collisions::Collisions(const Schedule& schedule, Findings& findings)
    : schedule_(schedule), broadcasts_(schedule.broadcasts.size(), Decoding::kNotExpected) {
  std::vector<const Broadcast*> sorted;
  for (const Broadcast& it : schedule.broadcasts) {
    if (it.cell->downlink().MeetsUplink(it.slot, it.symbols)) continue;
    broadcasts_[&it - schedule_.broadcasts.data()] = Decoding::kRequired;
    sorted.push_back(&it);
  }
  if (sorted.empty()) return;
  std::sort(sorted.begin(), sorted.end(), [](const Broadcast* a, const Broadcast* b) {
    return std::pair(a->cell, a->slot) < std::pair(b->cell, b->slot);
  });
  if (schedule.connected) {
    ResolveUnicast(sorted, findings);
  } else {
    ResolveIdle(sorted);
  }
}

void Collisions::ResolveUnicast(const std::vector<const Broadcast*>& sorted, Findings& findings) {
  std::array<Decoding, kMaxSlivsPerRow> none{};
  none.fill(Decoding::kNotExpected);
  pdschs_.assign(schedule_.assignments.size(), none);
  const std::vector<Transmission> transmissions = ListTransmissions(schedule_.assignments);

  ForEachRun(transmissions, InSameSlot, [&](absl::Span<const Transmission> unicast) {
    const Broadcast key{.cell = unicast[0].event->cell, .slot = unicast[0].slot, .symbols = {}};
    const auto [first, last] = std::equal_range(
        sorted.data(), sorted.data() + sorted.size(), &key, [](const auto* a, const auto* b) {
          return std::pair(a->cell, a->slot) < std::pair(b->cell, b->slot);
        });
    const Broadcasts broadcasts = absl::MakeConstSpan(first, last);
    Precedence precedence;
    for (const Broadcast* it : broadcasts) {
      if (it->rnti == Rnti::kRandomAccess) precedence.random_access |= it->symbols.mask();
      if (it->triggered_by_paging) precedence.urgent_si |= it->symbols.mask();
    }
    SymbolMask required = 0;
    for (const Transmission& pdsch : unicast) {
      if (!IsReceived(*pdsch.event)) continue;
      const Decoding duty = UnicastDuty(schedule_.options, pdsch, precedence);
      if (duty == Decoding::kRequired) required |= pdsch.symbols.mask();
      // One clear repetition is enough.
      Decoding& best = pdschs_[static_cast<const Assignment*>(pdsch.event) -
                               schedule_.assignments.data()][pdsch.item];
      best = std::min(best, duty);
      if (duty == Decoding::kRequired ||
          !findings.IsFirst(Rule::kBroadcastCollision, *pdsch.event)) {
        continue;
      }
      const bool random_access = (precedence.random_access & pdsch.symbols.mask()) != 0;
      findings.Warning(Rule::kBroadcastCollision, *pdsch.event, "TS 38.214 5.1", "in slot ",
                       pdsch.slot, " it overlaps ",
                       random_access ? "an RA-RNTI PDSCH" : "SI that paging asked for",
                       duty == Decoding::kOptional ? ", so the UE may skip it"
                                                   : ", so the UE is not expected to decode it");
    }
    for (const Broadcast* it : broadcasts) {
      if (!TakesPrecedence(*it) && (required & it->symbols.mask()) != 0) {
        broadcasts_[it - schedule_.broadcasts.data()] = Decoding::kOptional;
      }
    }
  });
}

// An idle or inactive UE decodes two overlapping PDSCHs; among more, the choice is its own.
void Collisions::ResolveIdle(const std::vector<const Broadcast*>& sorted) {
  ForEachRun(sorted, InOneSlot, [&](Broadcasts slot) {
    SymbolMask once = 0;
    SymbolMask twice = 0;
    SymbolMask crowded = 0;
    for (const Broadcast* it : slot) {
      crowded |= twice & it->symbols.mask();
      twice |= once & it->symbols.mask();
      once |= it->symbols.mask();
    }
    const std::optional<Rnti> skipped = schedule_.options.Has(Variant::kIdleBroadcastPriority)
                                            ? LowestPriority(slot, crowded)
                                            : std::nullopt;
    for (const Broadcast* it : slot) {
      if ((crowded & it->symbols.mask()) != 0 && (!skipped || KindOf(*it) == skipped))
        broadcasts_[it - schedule_.broadcasts.data()] = Decoding::kOptional;
    }
  });
}

Decoding Collisions::OfPdsch(const Assignment& assignment, int pdsch) const {
  if (!IsReceived(assignment) || !assignment.IsValid(pdsch)) return Decoding::kNotExpected;
  if (pdschs_.empty()) return Decoding::kRequired;
  return pdschs_[&assignment - schedule_.assignments.data()][pdsch];
}

}  // namespace harq
