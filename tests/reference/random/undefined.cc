// The cases that random scenarios leave out, because nothing says what their bits are.
#include <algorithm>
#include <set>
#include <tuple>

#include "tests/reference/random/parts.h"
#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

// Clause 9 picks the earliest PUSCH of a cell, and TS 38.214 6.1 expects no two to start at once.
bool PuschsStartTogether(const Schedule& schedule) {
  std::set<std::tuple<bool, uint32_t, Slot, int>> starts;
  for (const Grant& grant : schedule.grants) {
    for (const Pusch& pusch : grant.puschs) {
      for (Slot n = pusch.slot; n <= pusch.last_slot(); ++n) {
        if (!starts.emplace(grant.configured, grant.cell, n, pusch.sliv.S).second) return true;
      }
    }
  }
  return false;
}

// Clause 9.1 expects a release neither amid the repetitions of a PDSCH that it ends, nor in the
// slot of one that is answered elsewhere.
bool ReleaseCutsAcross(const Reception& release, const Reception& sps) {
  if (release.kind != Reception::kSpsRelease || sps.kind != Reception::kSps) return false;
  if (release.cell != sps.cell || !release.sps_indexes.contains(*sps.sps_indexes.begin()))
    return false;
  const Pdsch& pdsch = sps.pdschs.front();
  if (release.pdcch_slot > pdsch.last_slot()) return false;
  if (sps.has_dci) return release.pdcch_slot >= sps.pdcch_slot;
  if (release.pdcch_slot < pdsch.slot) return false;
  return release.pdcch_slot > pdsch.slot || release.report() != sps.report();
}

// Nothing says whether an SPS PDSCH counts as received when only some repetitions are displaced.
bool DisplacesInPart(const Reception& dci, const Reception& sps) {
  if (!dci.has_dci || sps.has_dci || dci.cell != sps.cell) return false;
  const Pdsch& repeated = sps.pdschs.front();
  const auto displaced =
      std::count_if(repeated.valid_slots.begin(), repeated.valid_slots.end(), [&](Slot slot) {
        return std::any_of(dci.pdschs.begin(), dci.pdschs.end(),
                           [&](const Pdsch& pdsch) { return CollideIn(slot, pdsch, repeated); });
      });
  return displaced > 0 && displaced < std::ssize(repeated.valid_slots);
}

// The readings rank DCIs and SPS on one Type-1 occasion, but an activation is both.
bool ActivationsShareSlot(const Reception& a, const Reception& b) {
  const auto activates = [](const Reception& r) { return r.kind == Reception::kSps && r.has_dci; };
  return &a != &b && activates(a) && activates(b) && a.cell == b.cell &&
         a.feedback_slot == b.feedback_slot &&
         a.pdschs.front().last_slot() == b.pdschs.front().last_slot();
}

// Nothing says whether a release stops a PUSCH that starts together with its PDCCH.
bool ReleasedAsItStarts(const Config& config, const v1::Trace& trace) {
  for (const v1::UlDci& dci : trace.ul_dcis()) {
    for (const v1::CgPusch& cg : trace.cg_puschs()) {
      const Time start =
          SymbolStart(config.Uplink(cg.cell()), cg.slot(), static_cast<int>(cg.start()));
      if (dci.purpose() == v1::DCI_PURPOSE_CG_RELEASE && config.Occasion(dci) == start) return true;
    }
  }
  return false;
}

}  // namespace

bool IsDefined(const v1::RrcContext& rrc, const v1::Trace& trace) {
  const Config config(rrc, trace);
  const Schedule schedule = Resolve(config, trace, View::kGnb);
  for (const Reception& a : schedule.receptions) {
    for (const Reception& b : schedule.receptions) {
      if (ReleaseCutsAcross(a, b) || DisplacesInPart(a, b)) return false;
      if (ActivationsShareSlot(a, b) && config.Of(a.priority).type1()) return false;
    }
  }
  return !PuschsStartTogether(schedule) && !ReleasedAsItStarts(config, trace);
}

}  // namespace harq::reference
