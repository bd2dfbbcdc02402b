// Merging and extraction. tests/e2e/test_import.py covers the forms.
#include "tests/import/dumps.h"

namespace harq::testing {
namespace {

constexpr const char* kCommonAt60Khz =
    "bwp-Common { genericParameters { subcarrierSpacing kHz60, cyclicPrefix extended } }";
constexpr const char* kOneRowAndTwoCodewords =
    "pdsch-Config setup: { maxNrofCodeWordsScheduledByDCI n2, pdsch-TimeDomainAllocationList "
    "setup: { { mappingType typeA, startSymbolAndLength 40 } } }";

TEST(RrcMerge, NeedMStaysAndNeedRGoesWhenTheParentIsSentAgain) {
  const std::string first = InitialBwpWith(kOneRowAndTwoCodewords);
  ExpectImported(
      ImportedContext({first, InitialBwpWith("pdsch-Config setup: { }")}).cells(0).bwps(0),
      "pdsch_rows { mapping: MAPPING_TYPE_A sliv: 40 }");
  EXPECT_EQ(ImportedContext({first, DedicatedWith("tag-Id 0")}).cells(0).bwps(0).max_codewords(),
            2);
}

TEST(RrcMerge, EveryFormOfReleaseRemovesTheField) {
  for (const std::string& release :
       {InitialBwpWith("pdsch-Config release: NULL"),
        std::string(R"({"cellGroupId": 0, "spCellConfig": {"spCellConfigDedicated":
                        {"initialDownlinkBWP": {"pdsch-Config": {}}}}})")}) {
    ExpectImported(
        ImportedContext({InitialBwpWith(kOneRowAndTwoCodewords), release}).cells(0).bwps(0), "");
  }
}

TEST(RrcMerge, BwpsAreAddedModifiedSwitchedAndReleased) {
  const v1::RrcContext rrc = ImportedContext(
      {DedicatedWith(AddedBwp(1, kCommonAt60Khz) + ", firstActiveDownlinkBWP-Id 1"),
       DedicatedWith(AddedBwp(2, kCommonAt60Khz)),
       DedicatedWith(
           AddedBwp(2, "bwp-Dedicated { pdsch-Config setup: { pdsch-AggregationFactor n4 } }") +
           ", downlinkBWP-ToReleaseList { 1 }, firstActiveDownlinkBWP-Id 2")});
  ExpectImported(
      rrc.cells(0),
      "active_bwp_id: 2 bwps { id: 2 scs_khz: 60 extended_cp: true aggregation_factor: 4 }");
}

TEST(RrcMerge, SCellsAreAddedAndReleased) {
  const v1::RrcContext rrc = ImportedContext(
      {GroupWith("sCellToAddModList { { sCellIndex 1 }, { sCellIndex 3, sCellConfigDedicated { "
                 "nrofHARQ-BundlingGroups-r17 n2, dormantBWP-Config-r16 setup: { dormantBWP-Id-r16 "
                 "0 } } } }"),
       GroupWith("sCellToReleaseList { 1 }")});
  ASSERT_EQ(rrc.cells_size(), 2);
  ExpectImported(rrc.cells(1), "index: 3 bundling_groups: 2 dormant_bwp_id: 0 bwps {}");
}

TEST(RrcMerge, ASetupAndAFullConfigurationStartAfresh) {
  for (const char* message :
       {"{ rrcSetup { radioBearerConfig { }, masterCellGroup CONTAINING { cellGroupId 0 } } }",
        "{ nonCriticalExtension { masterCellGroup { cellGroupId 0 }, fullConfig true } }"}) {
    ExpectImported(ImportedContext({InitialBwpWith(kOneRowAndTwoCodewords), message}),
                   "cells { bwps {} }");
  }
}

TEST(RrcExtract, TddAndSsb) {
  const v1::RrcContext rrc = ImportedContext({GroupWith(R"(spCellConfig {
      reconfigurationWithSync { spCellConfigCommon {
        downlinkConfigCommon { frequencyInfoDL { frequencyBandList { 78 } } },
        ssb-PositionsInBurst mediumBitmap: 'C1'H, ssb-periodicityServingCell ms20,
        dmrs-TypeA-Position pos3, ssbSubcarrierSpacing kHz30, -- a comment
        tdd-UL-DL-ConfigurationCommon { referenceSubcarrierSpacing kHz30, pattern1 {
          dl-UL-TransmissionPeriodicity ms0p5, nrofDownlinkSlots 3, nrofDownlinkSymbols 6,
          nrofUplinkSlots 1, nrofUplinkSymbols 4, dl-UL-TransmissionPeriodicity-v1530 ms4 } } } },
      spCellConfigDedicated { tdd-UL-DL-ConfigurationDedicated { slotSpecificConfigurationsToAddModList {
        { slotIndex 4, symbols allUplink: NULL },
        { slotIndex 5, symbols explicit: { nrofDownlinkSymbols 2 } } } } } })")});
  ExpectImported(rrc.cells(0),
                 R"(bwps {} dmrs_type_a_position: 3 frequency_range: FREQUENCY_RANGE_FR1
      ssb { pattern: SSB_PATTERN_CASE_C positions_in_burst: "11000001" period_ms: 20 }
      tdd { reference_scs_khz: 30
            pattern1 { period_ms: 4 downlink_slots: 3 downlink_symbols: 6 uplink_slots: 1 uplink_symbols: 4 }
            dedicated_slots { slot_index: 4 uplink_symbols: 14 }
            dedicated_slots { slot_index: 5 downlink_symbols: 2 } })");
}

TEST(RrcExtract, LaterReleasesOfTablesSpsAndGrants) {
  const v1::RrcContext rrc = ImportedContext({DedicatedWith(
      AddedBwp(1, R"(bwp-Common { genericParameters { subcarrierSpacing kHz120 } }, bwp-Dedicated {
        pdsch-Config setup: { dmrs-DownlinkForPDSCH-MappingTypeA setup: { },
          pdsch-TimeDomainAllocationListForMultiPDSCH-r17 setup: { { pdsch-TDRA-List-r17 {
            { mappingType-r16 typeA, startSymbolAndLength-r16 40 },
            { k0-r16 2, mappingType-r16 typeB, startSymbolAndLength-r16 46 } } } } },
        sps-ConfigToAddModList-r16 { { periodicity ms10, nrofHARQ-Processes 2, sps-ConfigIndex-r16 3,
                                       harq-ProcID-Offset-r16 4, periodicityExt-r16 20 } } })") +
      R"(, uplinkConfig { uplinkBWP-ToAddModList { { bwp-Id 1, bwp-Dedicated {
        configuredGrantConfig setup: { nrofHARQ-Processes 4, repK n1, periodicity sym5x14 },
        pusch-Config setup: { pusch-TimeDomainAllocationListForMultiPUSCH-r16 setup: { { k2-r16 3,
          puschAllocationList-r16 { { mappingType-r16 typeA, startSymbolAndLength-r16 27 },
            { mappingType-r16 typeA, startSymbolAndLength-r16 27, extendedK2-r17 6 } } } } } } } } })")});
  ExpectImported(rrc.cells(0).bwps(0), R"(id: 1 scs_khz: 120 dmrs_additional_position: 2
      multi_pdsch_rows { pdschs { mapping: MAPPING_TYPE_A sliv: 40 }
                         pdschs { k0: 2 mapping: MAPPING_TYPE_B sliv: 46 } }
      pusch_rows { puschs { k2: 3 mapping: MAPPING_TYPE_A sliv: 27 }
                   puschs { k2: 6 mapping: MAPPING_TYPE_A sliv: 27 } }
      sps { index: 3 period_ms: 2.5 harq_processes: 2 harq_process_offset: 4 }
      configured_grants { period_symbols: 70 harq_processes: 4 })");
}

