// Search spaces: which DCI formats a BWP monitors, and in which slots.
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
  if (const RrcField newer = specific["dci-FormatsExt-r16"]) {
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

}  // namespace

void ExtractMonitoring(const BwpFields& fields, const std::string& path, v1::Bwp& bwp) {
  Extraction& extraction = fields.downlink.extraction();
  const RrcField common = fields.downlink_common["pdcch-ConfigCommon"];
  Monitoring monitoring;
  for (const RrcField& list : {common["commonSearchSpaceList"],
                               fields.downlink["pdcch-Config.searchSpacesToAddModList"]}) {
    for (const RrcField& space : list.Items()) AddSearchSpace(space, monitoring);
  }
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
  for (const auto& [period, offset, duration] : monitoring.slots) {
    v1::SearchSpace& space = *bwp.add_search_spaces();
    space.set_period_slots(period);
    space.set_offset(offset);
    if (duration > 1) space.set_duration_slots(duration);
  }
}

}  // namespace harq
