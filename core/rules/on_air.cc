#include "core/rules/on_air.h"

#include "core/schedule/transmissions.h"

namespace harq {
namespace {

Use UseOf(const Event& event, const Transmission& it) {
  const auto* pdsch = event.uplink ? nullptr : static_cast<const Assignment*>(&event);
  const bool disabled = pdsch != nullptr && pdsch->feedback_disabled;
  return {.event = &event,
          .span = it.span(),
          .pdcch_end = event.pdcch.end,
          .report = pdsch == nullptr || disabled ? ReportId{kNoSlot} : pdsch->report,
          .process = static_cast<uint8_t>(event.ProcessOf(it.item)),
          .track = static_cast<uint8_t>(event.cell->position * 2 + event.pool),
          .has_dci = event.has_dci(),
          .one_of_several = event.count > 1,
          .feedback_disabled = disabled};
}

template <typename Events>
OnAir ListOnAir(const Events& events) {
  OnAir on_air;
  std::vector<Use>& uses = on_air.uses;
  on_air.transmissions.reserve(events.size());
  uses.reserve(events.size());
  for (const Event& event : events) {
    const bool used = !event.is_periodic() || event.FateFor(Side::kGnb) == Fate::kKept;
    ForEachTransmission(event, [&](const Transmission& it) {
      on_air.transmissions.push_back(it);
      if (!used) return;
      if (event.repetitions > 1 && !uses.empty() && uses.back().event == &event) {
        uses.back().span.end = it.span().end;
      } else {
        uses.push_back(UseOf(event, it));
      }
    });
  }
  SortTransmissions(on_air.transmissions);
  GroupInRuns(uses, [](const Use& it) { return it.track; });
  return on_air;
}

}  // namespace

OnAir ListDownlink(const Schedule& schedule) { return ListOnAir(schedule.assignments); }
OnAir ListUplink(const Schedule& schedule) { return ListOnAir(schedule.grants); }

}  // namespace harq
