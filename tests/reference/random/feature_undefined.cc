// The cases that random scenarios with features leave out: open, refused, or past the reference.
#include "tests/reference/random/parts.h"
#include "tests/reference/schedule.h"
#include "tests/reference/type2.h"
#include "tests/reference/type3.h"

namespace harq::reference {
namespace {

// Whether it takes the exact T_proc,1 to say if `r` is in the Type-3 codebook that starts then.
bool OnTheBorderline(const Config& config, const Reception& r, Time start) {
  if (!r.pending && config.Of(r.priority).UlSpan(r.feedback_slot).begin <= start) return false;
  const ProcessingTime time = ProcessingTimeOf(config, r);
  return std::any_of(r.pdschs.begin(), r.pdschs.end(), [&](const Pdsch& pdsch) {
    if (pdsch.skipped()) return false;
    const Time left = start - ReceptionEnd(config, r.cell, pdsch);
    return time.least <= left && left <= time.most;
  });
}

// Neither is then the last PDSCH of the process.
bool ProcessHasTwoAtOnce(const Config& config, const Reception& a, const Reception& b) {
  if (a.cell != b.cell) return false;
  for (const Pdsch& x : a.pdschs) {
    for (const Pdsch& y : b.pdschs) {
      if (x.id == y.id || !x.harq_process || x.harq_process != y.harq_process) continue;
      if (Overlap(SpanOf(config, a.cell, x), SpanOf(config, b.cell, y))) return true;
    }
  }
  return false;
}

bool Type3IsOpen(const Config& config, const Schedule& schedule, const Reception& request) {
  const Config own = config.Of(request.priority);
  for (const Reception& r : schedule.receptions) {
    if (OnTheBorderline(config, r, own.UlSpan(request.feedback_slot).begin)) return true;
    // Neither of two codebooks in one slot is the earlier.
    if ((r.priority != request.priority || r.report_pool != request.report_pool) &&
        config.Of(r.priority).WholeSlot(r.feedback_slot) == own.WholeSlot(request.feedback_slot)) {
      return true;
    }
    for (const Reception& other : schedule.receptions) {
      if (ProcessHasTwoAtOnce(config, r, other)) return true;
    }
  }
  return false;
}

// The total DAIs of an occasion presume that its DCIs agree on each NFI.
bool NfiTogglesWithinOccasion(const Reception& a, const Reception& b) {
  if (!a.counted() || !b.counted() || !a.detected || !b.detected || !a.group.h) return false;
  if (a.occasion != b.occasion || a.report_pool != b.report_pool || !CountedBefore(a, b))
    return false;
  if (a.group.other_h) return a.group.toggles != b.group.toggles;
  return a.group.toggles.at(a.group.g) != b.group.toggles.at(a.group.g);
}

// Type-1 gives a shared occasion to the earlier DCI, and two DCIs 1_3 are ordered on another cell.
bool CoScheduledTie(const Config& config, const Reception& a, const Reception& b) {
  return a.co_scheduled && b.has_dci && a.dci != b.dci && a.cell == b.cell &&
         a.occasion == b.occasion && config.Of(a.priority).type1();
}

// Nothing says whether groups are reported when a BWP change drops every DCI that asks for them.
bool OnlyDroppedDcisAsk(const Config& config, const Schedule& schedule, const Reception& r) {
  const auto asks = [&](const Reception& dci) {
    return dci.counted() && dci.detected && dci.IsFor(r.report());
  };
  return config.has_groups() && asks(r) &&
         std::none_of(schedule.receptions.begin(), schedule.receptions.end(),
                      [&](const Reception& dci) { return asks(dci) && !Type2Drops(config, dci); });
}

// TS 38.214 6.1 leaves a collision of grants that differ in priority to further capabilities.
bool PrioritiesCollide(const Grant& a, const Grant& b) {
  if (a.cell != b.cell || a.priority == b.priority || !a.configured || b.configured) return false;
  return std::any_of(b.puschs.begin(), b.puschs.end(), [&](const Pusch& pusch) {
    return CollideIn(a.puschs.front().slot, a.puschs.front(), pusch);
  });
}

}  // namespace

bool FeaturesAreDefined(const v1::RrcContext& rrc, const v1::Trace& trace) {
  const Config config(rrc, trace);
  for (const View view : {View::kGnb, View::kUe}) {
    const Schedule schedule = Resolve(config, trace, view);
    for (const Reception& r : schedule.receptions) {
      if (r.unsettled || (r.type3_index && Type3IsOpen(config, schedule, r))) return false;
      if (OnlyDroppedDcisAsk(config, schedule, r)) return false;
      if (std::any_of(
              schedule.receptions.begin(), schedule.receptions.end(), [&](const Reception& other) {
                return NfiTogglesWithinOccasion(r, other) || CoScheduledTie(config, r, other);
              })) {
        return false;
      }
    }
    for (const Grant& a : schedule.grants) {
      for (const Grant& b : schedule.grants) {
        if (PrioritiesCollide(a, b)) return false;
      }
    }
  }
  return true;
}

}  // namespace harq::reference
