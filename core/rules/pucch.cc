// The rules on the PUCCH of a report.
#include <cmath>

#include "core/codebook/pucch_choice.h"
#include "core/schedule/processing_time.h"
#include "core/rules/rules.h"

namespace harq {
namespace {

// TS 38.212 6.3.1.2.
int CrcBitsFor(int payload) {
  if (payload <= 11) return 0;
  return payload <= 19 ? 6 : 11;
}

void CheckPayload(const PucchChoice& pucch, Slot slot, Findings& findings) {
  const PucchResource& resource = *pucch.resource;
  const int bits = pucch.payload + CrcBitsFor(pucch.payload);
  const auto add = [&](Severity severity, const auto&... limit) {
    findings.Add(severity, Rule::kPucchPayload, *pucch.chooser, "TS 38.213 9.2.3", "slot ", slot,
                 " has ", bits, bits > pucch.payload ? " bits with the CRC" : " bits",
                 ", and resource ", resource.id, " of format ", resource.format, " carries ",
                 limit...);
  };
  const int most = resource.format < 2 ? 2 : resource.coded_bits;
  // The rates are whole hundredths.
  const auto at_rate =
      static_cast<int>(resource.coded_bits * std::lround(resource.max_code_rate * 100) / 100);
  if (bits > most) {
    add(Severity::kError, most);
  } else if (resource.format >= 2 && resource.max_code_rate > 0 && bits > at_rate) {
    add(Severity::kWarning, at_rate, " at its max_code_rate");
  }
}

void CheckUnresolved(const PucchConfig& config, const PucchChoice& pucch, Slot slot,
                     Findings& findings) {
  const Assignment& chooser = *pucch.chooser;
  const bool by_sps = chooser.is_periodic() && !chooser.is_request();
  const std::vector<PucchSet>& sets = by_sps ? config.sps_sets : config.sets;
  if (pucch.set == nullptr) {
    if (sets.empty()) return;
    findings.Error(Rule::kPucchPayload, chooser, "TS 38.213 9.2.1", "slot ", slot, " has ",
                   pucch.payload, " bits, and the largest ",
                   by_sps ? "of sps_resources" : "resource set", " takes ",
                   sets.back().max_payload);
  } else if (IndicatedResource(chooser.pucch, static_cast<int>(pucch.set->resources.size()))) {
    findings.Error(Rule::kPucchResource, chooser, "TS 38.213 9.2.3", "the resource indicator is ",
                   chooser.pucch.indicator, " and must be below ", pucch.set->resources.size(),
                   ": ", pucch.payload, " bits select resource set ", pucch.set->id);
  }
}

// What holds wherever in its slot a PUCCH lies is left to the rules on each event.
void CheckPucchSymbols(const Schedule& schedule, const FeedbackSlot& slot, const PucchChoice& pucch,
                       Findings& findings) {
  const Context& context = schedule.context;
  const Numerology& numerology = context.pucch().numerology();
  const bool blocked = (context.pucch().DownlinkSymbols(slot.slot) & pucch.symbols.mask()) != 0 ||
                       context.primary().ssb.Overlaps(numerology.SpanOf(slot.slot, pucch.symbols));
  if (blocked && !IsWhollyDownlink(context, slot)) {
    findings.Add(pucch.chooser->is_periodic() ? Severity::kWarning : Severity::kError,
                 Rule::kFeedbackNotUplink, *pucch.chooser, "TS 38.213 11.1", "resource ",
                 pucch.resource->id, " has symbols ", pucch.symbols.start, " to ",
                 pucch.symbols.end() - 1, " of slot ", slot.slot,
                 ", and must be clear of downlink and SS/PBCH symbols");
  }
  for (const Assignment* it : slot.all) {
    if (!View(Side::kGnb).IsPromptedBy(*it)) continue;
    const std::optional<Processing> wait = FeedbackProcessing(schedule.options, *it, numerology);
    if (!wait || AvailableBeforePucch(*wait, context, slot) < wait->duration) continue;
    const Tc available = wait->Available(context.primary(), slot.slot, pucch.symbols.start);
    if (available >= wait->duration) continue;
    findings.Error(Rule::kPdschProcessingTime, *it, wait->clause, "resource ", pucch.resource->id,
                   " starts at symbol ", pucch.symbols.start, " of slot ", slot.slot,
                   ", which leaves ", wait->InSymbols(available), " symbols of ", 15 << wait->mu,
                   " kHz, and the UE needs ", wait->InSymbols(wait->duration));
  }
}

void CheckCancellation(const Context& context, const FeedbackSlot& slot, Findings& findings) {
  const Cancellation cancellation = std::max(slot.cancellation[0], slot.cancellation[1]);
  if (cancellation == Cancellation::kNo) return;
  const Event* event =
      slot.all.empty() ? static_cast<const Event*>(slot.puschs.front().grant) : slot.all.front();
  findings.Warning(
      Rule::kPriorityOverlap, *event, "TS 38.213 9", "a transmission of priority 1 ",
      cancellation == Cancellation::kCertain ? "cancels" : "may cancel", " the report of ",
      NameOf(context, slot),
      cancellation == Cancellation::kCertain ? "" : "; the PUCCH resources would tell");
}

}  // namespace

void CheckPucch(const Reporter& reporter, const Codebook& ue, const Codebook& gnb,
                Findings& findings) {
  const FeedbackSlot& slot = reporter.slot();
  CheckCancellation(reporter.schedule().context, slot, findings);
  const PucchChoice& pucch = gnb.pucch;
  if (!pucch.attempted) return;
  if (pucch.resource == nullptr)
    return CheckUnresolved(*reporter.resources(), pucch, slot.slot, findings);
  if (gnb.pusch == nullptr) {
    CheckPayload(pucch, slot.slot, findings);
    CheckPucchSymbols(reporter.schedule(), slot, pucch, findings);
  }
  if (ue.pucch.resource != nullptr && ue.pucch.resource->id != pucch.resource->id &&
      (ue.pusch == nullptr || gnb.pusch == nullptr)) {
    findings.Warning(Rule::kPucchResource, *pucch.chooser, "TS 38.213 9.2.3", "in slot ", slot.slot,
                     " the UE uses resource ", ue.pucch.resource->id, " and the gNB listens on ",
                     pucch.resource->id);
  }
}

}  // namespace harq
