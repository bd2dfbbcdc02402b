// PDCCH-Config: which DCI formats a BWP monitors, in which slots, and from which CORESET pools.
#include <set>
#include <tuple>

#include "absl/strings/numbers.h"
#include "core/import/extract.h"

namespace harq {
namespace {

struct Monitoring {
  std::set<v1::DciFormat> formats;
  std::set<std::tuple<int, int, int>> slots;  // period, offset and duration
  bool coreset0 = false;
};

std::tuple<int, int, int> MonitoredSlots(const RrcField& space) {
  const RrcField choice = space.Newest("monitoringSlotPeriodicityAndOffset", {"-v1710"});
  const RrcField duration = space.Newest("duration", {"-r17"});
  // srsRAN prints an arm of type NULL as nothing, and sl1 is the only one.
  if (!choice || choice.Has("sl1")) return {1, 0, 1};
  const std::vector<RrcNode>& arms = choice.node()->children;
  int period = 0;
  if (arms.size() != 1 || !arms[0].name.starts_with("sl") ||
      !absl::SimpleAtoi(arms[0].name.substr(2), &period) || period < 1) {
    choice.Invalid("is not a period such as sl4 with its offset");
    return {1, 0, 1};
  }
  return {period, choice[arms[0].name].Integer(0, period - 1),
          duration ? duration.Integer(2, period) : 1};
}

void AddSearchSpace(const RrcField& space, Monitoring& monitoring) {
  const RrcField specific = space["searchSpaceType.ue-Specific"];
  if (const RrcField several = space["searchSpaceType-r18.ue-Specific-r18.dci-FormatsMC-r18"]) {
    // The format itself belongs to the cells of the set, which need not hold this one.
    if (several.Index("formats0-3 formats1-3 formats0-3-And-1-3") != 1) {
      several.NotModelled("DCI format 0_3");
    }
  } else if (const RrcField newer = specific["dci-FormatsExt-r16"]) {
    monitoring.formats.insert({v1::DCI_FORMAT_1_2, v1::DCI_FORMAT_0_2});
    if (newer.Index("formats0-2-And-1-2 formats0-1-And-1-1And-0-2-And-1-2") == 1) {
      monitoring.formats.insert({v1::DCI_FORMAT_1_1, v1::DCI_FORMAT_0_1});
    }
  } else if (specific) {
    const bool fallback =
        specific["dci-Formats"].Index("formats0-0-And-1-0 formats0-1-And-1-1") == 0;
    monitoring.formats.insert(fallback ? v1::DCI_FORMAT_1_0 : v1::DCI_FORMAT_1_1);
    monitoring.formats.insert(fallback ? v1::DCI_FORMAT_0_0 : v1::DCI_FORMAT_0_1);
  } else if (space["searchSpaceType.common"].Has("dci-Format0-0-AndFormat1-0")) {
    monitoring.formats.insert({v1::DCI_FORMAT_1_0, v1::DCI_FORMAT_0_0});
    const RrcField coreset = space.Newest("controlResourceSetId", {"-r16"});
    if (coreset && coreset.Integer(0, 15) == 0) monitoring.coreset0 = true;
  } else {
    return;  // for group-common DCIs alone
  }
  monitoring.slots.insert(MonitoredSlots(space));
}

// TS 38.213 10.1: a scheduled cell's search space takes its formats from the one with the same id
// on the scheduling cell. DCI 1_0 and 0_0 have no carrier indicator, so they cannot reach it.
std::set<v1::DciFormat> LinkedFormats(const BwpFields& fields, const CellFields& scheduling) {
  constexpr std::string_view kList = "pdcch-Config.searchSpacesToAddModList";
  std::set<int> ids;
  for (const RrcField& space : fields.downlink[kList].Items()) {
    ids.insert(space["searchSpaceId"].Integer(0, 39));
  }
  Monitoring linked;
  if (const BwpFields* active = scheduling.active_bwp()) {
    for (const RrcField& space : active->downlink[kList].Items()) {
      if (ids.contains(space["searchSpaceId"].Integer(0, 39))) AddSearchSpace(space, linked);
    }
  }
  linked.formats.erase(v1::DCI_FORMAT_1_0);
  linked.formats.erase(v1::DCI_FORMAT_0_0);
  return linked.formats;
}

void ExtractCrossScheduled(const BwpFields& fields, const Scheduling& scheduling,
                           const std::string& path, v1::Bwp& bwp) {
  std::set<v1::DciFormat> formats = LinkedFormats(fields, *scheduling.other_cell);
  if (scheduling.in_cell_set) formats.insert(v1::DCI_FORMAT_1_3);
  fields.downlink.extraction().Assume(
      path + ".dci_formats",
      formats.empty() ? "1_1 in every slot, as no search space is linked to the scheduling cell"
                      : "those linked to the scheduling cell's active BWP, in every slot");
  if (formats.empty()) formats = {v1::DCI_FORMAT_1_1, v1::DCI_FORMAT_0_1};
  for (const v1::DciFormat format : formats) bwp.add_dci_formats(format);
}

// After the search spaces. A common CORESET is in pool 0 unless a dedicated one takes its id.
void ExtractCoresetPools(const BwpFields& fields, v1::Bwp& bwp) {
  const RrcField common = fields.downlink_common["pdcch-ConfigCommon"];
  std::map<int, int> pools;  // by CORESET
  const auto add = [&](const RrcField& coreset) {
    const RrcField pool = coreset["coresetPoolIndex-r16"];
    pools[coreset.Newest("controlResourceSetId", {"-v1610"}).Integer(0, 15)] =
        pool ? pool.Integer(0, 1) : 0;
  };
  if (bwp.monitors_coreset0() || common["controlResourceSetZero"]) pools[0] = 0;
  if (const RrcField coreset = common["commonControlResourceSet"]) add(coreset);
  for (const RrcField& coreset :
       fields.downlink["pdcch-Config.controlResourceSetToAddModList"].Items()) {
    add(coreset);
  }
  std::set<int> used;
  for (const auto& [id, pool] : pools) used.insert(pool);
  if (used.contains(1)) bwp.mutable_coreset_pools()->Add(used.begin(), used.end());
}

void ExtractSearchSpaces(const BwpFields& fields, bool in_cell_set, const std::string& path,
                         v1::Bwp& bwp) {
  Extraction& extraction = fields.downlink.extraction();
  const RrcField common = fields.downlink_common["pdcch-ConfigCommon"];
  Monitoring monitoring;
  for (const RrcField& list : {common["commonSearchSpaceList"],
                               fields.downlink["pdcch-Config.searchSpacesToAddModList"]}) {
    for (const RrcField& space : list.Items()) AddSearchSpace(space, monitoring);
  }
  if (in_cell_set) monitoring.formats.insert(v1::DCI_FORMAT_1_3);
  if (monitoring.formats.empty()) {
    extraction.Assume(path + ".dci_formats",
                      "1_0 and 1_1 in every slot, as no search space is given");
    return;
  }
  // TS 38.213 10.1: a UE looks for its C-RNTI in these too. The MIB has search space 0's slots.
  for (const char* use : {"searchSpaceSIB1", "searchSpaceOtherSystemInformation",
                          "pagingSearchSpace", "ra-SearchSpace"}) {
    if (!common[use] || common[use].Integer(0, 39) != 0) continue;
    monitoring.formats.insert({v1::DCI_FORMAT_1_0, v1::DCI_FORMAT_0_0});
    monitoring.coreset0 = true;
    if (monitoring.slots.insert({1, 0, 1}).second) {
      extraction.Assume(path + ".search_spaces", "search space 0 is monitored in every slot");
    }
  }
  for (const v1::DciFormat format : monitoring.formats) bwp.add_dci_formats(format);
  bwp.set_monitors_coreset0(monitoring.coreset0);
  if (in_cell_set) return;  // its DCI 1_3 may come in the slots of another cell
  for (const auto& [period, offset, duration] : monitoring.slots) {
    v1::SearchSpace& space = *bwp.add_search_spaces();
    space.set_period_slots(period);
    space.set_offset(offset);
    if (duration > 1) space.set_duration_slots(duration);
  }
}

}  // namespace

void ExtractMonitoring(const BwpFields& fields, const Scheduling& scheduling,
                       const std::string& path, v1::Bwp& bwp) {
  if (scheduling.other_cell != nullptr) {
    ExtractCrossScheduled(fields, scheduling, path, bwp);
  } else {
    ExtractSearchSpaces(fields, scheduling.in_cell_set, path, bwp);
  }
  ExtractCoresetPools(fields, bwp);
}

}  // namespace harq
