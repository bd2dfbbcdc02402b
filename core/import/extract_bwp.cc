// One BWP: its numerology, PDSCH settings, SPS and configured grants.
#include <algorithm>

#include "core/import/extract.h"

namespace harq {
namespace {

constexpr std::string_view kGrantPeriods =
    "sym2 sym7 sym1x14 sym2x14 sym4x14 sym5x14 sym8x14 sym10x14 sym16x14 sym20x14 sym32x14 "
    "sym40x14 sym64x14 sym80x14 sym128x14 sym160x14 sym256x14 sym320x14 sym512x14 sym640x14 "
    "sym1024x14 sym1280x14 sym2560x14 sym5120x14 sym6 sym1x12 sym2x12 sym4x12 sym5x12 sym8x12 "
    "sym10x12 sym16x12 sym20x12 sym32x12 sym40x12 sym64x12 sym80x12 sym128x12 sym160x12 sym256x12 "
    "sym320x12 sym512x12 sym640x12 sym1280x12 sym2560x12";

// The single configuration of Release 15, then the list of Release 16.
std::vector<RrcField> SingleAndListed(const RrcField& single, const RrcField& list) {
  std::vector<RrcField> configs = list.Items();
  if (single) configs.insert(configs.begin(), single);
  return configs;
}

void ExtractSps(const RrcField& field, uint32_t scs_khz, v1::SpsConfig& sps) {
  if (const RrcField index = field["sps-ConfigIndex-r16"]) sps.set_index(index.Integer(0, 7));
  if (const RrcField slots = field.Newest("periodicityExt", {"-r17", "-r16"})) {
    if (scs_khz != 0) sps.set_period_ms(slots.Integer(1, 40960) * 15.0 / scs_khz);
  } else {
    sps.set_period_ms(
        field["periodicity"].Number("ms10 ms20 ms32 ms40 ms64 ms80 ms128 ms160 ms320 ms640"));
  }
  sps.set_harq_processes(field.Newest("nrofHARQ-Processes", {"-v1710"}).Integer(1, 32));
  if (const RrcField offset = field.Newest("harq-ProcID-Offset", {"-v1700", "-r16"})) {
    sps.set_harq_process_offset(offset.Integer(0, 31));
  }
  if (const RrcField factor = field["pdsch-AggregationFactor-r16"]) {
    sps.set_aggregation_factor(factor.Count("n1 n2 n4 n8"));
  }
  if (const RrcField id = field["harq-CodebookID-r16"]) sps.set_priority(id.Integer(1, 2) - 1);
  if (const RrcField id = field["n1PUCCH-AN"]) sps.set_pucch_resource(id.Integer(0, 127));
}

void ExtractGrant(const RrcField& field, bool extended_cp, v1::ConfiguredGrantConfig& grant) {
  if (const RrcField index = field["configuredGrantConfigIndex-r16"]) {
    grant.set_index(index.Integer(0, 11));
  }
  const RrcField slots = field.Newest("periodicityExt", {"-r17", "-r16"});
  grant.set_period_symbols(slots ? slots.Integer(1, 40960) * (extended_cp ? 12 : 14)
                                 : field["periodicity"].Count(kGrantPeriods));
  grant.set_harq_processes(field.Newest("nrofHARQ-Processes", {"-v1700"}).Integer(1, 32));
  if (const RrcField offset = field.Newest("harq-ProcID-Offset2", {"-v1700", "-r16"})) {
    grant.set_harq_process_offset(offset.Integer(0, 31));
  }
  if (const RrcField index = field["phy-PriorityIndex-r16"])
    grant.set_priority(index.Index("p0 p1"));
}

void ExtractPdsch(const RrcField& pdsch, const std::string& path, v1::Bwp& bwp) {
  if (const RrcField count = pdsch["maxNrofCodeWordsScheduledByDCI"]) {
    bwp.set_max_codewords(count.Count("n1 n2"));
  } else {
    pdsch.extraction().Assume(path + ".max_codewords",
                              "1, as maxNrofCodeWordsScheduledByDCI is absent");
  }
  if (const RrcField factor = pdsch["pdsch-AggregationFactor"]) {
    bwp.set_aggregation_factor(factor.Count("n2 n4 n8"));
  }
  if (const RrcField type = pdsch["resourceAllocation"]) {
    bwp.set_pdsch_resource_allocation(static_cast<v1::ResourceAllocation>(
        v1::RESOURCE_ALLOCATION_TYPE_0 +
        type.Index("resourceAllocationType0 resourceAllocationType1 dynamicSwitch")));
  }
  for (const char* mapping : {"A", "B", "A-DCI-1-2-r16", "B-DCI-1-2-r16"}) {
    const RrcField dmrs = pdsch[absl::StrCat("dmrs-DownlinkForPDSCH-MappingType", mapping)];
    if (!dmrs) continue;
    const RrcField position = dmrs["dmrs-AdditionalPosition"];
    bwp.set_dmrs_additional_position(
        std::max(bwp.dmrs_additional_position(), position ? position.Count("pos0 pos1 pos3") : 2));
  }
}

}  // namespace

void ExtractBwp(const BwpFields& fields, const std::string& path, v1::Bwp& bwp) {
  bwp.set_id(fields.id);
  if (const RrcField generic = fields.downlink_common["genericParameters"]) {
    bwp.set_scs_khz(generic["subcarrierSpacing"].Count(kSubcarrierSpacings));
    if (generic["cyclicPrefix"]) bwp.set_extended_cp(true);
  } else {
    generic.extraction().Miss(path + ".scs_khz",
                              fields.id == 0
                                  ? "subcarrierSpacing of the initial BWP, which SIB1 carries"
                                  : "subcarrierSpacing, from the message that added the BWP");
  }
  ExtractPdsch(fields.downlink["pdsch-Config"], path, bwp);
  if (const RrcField factor = fields.uplink["pusch-Config.pusch-AggregationFactor"]) {
    bwp.set_pusch_aggregation_factor(factor.Count("n2 n4 n8"));
  }
  for (const RrcField& sps : SingleAndListed(fields.downlink["sps-Config"],
                                             fields.downlink["sps-ConfigToAddModList-r16"])) {
    ExtractSps(sps, bwp.scs_khz(), *bwp.add_sps());
  }
  for (const RrcField& grant :
       SingleAndListed(fields.uplink["configuredGrantConfig"],
                       fields.uplink["configuredGrantConfigToAddModList-r16"])) {
    ExtractGrant(grant, bwp.extended_cp(), *bwp.add_configured_grants());
  }
  ExtractTables(fields, path, bwp);
}

}  // namespace harq
