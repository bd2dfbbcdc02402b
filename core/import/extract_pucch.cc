// PUCCH-Config, for each priority: K1 lists, sub-slots and resources.
#include <algorithm>
#include <array>
#include <set>

#include "core/import/extract.h"

namespace harq {
namespace {

using K1Field = google::protobuf::RepeatedField<int32_t>;

template <typename Message>
void ExtractK1Lists(const RrcField& pucch, Message& message) {
  for (const RrcField& k1 : pucch.Newest("dl-DataToUL-ACK", {"-v1700", "-r17", "-r16"}).Items()) {
    message.add_dl_data_to_ul_ack(k1.Integer(-1, 127));
  }
  for (const RrcField& k1 : pucch.Newest("dl-DataToUL-ACK-DCI-1-2", {"-r17", "-r16"}).Items()) {
    message.add_dl_data_to_ul_ack_dci_1_2(k1.Integer(0, 127));
  }
}

bool SameK1Values(const K1Field& a, const K1Field& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end());
}

uint32_t SubslotSymbolsOf(const RrcField& pucch) {
  const RrcField choice = pucch["subslotLengthForPUCCH-r16"];
  if (!choice) return 0;
  const RrcField extended = choice["extendedCP-r16"];
  return extended ? extended.Count("n2 n6") : choice["normalCP-r16"].Count("n2 n7");
}

// The group holds the active BWP's values. Another BWP may differ only in K1 of priority 0.
void CheckSharedByBwps(const BwpFields& fields, const v1::RrcContext& rrc) {
  for (int priority = 0; priority < (rrc.has_high_priority() ? 2 : 1); ++priority) {
    const RrcField pucch = PucchConfigOf(fields, priority);
    if (!pucch) continue;
    const v1::HighPriorityFeedback& high = rrc.high_priority();
    if (SubslotSymbolsOf(pucch) !=
        (priority == 0 ? rrc.subslot_symbols() : high.subslot_symbols())) {
      pucch["subslotLengthForPUCCH-r16"].NotModelled("a sub-slot length that differs between BWPs");
    }
    if (priority == 0) continue;
    v1::HighPriorityFeedback own;
    ExtractK1Lists(pucch, own);
    if (!SameK1Values(own.dl_data_to_ul_ack(), high.dl_data_to_ul_ack()) ||
        !SameK1Values(own.dl_data_to_ul_ack_dci_1_2(), high.dl_data_to_ul_ack_dci_1_2())) {
      pucch.NotModelled("a dl-DataToUL-ACK of priority 1 that differs between BWPs");
    }
  }
}

void ExtractFormatConfig(const RrcField& shared, v1::PucchResource& resource) {
  constexpr std::array kCodeRates = {0.08, 0.15, 0.25, 0.35, 0.45, 0.6, 0.8};
  if (const RrcField rate = shared["maxCodeRate"]) {
    resource.set_max_code_rate(kCodeRates[rate.Index(
        "zeroDot08 zeroDot15 zeroDot25 zeroDot35 zeroDot45 zeroDot60 zeroDot80")]);
  }
  if (resource.format() == 2) return;
  if (shared["additionalDMRS"]) resource.set_additional_dmrs(true);
  if (shared["pi2BPSK"]) resource.set_pi2_bpsk(true);
}

void ExtractPucchResource(const RrcField& field, const RrcField& pucch,
                          v1::PucchResource& resource) {
  resource.set_id(field["pucch-ResourceId"].Integer(0, 127));
  if (field["intraSlotFrequencyHopping"]) resource.set_intra_slot_hopping(true);
  for (int number = 0; number <= 4; ++number) {
    const std::string name = absl::StrCat("format", number);
    const RrcField format = field["format"][name];
    if (!format) continue;
    resource.set_format(number);
    resource.set_start(format["startingSymbolIndex"].Integer(0, 13));
    resource.set_length(format["nrofSymbols"].Integer(1, 14));
    if (number == 2 || number == 3) {
      resource.set_prbs(format["nrofPRBs"].Integer(1, 16));
    } else if (const RrcField prbs = field["format-v1700.nrofPRBs-r17"]) {
      resource.set_prbs(prbs.Integer(1, 16));
    }
    if (number == 4) resource.set_occ_length(format["occ-Length"].Count("n2 n4"));
    if (number >= 2) ExtractFormatConfig(pucch[name], resource);
    return;
  }
  field["format"].Invalid("does not show which of format0 to format4 it is");
}

// Nothing where the messages do not hold all that HARQ-ACK can select.
std::optional<v1::PucchConfig> ExtractPucchResources(const RrcField& pucch,
                                                     const std::string& path) {
  if (!pucch) return std::nullopt;
  v1::PucchConfig config;
  std::set<uint32_t> undefined;
  bool has_first_set = false;
  for (const RrcField& field : pucch["resourceSetToAddModList"].Items()) {
    v1::PucchResourceSet& set = *config.add_resource_sets();
    set.set_id(field["pucch-ResourceSetId"].Integer(0, 3));
    has_first_set |= set.id() == 0;
    for (const RrcField& id : field["resourceList"].Items()) set.add_resources(id.Integer(0, 127));
    undefined.insert(set.resources().begin(), set.resources().end());
    // Early versions of Release 15 had the first name for the same field.
    if (const RrcField size = field.Newest("maxPayload", {"Minus1", "Size"})) {
      set.set_max_payload(size.Integer(4, 256));
    }
  }
  for (const RrcField& field : pucch["sps-PUCCH-AN-List-r16"].Items()) {
    v1::SpsPucchResource& entry = *config.add_sps_resources();
    entry.set_resource(field["sps-PUCCH-AN-ResourceID-r16"].Integer(0, 127));
    undefined.insert(entry.resource());
    if (const RrcField size = field["maxPayloadSize-r16"])
      entry.set_max_payload(size.Integer(4, 256));
  }
  for (const RrcField& field : pucch["resourceToAddModList"].Items()) {
    v1::PucchResource& resource = *config.add_resources();
    ExtractPucchResource(field, pucch, resource);
    undefined.erase(resource.id());
  }
  if (has_first_set && undefined.empty()) return config;
  pucch.extraction().Assume(
      path, absl::StrCat("unknown, as the messages lack ",
                         has_first_set ? absl::StrCat("PUCCH resource ", *undefined.begin())
                                       : "PUCCH resource set 0"));
  return std::nullopt;
}

void ExtractFromActiveBwp(const BwpFields& active, const std::string& path, v1::RrcContext& rrc) {
  ExtractK1Lists(PucchConfigOf(active, 0), rrc);
  rrc.set_subslot_symbols(SubslotSymbolsOf(PucchConfigOf(active, 0)));
  if (!rrc.has_high_priority()) return;
  const RrcField high = PucchConfigOf(active, 1);
  ExtractK1Lists(high, *rrc.mutable_high_priority());
  rrc.mutable_high_priority()->set_subslot_symbols(SubslotSymbolsOf(high));
  if (!high) {
    high.extraction().Miss(path + ".high_priority", "the second entry of pucch-ConfigurationList");
  }
}

}  // namespace

