#include "core/schedule/read_switches.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include "core/schedule/read_event.h"

namespace harq {
namespace {

// A BWP named for one direction of a cell; it may be the active one.
struct Indication {
  FieldPath path;
  const Cell* cell;
  bool uplink;
  Tick given;
  BwpChange change;
  const char* obstacle;  // why it could not be a change, if anything
};

// A TDD cell's BWPs are linked: either both directions change, or neither.
void Append(Indication indication, v1::Link link, std::vector<Indication>& indications) {
  for (const bool uplink : {false, true}) {
    const v1::Link other = uplink ? v1::LINK_DOWNLINK : v1::LINK_UPLINK;
    if (link == other && !indication.cell->tdd) continue;
    indication.uplink = uplink;
    indications.push_back(indication);
  }
}

absl::Status ListSwitch(const FieldPath& path, const v1::BwpSwitch& bwp_switch,
                        const Context& context, std::vector<Indication>& indications) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, bwp_switch));
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("link"), bwp_switch.link(), v1::Link_IsValid));
  HARQ_ASSIGN_OR_RETURN(const Cell* cell, ReadCellIndex(path, context, bwp_switch.cell()));
  HARQ_ASSIGN_OR_RETURN(const Bwp* bwp, ReadBwpId(path, *cell, bwp_switch.bwp_id()));
  if (cell->deactivated)
    return Invalid(path.Field("cell"), "a deactivated SCell has no active BWP");
  const Tick start = cell->downlink().numerology().StartOf(bwp_switch.slot());
  Append({path, cell, false, start, {start, bwp}, nullptr}, bwp_switch.link(), indications);
  return absl::OkStatus();
}

template <typename Dci>
absl::Status ListDci(const FieldPath& path, const Dci& dci, const Schedule& schedule,
                     std::vector<Indication>& indications) {
  Event event;
  HARQ_RETURN_IF_ERROR(ReadDci(path, dci, schedule, event));
  if (event.format == DciFormat::k1_0 || event.format == DciFormat::k0_0) {
    return Invalid(path.Field("bwp_id"), "DCI ", NameOf(event.format), " has no BWP indicator");
  }
  const char* obstacle = nullptr;
  if (event.count == 0) obstacle = "a BWP switch by a DCI that schedules nothing";
  if (event.missed) obstacle = "a missed BWP switch, which leaves UE and gNB on different BWPs,";
  const BwpChange change{event.numerology().StartOf(event.first_slot), event.bwp,
                         event.pdcch.start};
  Append({path, event.cell, false, event.pdcch.start, change, obstacle},
         event.uplink ? v1::LINK_UPLINK : v1::LINK_DOWNLINK, indications);
  return absl::OkStatus();
}

absl::Status Apply(const Indication& indication, BwpTimeline& timeline) {
  const Cell& cell = *indication.cell;
  const BwpChange* last =
      timeline.LastChange(cell, indication.uplink, std::numeric_limits<Tick>::max());
  const Bwp* latest = last == nullptr ? &cell.first_active_bwp() : last->bwp;
  if (indication.change.bwp == latest) return absl::OkStatus();
  if (last != nullptr && last->start >= std::min(indication.given, indication.change.start)) {
    return Invalid(indication.path.Field("bwp_id"), "names BWP ", indication.change.bwp->id,
                   " while cell ", cell.index, " is changing to BWP ", latest->id);
  }
  if (indication.obstacle != nullptr) {
    return NotModelled(indication.path.Field("bwp_id"), indication.obstacle);
  }
  timeline.Add(cell, indication.uplink, indication.change);
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadSwitches(const FieldPath& path, const v1::Trace& trace, Schedule& schedule) {
  const auto names_bwp = [](const auto& dci) { return dci.has_bwp_id(); };
  if (trace.bwp_switches().empty() &&
      std::none_of(trace.dl_dcis().begin(), trace.dl_dcis().end(), names_bwp) &&
      std::none_of(trace.ul_dcis().begin(), trace.ul_dcis().end(), names_bwp))
    return absl::OkStatus();
  std::vector<Indication> indications;
  for (int i = 0; i < trace.bwp_switches_size(); ++i) {
    if (!schedule.context.Handles(trace.bwp_switches(i).cell())) continue;
    HARQ_RETURN_IF_ERROR(ListSwitch(path.Field("bwp_switches", i), trace.bwp_switches(i),
                                    schedule.context, indications));
  }
  for (int i = 0; i < trace.dl_dcis_size(); ++i) {
    if (!trace.dl_dcis(i).has_bwp_id() || !schedule.context.Handles(trace.dl_dcis(i).cell()))
      continue;
    HARQ_RETURN_IF_ERROR(
        ListDci(path.Field("dl_dcis", i), trace.dl_dcis(i), schedule, indications));
  }
  for (int i = 0; i < trace.ul_dcis_size(); ++i) {
    if (!trace.ul_dcis(i).has_bwp_id() || !schedule.context.Handles(trace.ul_dcis(i).cell()))
      continue;
    HARQ_RETURN_IF_ERROR(
        ListDci(path.Field("ul_dcis", i), trace.ul_dcis(i), schedule, indications));
  }
  std::sort(indications.begin(), indications.end(), [](const Indication& a, const Indication& b) {
    return std::tuple(a.given, a.obstacle != nullptr, a.change.start, a.change.trigger) <
           std::tuple(b.given, b.obstacle != nullptr, b.change.start, b.change.trigger);
  });
  for (const Indication& indication : indications) {
    HARQ_RETURN_IF_ERROR(Apply(indication, schedule.bwps));
  }
  return absl::OkStatus();
}

}  // namespace harq