TEST(RrcExtract, AnUnmodelledFieldIsRefusedByNameWhileItIsInForce) {
  const std::string multicast = InitialBwpWith("cfr-ConfigMulticast-r17 setup: { }");
  EXPECT_EQ(Imported({multicast}).status(),
            absl::UnimplementedError(
                "files[0]: line 2: CellGroupConfig.spCellConfig.spCellConfigDedicated."
                "initialDownlinkBWP.cfr-ConfigMulticast-r17: multicast is not modelled"));
  EXPECT_TRUE(Imported({multicast, InitialBwpWith("cfr-ConfigMulticast-r17 release: NULL")}).ok());
}

TEST(RrcExtract, BadInputNamesItsLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {GroupWith("physicalCellGroupConfig {\n pdsch-HARQ-ACK-Codebook 1 }"),
       "line 3: CellGroupConfig.physicalCellGroupConfig.pdsch-HARQ-ACK-Codebook: \"1\" is not one "
       "of"},
      {"x\n{ cellGroupId 0,\n a {", "line 3: expected a value, found the end"},
      {"{\"cellGroupId\": 0,\n\n oops}", "line 3: broken JSON"},
      {"\n<CellGroupConfig>\n<a></b>\n</CellGroupConfig>", "line 3: broken XML"},
      {"<CellGroupConfig>\n<cellGroupId>", "line 1: <CellGroupConfig> is never closed"},
      {GroupWith(std::string(200, '{')), "100 levels"},
      {"0102030405060708", "`harq import` does"},
      {"{ cellGroupId 1 }\n{ cellGroupId 2 }", "line 2: cellGroupId: a second SCG"},
  };
  for (const auto& [file, message] : cases) {
    EXPECT_THAT(std::string(Imported({file}).status().message()), HasSubstr(message));
  }
}

}  // namespace
}  // namespace harq::testing
