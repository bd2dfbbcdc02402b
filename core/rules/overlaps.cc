// The rules on what may share a slot.
#include "core/rules/rules.h"
#include "core/schedule/processing_time.h"
#include "core/schedule/transmissions.h"

namespace harq {
namespace {

using Transmissions = absl::Span<const Transmission>;

// `scheduled` is in time order.
void CheckScheduledOverlap(Transmissions scheduled, Findings& findings) {
  std::array<const Transmission*, 2> longest_by_pool{};
  for (const Transmission& it : scheduled) {
    const Event& event = *it.event;
    const Transmission*& longest = longest_by_pool[event.uplink ? 0 : event.pool];
    const Rule rule = event.uplink ? Rule::kPuschOverlap : Rule::kPdschOverlap;
    if (longest != nullptr && it.symbols.start < longest->symbols.end() &&
        findings.IsFirst(rule, event)) {
      findings.Error(rule, event, event.uplink ? "TS 38.214 6.1" : "TS 38.214 5.1", "its ",
                     ChannelOf(event), " starts at symbol ", it.symbols.start, " of slot ", it.slot,
                     ", and that of ", longest->event->Path(), " lasts through symbol ",
                     longest->symbols.end() - 1);
    }
    if (longest == nullptr || it.symbols.end() > longest->symbols.end()) longest = &it;
  }
}

// A DCI may displace a configured transmission if it gives the UE enough notice.
void CheckNotice(const Options& options, const Transmission& scheduled,
                 const Transmission& configured, Findings& findings) {
  const Event& dci = *scheduled.event;
  double given = 0;
  double needed = 0;
  if (dci.uplink) {
    const Processing wait =
        PuschPreparation(options, static_cast<const Grant&>(dci), dci.row.first, /*n2_only=*/true);
    given = wait.InSymbols(wait.Available(*dci.cell, configured.slot, configured.symbols.start));
    needed = wait.InSymbols(wait.duration);
  } else {
    const Tick symbols =
        (configured.span().start - dci.pdcch.end) / dci.numerology().ticks_per_symbol();
    given = static_cast<double>(symbols);
    needed = 14 << std::max(dci.numerology().mu - 3, 0);
  }
  const Rule rule = dci.uplink ? Rule::kPuschOverlap : Rule::kPdschOverlap;
  if (given >= needed || !findings.IsFirst(rule, dci)) return;
  findings.Error(rule, dci, dci.uplink ? "TS 38.214 6.1" : "TS 38.214 5.1", "it overlaps ",
                 configured.event->Path(), " in slot ", configured.slot, ", and its PDCCH ends ",
                 given, " symbols before that starts; displacing it takes ", needed);
}

// `last` is the one to blame. SPS PDSCHs alone never exceed the capability, as the UE drops some.
void CheckCount(const Schedule& schedule, const Transmission& last, int scheduled, int configured,
                Findings& findings) {
  const Event& event = *last.event;
  const Rule rule = event.uplink ? Rule::kPuschsPerSlot : Rule::kPdschsPerSlot;
  const int counted = schedule.options.Has(Variant::kOnePerSlotCountsConfigured)
                          ? scheduled + configured
                          : scheduled;
  const int capability = schedule.context.ue.max_pdschs_per_slot;
  if (counted > 1 && event.numerology().is_480_or_960_khz()) {
    if (!findings.IsFirst(rule, event)) return;
    findings.Error(rule, event, event.uplink ? "TS 38.214 6.1.2.1" : "TS 38.214 5.1.2.1", "slot ",
                   last.slot, " has ", counted, " ", ChannelOf(event), "s, and at ",
                   event.numerology().scs_khz(), " kHz it may have 1");
  } else if (!event.uplink && scheduled > 0 && scheduled + configured > capability &&
             findings.IsFirst(rule, event)) {
    findings.Error(rule, event, "TS 38.214 5.1", "slot ", last.slot, " has ",
                   scheduled + configured, " PDSCHs and the UE takes ", capability,
                   " (rrc.ue.multiple_pdschs_per_slot)");
  }
}

void CheckSlot(const Schedule& schedule, Transmissions slot, Findings& findings) {
  if (slot.size() == 1) return;
  const auto* first_configured = std::find_if(
      slot.begin(), slot.end(), [](const Transmission& it) { return !it.event->has_dci(); });
  const Transmissions scheduled = slot.first(first_configured - slot.begin());
  CheckScheduledOverlap(scheduled, findings);
  // The limits hold for each CORESET pool.
  struct Count {
    const Transmission* last = nullptr;
    int scheduled = 0;
    int configured = 0;
  };
  std::array<Count, 2> counts{};
  for (const Transmission& it : scheduled) {
    counts[it.event->pool].last = &it;
    ++counts[it.event->pool].scheduled;
  }
  for (const Transmission& configured : slot.subspan(scheduled.size())) {
    if (configured.event->FateFor(Side::kGnb) == Fate::kAbsent) continue;
    bool displaced = false;
    for (const Transmission& it : scheduled) {
      if ((it.symbols.mask() & configured.symbols.mask()) == 0) continue;
      CheckNotice(schedule.options, it, configured, findings);
      displaced = true;
    }
    if (displaced) continue;
    Count& count = counts[configured.event->pool];
    ++count.configured;
    if (count.scheduled == 0) count.last = &configured;
  }
  for (const Count& count : counts) {
    if (count.last != nullptr)
      CheckCount(schedule, *count.last, count.scheduled, count.configured, findings);
  }
}

void CheckReleaseAgainst(const Assignment& release, const Transmission& sps, Findings& findings) {
  const auto& pdsch = static_cast<const Assignment&>(*sps.event);
  const auto error = [&](const auto&... what) {
    if (!findings.IsFirst(Rule::kSpsReleaseTiming, release)) return;
    findings.Error(Rule::kSpsReleaseTiming, release, "TS 38.213 9.1", "it shares slot ", sps.slot,
                   " with ", pdsch.Path(), ", and ", what...);
  };
  if (sps.bit != std::countr_zero(pdsch.usable)) {
    error("must come no later than that PDSCH's first repetition");
  } else if (release.pdcch.end > sps.span().end) {
    error("its PDCCH ends after that PDSCH, whose last symbol is ", sps.symbols.end() - 1);
  } else if (release.report.key() != pdsch.report.key() && release.report.has_slot()) {
    error("is answered in slot ", release.report.slot, " while the PDSCH is in ",
          pdsch.report.slot);
  }
}

void CheckReleases(const Schedule& schedule, const std::vector<Transmission>& pdschs,
                   Findings& findings) {
  for (const Assignment& release : schedule.assignments) {
    if (release.purpose != Purpose::kRelease) continue;
    // The slot's SPS PDSCHs follow its scheduled ones.
    auto sps = std::partition_point(pdschs.begin(), pdschs.end(), [&](const Transmission& it) {
      return std::tuple(it.event->cell, it.slot, !it.event->has_dci()) <
             std::tuple(release.cell, release.SlotOfPdcch(), true);
    });
    for (; sps != pdschs.end() && sps->event->cell == release.cell &&
           sps->slot == release.SlotOfPdcch();
         ++sps) {
      if ((sps->event->configs & release.configs) != 0)
        CheckReleaseAgainst(release, *sps, findings);
    }
  }
}

}  // namespace

void CheckOverlaps(const Schedule& schedule, const std::vector<Transmission>& pdschs,
                   const std::vector<Transmission>& puschs, Findings& findings) {
  const auto check = [&](Transmissions slot) { CheckSlot(schedule, slot, findings); };
  ForEachRun(pdschs, InSameSlot, check);
  ForEachRun(puschs, InSameSlot, check);
  if (schedule.has_sps_release) CheckReleases(schedule, pdschs, findings);
}

}  // namespace harq