RrcField PucchConfigOf(const BwpFields& bwp, int priority) {
  const std::vector<RrcField> entries = bwp.uplink["pucch-ConfigurationList-r16"].Items();
  if (priority < std::ssize(entries)) return entries[priority];
  return priority == 0 ? bwp.uplink["pucch-Config"]
                       : RrcField(nullptr, "", bwp.uplink.extraction());
}

void ExtractPucch(const CellGroupFields& group, v1::RrcContext& rrc) {
  const CellFields& cell = group.cells[0];
  const BwpFields* active = cell.active_bwp();
  if (active != nullptr) ExtractFromActiveBwp(*active, group.path, rrc);
  int position = 0;
  for (const auto& [id, fields] : cell.bwps) {
    const std::string path = absl::StrCat(group.path, ".cells[0].bwps[", position, "]");
    v1::Bwp& bwp = *rrc.mutable_cells(0)->mutable_bwps(position++);
    if (active != nullptr) CheckSharedByBwps(fields, rrc);
    ExtractK1Lists(PucchConfigOf(fields, 0), bwp);
    if (SameK1Values(bwp.dl_data_to_ul_ack(), rrc.dl_data_to_ul_ack())) {
      bwp.clear_dl_data_to_ul_ack();
    }
    if (SameK1Values(bwp.dl_data_to_ul_ack_dci_1_2(), rrc.dl_data_to_ul_ack_dci_1_2())) {
      bwp.clear_dl_data_to_ul_ack_dci_1_2();
    }
    if (auto low = ExtractPucchResources(PucchConfigOf(fields, 0), path + ".pucch")) {
      *bwp.mutable_pucch() = *std::move(low);
    }
    if (!rrc.has_high_priority()) continue;
    if (auto high =
            ExtractPucchResources(PucchConfigOf(fields, 1), path + ".high_priority_pucch")) {
      *bwp.mutable_high_priority_pucch() = *std::move(high);
    }
  }
  if (rrc.dl_data_to_ul_ack().empty()) {
    group.physical.extraction().Assume(group.path + ".dl_data_to_ul_ack",
                                       "none, which serves DCI 1_0 only");
  }
}

}  // namespace harq
