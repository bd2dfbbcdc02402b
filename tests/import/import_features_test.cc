// The fields behind docs/features.md. Expected values follow the field descriptions of TS 38.331.
#include "tests/import/dumps.h"

namespace harq::testing {
namespace {

std::string PhysicalWith(const std::string& fields) {
  return GroupWith("physicalCellGroupConfig { " + fields + " }");
}

std::string UplinkWith(const std::string& fields) {
  return DedicatedWith("uplinkConfig { initialUplinkBWP { " + fields + " } }");
}

std::string PucchWith(const std::string& fields) {
  return UplinkWith("pucch-Config setup: { " + fields + " }");
}

std::string SCellWith(int index, const std::string& fields) {
  return GroupWith(absl::StrCat("sCellToAddModList { { sCellIndex ", index,
                                ", sCellConfigDedicated { ", fields, " } } }"));
}

std::string PucchSCell(int index) {
  return SCellWith(
      index, "uplinkConfig { initialUplinkBWP { pucch-Config setup: { dl-DataToUL-ACK { 7 } } } }");
}

std::string SCellAnsweredOn(int index, int pucch_cell) {
  return SCellWith(index,
                   absl::StrCat("pdsch-ServingCellConfig setup: { pucch-Cell ", pucch_cell, " }"));
}

std::string TwoCodebooks() {
  return PhysicalWith(
      "pdsch-HARQ-ACK-Codebook dynamic, pdsch-HARQ-ACK-CodebookList-r16 setup: { semiStatic, "
      "dynamic }");
}

std::vector<std::string> RemarkPaths(
    const google::protobuf::RepeatedPtrField<v1::ImportRemark>& remarks) {
  std::vector<std::string> paths;
  for (const v1::ImportRemark& remark : remarks) paths.push_back(remark.path());
  return paths;
}

constexpr const char* kThreeResources = R"(
    resourceSetToAddModList { { pucch-ResourceSetId 0, resourceList { 0 } },
                              { pucch-ResourceSetId 1, resourceList { 2, 1 }, maxPayloadSize 20 } },
    resourceToAddModList {
      { pucch-ResourceId 0, format format1: { nrofSymbols 14, startingSymbolIndex 0 } },
      { pucch-ResourceId 1, format format2: { nrofPRBs 3, nrofSymbols 2, startingSymbolIndex 12 } },
      { pucch-ResourceId 2, intraSlotFrequencyHopping enabled,
        format format4: { nrofSymbols 10, occ-Length n4, startingSymbolIndex 4 } } },
    format2 setup: { maxCodeRate zeroDot15 },
    format4 setup: { additionalDMRS true, maxCodeRate zeroDot60, pi2BPSK enabled })";

TEST(RrcPucch, AResourceTakesTheSettingsOfItsFormat) {
  ExpectImported(ImportedContext({PucchWith(kThreeResources)}).cells(0).bwps(0).pucch(), R"(
      resources { format: 1 length: 14 }
      resources { id: 1 format: 2 start: 12 length: 2 prbs: 3 max_code_rate: 0.15 }
      resources { id: 2 format: 4 start: 4 length: 10 occ_length: 4 intra_slot_hopping: true
                  max_code_rate: 0.6 additional_dmrs: true pi2_bpsk: true }
      resource_sets { resources: 0 } resource_sets { id: 1 resources: [2, 1] max_payload: 20 })");
}

TEST(RrcPucch, ResourcesAndSetsAreModifiedAndReleasedById) {
  const std::string change = PucchWith(R"(
      resourceSetToAddModList { { pucch-ResourceSetId 1, resourceList { 1 } } },
      resourceToAddModList { { pucch-ResourceId 0, format format0: { nrofSymbols 1, startingSymbolIndex 13 } } },
      resourceToAddModListExt-v1610 { { format-v1700 { nrofPRBs-r17 4 } } },
      resourceToReleaseList { 2 },
      sps-PUCCH-AN-List-r16 setup: { { sps-PUCCH-AN-ResourceID-r16 0 },
                                     { sps-PUCCH-AN-ResourceID-r16 1, maxPayloadSize-r16 8 } })");
  ExpectImported(ImportedContext({PucchWith(kThreeResources), change}).cells(0).bwps(0).pucch(), R"(
      resources { start: 13 length: 1 prbs: 4 }
      resources { id: 1 format: 2 start: 12 length: 2 prbs: 3 max_code_rate: 0.15 }
      resource_sets { resources: 0 } resource_sets { id: 1 resources: 1 }
      sps_resources {} sps_resources { resource: 1 max_payload: 8 })");
}

TEST(RrcPucch, IncompleteResourcesAreUnknownAndSaidToBe) {
  for (const char* loss : {"resourceToReleaseList { 1 }", "resourceSetToReleaseList { 0 }"}) {
    const auto response = Imported({PucchWith(kThreeResources), PucchWith(loss)});
    ASSERT_TRUE(response.ok()) << response.status();
    EXPECT_FALSE(response->rrc().cells(0).bwps(0).has_pucch());
    EXPECT_THAT(RemarkPaths(response->assumed()),
                ::testing::Contains("rrc.cells[0].bwps[0].pucch"));
  }
}

TEST(RrcPucch, SpsKeepsItsResourceWhenItIsSentAgain) {
  const std::string start = "sps-Config setup: { periodicity ms10, nrofHARQ-Processes 2, ";
  ExpectImported(ImportedContext({InitialBwpWith(start + "n1PUCCH-AN 5 }"),
                                  InitialBwpWith(start + "harq-CodebookID-r16 2 }")})
                     .cells(0)
                     .bwps(0),
                 "sps { period_ms: 10 harq_processes: 2 priority: 1 pucch_resource: 5 }");
}

TEST(RrcPriorities, TheSecondEntryOfEachListIsPriorityOne) {
  const v1::RrcContext rrc = ImportedContext(
      {TwoCodebooks(), UplinkWith(R"(
      configuredGrantConfig setup: { nrofHARQ-Processes 1, periodicity sym2, phy-PriorityIndex-r16 p1 },
      pucch-ConfigurationList-r16 setup: { { dl-DataToUL-ACK { 4 } }, {
        resourceSetToAddModList { { pucch-ResourceSetId 0, resourceList { 9 } } },
        resourceToAddModList { { pucch-ResourceId 9, format format0: { nrofSymbols 2, startingSymbolIndex 0 } } },
        dl-DataToUL-ACK { 2, 3 }, subslotLengthForPUCCH-r16 normalCP-r16: n7,
        dl-DataToUL-ACK-DCI-1-2-r16 setup: { 1 } } })"),
       DedicatedWith(
           R"(pdsch-ServingCellConfig setup: { pdsch-CodeBlockGroupTransmissionList-r16 setup: {
        { maxCodeBlockGroupsPerTransportBlock n8 }, { maxCodeBlockGroupsPerTransportBlock n2 } } })")});
  ExpectImported(rrc, R"(codebook: CODEBOOK_SEMI_STATIC dl_data_to_ul_ack: 4
      high_priority { codebook: CODEBOOK_DYNAMIC dl_data_to_ul_ack: [2, 3] dl_data_to_ul_ack_dci_1_2: 1 subslot_symbols: 7 }
      cells { max_cbgs: 8 high_priority_max_cbgs: 2 bwps {
        configured_grants { period_symbols: 2 harq_processes: 1 priority: 1 }
        high_priority_pucch { resources { id: 9 length: 2 } resource_sets { resources: 9 } } } })");
}

TEST(RrcPriorities, XerSpellsTheListOfCodebooksAsEmptyElements) {
  const auto response =
      Imported({R"(<CellGroupConfig><cellGroupId>0</cellGroupId><physicalCellGroupConfig>
      <pdsch-HARQ-ACK-CodebookList-r16><setup><dynamic/><semiStatic/></setup></pdsch-HARQ-ACK-CodebookList-r16>
      </physicalCellGroupConfig></CellGroupConfig>)"});
  ASSERT_TRUE(response.ok()) << response.status();
  EXPECT_EQ(response->rrc().codebook(), v1::CODEBOOK_DYNAMIC);
  EXPECT_EQ(response->rrc().high_priority().codebook(), v1::CODEBOOK_SEMI_STATIC);
  EXPECT_THAT(RemarkPaths(response->missing()), ::testing::Contains("rrc.high_priority"));
}

TEST(RrcCodebooks, GroupsRequestsAndTheInapplicableK1) {
  ExpectImported(
      ImportedContext(
          {PucchWith("dl-DataToUL-ACK { 1 }, dl-DataToUL-ACK-r16 setup: { -1, 4 }"),
           PhysicalWith(
               R"(pdsch-HARQ-ACK-Codebook semiStatic, pdsch-HARQ-ACK-Codebook-r16 enhancedDynamic,
        nfi-TotalDAI-Included-r16 true, ul-TotalDAI-Included-r16 true, pdsch-HARQ-ACK-OneShotFeedback-r16 true,
        pdsch-HARQ-ACK-OneShotFeedbackNDI-r16 true, pdsch-HARQ-ACK-OneShotFeedbackCBG-r16 true,
        ackNackFeedbackMode-r16 separate, pdsch-HARQ-ACK-Retx-r17 enabled)")}),
      R"(codebook: CODEBOOK_ENHANCED_DYNAMIC dl_data_to_ul_ack: [-1, 4] nfi_total_dai_included: true
         ul_total_dai_included: true one_shot_feedback { ndi: true cbg: true } codebook_retransmission: true
         feedback_mode: FEEDBACK_MODE_SEPARATE cells { bwps {} })");
}

TEST(RrcCodebooks, TheSwitchesOfDci12AreEnough) {
  ExpectImported(ImportedContext({InitialBwpWith(R"(pdsch-Config setup: {
      pdsch-HARQ-ACK-OneShotFeedbackDCI-1-2-r17 enabled, pdsch-HARQ-ACK-RetxDCI-1-2-r17 enabled })")}),
                 "one_shot_feedback {} codebook_retransmission: true cells { bwps {} }");
}

TEST(RrcCodebooks, EnhancedType3CountsCellsByPositionAndProcessesFromTheLeft) {
  const v1::RrcContext rrc = ImportedContext(
      {SCellWith(5, "pdsch-ServingCellConfig setup: { nrofHARQ-ProcessesForPDSCH-v1700 n32 }"),
       PhysicalWith(R"(pdsch-HARQ-ACK-EnhType3ToAddModList-r17 {
        { pdsch-HARQ-ACK-EnhType3Index-r17 0, applicable-r17 perCC: { 0, 1 }, pdsch-HARQ-ACK-EnhType3NDI-r17 true },
        { pdsch-HARQ-ACK-EnhType3Index-r17 1, applicable-r17 perCC: { 1, 1 } },
        { pdsch-HARQ-ACK-EnhType3Index-r17 2, applicable-r17 perHARQ: { '1000000110000000'B, '0000'H } } })"),
       PhysicalWith(
           R"(pdsch-HARQ-ACK-EnhType3ToReleaseList-r17 { 1 }, pdsch-HARQ-ACK-EnhType3ToAddModList-r17 {
        { pdsch-HARQ-ACK-EnhType3Index-r17 3, applicable-r17 perHARQ: { 'FFFF'H, 'FFFF'H },
          pdsch-HARQ-ACK-EnhType3CBG-r17 true, perHARQ-Ext-r17 { '00000000'H, '40000001'H } } })")});
  ExpectImported(rrc.one_shot_feedback(), R"(enhanced { cells { cell: 5 } ndi: true }
      enhanced { index: 2 cells { harq_processes: [0, 7] } }
      enhanced { index: 3 cells { cell: 5 harq_processes: [1, 31] } cbg: true })");
}

TEST(RrcPools, BothListsOfCoresetsAreOne) {
  const auto pdcch = [](const std::string& it) {
    return InitialBwpWith("pdcch-Config setup: { " + it + " }");
  };
  std::vector<std::string> files = {
      pdcch(R"(controlResourceSetToAddModList { { controlResourceSetId 1 } },
      controlResourceSetToAddModListSizeExt-v1610 {
        { controlResourceSetId 1, coresetPoolIndex-r16 1, controlResourceSetId-v1610 12 } })"),
      pdcch("")};
  ExpectImported(ImportedContext(files).cells(0).bwps(0), "coreset_pools: [0, 1]");
  files.push_back(pdcch("controlResourceSetToReleaseList { 1 }"));
  ExpectImported(ImportedContext(files).cells(0).bwps(0), "coreset_pools: 1");
  files.push_back(pdcch("controlResourceSetToReleaseListSizeExt-r16 { 12 }"));
  ExpectImported(ImportedContext(files).cells(0).bwps(0), "");
}

TEST(RrcNtn, KOffsetComesFromSib19OrFromAHandover) {
  const std::string sib1 = R"({ servingCellConfigCommon { ss-PBCH-BlockPower 0 },
      nonCriticalExtension { nonCriticalExtension { cellBarredNTN-r17 notBarred } } })";
  const std::string sib19 = R"({ sib19-v1700: { ntn-Config-r17 { cellSpecificKoffset-r17 240 },
      ntn-NeighCellConfigList-r17 { { ntn-Config-r17 { cellSpecificKoffset-r17 9 } } } } })";
  const std::string handover = GroupWith(R"(spCellConfig { reconfigurationWithSync {
      spCellConfigCommon { ntn-Config-r17 { cellSpecificKoffset-r17 40 } } } })");
  EXPECT_THAT(RemarkPaths(Imported({sib1}).value().missing()),
              ::testing::Contains("rrc.k_offset_ms"));
  EXPECT_EQ(ImportedContext({sib1, sib19}).k_offset_ms(), 240);
  EXPECT_EQ(ImportedContext({sib1, sib19, handover}).k_offset_ms(), 40);
}

TEST(RrcNtn, DisabledFeedbackIgnoresProcessesThatAreNotConfigured) {
  ExpectImported(ImportedContext({DedicatedWith(R"(
      initialDownlinkBWP { sps-Config setup: { periodicity ms10, nrofHARQ-Processes 2 },
                           harq-FeedbackEnablingforSPSactive-r17 TRUE },
      uplinkConfig { pusch-ServingCellConfig setup: { uplinkHARQ-mode-r17 setup: 'FFFF0000'H } },
      pdsch-ServingCellConfig setup: { downlinkHARQ-FeedbackDisabled-r17 setup: '41FF0000'H })")})
                     .cells(0),
                 R"(feedback_disabled_processes: [1, 7] feedback_for_sps_activation: true
         bwps { sps { period_ms: 10 harq_processes: 2 } })");
}

TEST(RrcCarriers, AScheduledCellTakesTheFormatsOfItsLinkedSearchSpaces) {
  const v1::RrcContext rrc =
      ImportedContext({InitialBwpWith(R"(pdcch-Config setup: { searchSpacesToAddModList {
        { searchSpaceId 2, searchSpaceType ue-Specific: { dci-Formats formats0-0-And-1-0 } },
        { searchSpaceId 3, searchSpaceType ue-Specific: { dci-Formats formats0-1-And-1-1 } },
        { searchSpaceId 4, searchSpaceType ue-Specific: { dci-FormatsExt-r16 formats0-2-And-1-2 } } } })"),
                       SCellWith(1, R"(initialDownlinkBWP { pdcch-Config setup: {
          searchSpacesToAddModList { { searchSpaceId 2 }, { searchSpaceId 4 } } } },
        crossCarrierSchedulingConfig { schedulingCellInfo other: { schedulingCellId 0 } },
        ca-SlotOffset-r16 refSCS30KHz: -5)")});
  ExpectImported(rrc.cells(1),
                 R"(index: 1 scheduling_cell: 0 slot_offset: -5 slot_offset_scs_khz: 30
      bwps { dci_formats: [DCI_FORMAT_1_2, DCI_FORMAT_0_2] dai_bits_dci_1_2: 0 })");
}

TEST(RrcCarriers, ACombinationCountsTheCellsOfItsSet) {
  const v1::RrcContext rrc =
      ImportedContext({SCellWith(4, ""), SCellWith(6, ""),
                       SCellWith(2, R"(mc-DCI-SetOfCellsToAddModList-r18 { { setOfCellsId-r18 0,
        scheduledCellListDCI-1-3-r18 { 2, 4, 6 }, scheduledCellComboListDCI-1-3-r18 { { 0, 2 }, { 1 } },
        pdsch-HARQ-ACK-retxDCI-1-3-r18 enabled } })")});
  ASSERT_EQ(rrc.cell_sets_size(), 1);
  ExpectImported(rrc.cell_sets(0),
                 "scheduling_cell: 2 cells: [2, 4, 6] combinations { cells: [2, 6] } combinations "
                 "{ cells: 4 }");
  ExpectImported(rrc.cells(2), "index: 4 bwps { dci_formats: DCI_FORMAT_1_3 }");
  EXPECT_TRUE(rrc.codebook_retransmission());
}

TEST(RrcGroups, APucchSCellStartsTheSecondaryGroup) {
  ExpectImported(
      ImportedContext(
          {PucchSCell(2), SCellAnsweredOn(3, 2), SCellAnsweredOn(4, 0),
           PhysicalWith(R"(harq-ACK-SpatialBundlingPUCCH true, harq-ACK-SpatialBundlingPUSCH true,
        pdsch-HARQ-ACK-Codebook dynamic, harq-ACK-SpatialBundlingPUCCH-secondaryPUCCHgroup-r16 disabled,
        pdsch-HARQ-ACK-Codebook-secondaryPUCCHgroup-r16 semiStatic,
        pdsch-HARQ-ACK-EnhType3SecondaryToAddModList-r17 {
          { pdsch-HARQ-ACK-EnhType3Index-r17 0, applicable-r17 perCC: { 0, 1 } } },
        pdsch-HARQ-ACK-RetxSecondaryPUCCHgroup-r17 enabled)")}),
      R"(codebook: CODEBOOK_DYNAMIC spatial_bundling_pucch: true spatial_bundling_pusch: true
         cells { bwps {} } cells { index: 4 bwps {} }
         secondary_group { codebook: CODEBOOK_SEMI_STATIC spatial_bundling_pusch: true dl_data_to_ul_ack: 7
           one_shot_feedback { enhanced { cells { cell: 3 } } } codebook_retransmission: true
           cells { index: 2 bwps {} } cells { index: 3 bwps {} } })");
}

TEST(RrcGroups, AnScgIsTheSecondaryGroupUntilItIsReleased) {
  const std::string master = PhysicalWith("pdsch-HARQ-ACK-Codebook dynamic");
  const std::string scg =
      R"({ mrdc-SecondaryCellGroupConfig setup: { mrdc-SecondaryCellGroup nr-SCG: {
      secondaryCellGroup { cellGroupId 1, spCellConfig { servCellIndex 8 },
        physicalCellGroupConfig { pdsch-HARQ-ACK-Codebook semiStatic } },
      nonCriticalExtension { fullConfig true } } } })";
  const std::string alone = "codebook: CODEBOOK_DYNAMIC cells { bwps {} }";
  const std::string second = "codebook: CODEBOOK_SEMI_STATIC cells { index: 8 bwps {} }";
  ExpectImported(ImportedContext({scg}), second);
  ExpectImported(ImportedContext({master, scg}), alone + " secondary_group { " + second + " }");
  ExpectImported(ImportedContext({master, scg, "{ mrdc-SecondaryCellGroupConfig release: NULL }"}),
                 alone);
}

TEST(RrcRefusals, WhatAContextCannotSayIsNamed) {
  const auto on_two_bwps = [](const std::string& initial, const std::string& added) {
    return DedicatedWith(absl::StrCat(
        "downlinkBWP-ToAddModList { { bwp-Id 1 } }, uplinkConfig { initialUplinkBWP { ", initial,
        " }, uplinkBWP-ToAddModList { { bwp-Id 1, bwp-Dedicated { ", added, " } } } }"));
  };
  const std::string list =
      "pucch-ConfigurationList-r16 setup: { { dl-DataToUL-ACK { 4 } }, { dl-DataToUL-ACK ";
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{PhysicalWith("uci-MuxWithDiffPrio-r17 enabled")}, "uci-MuxWithDiffPrio-r17"},
      {{UplinkWith("useInterlacePUCCH-PUSCH-r16 enabled")}, "useInterlacePUCCH-PUSCH-r16"},
      {{UplinkWith("pusch-Config setup: { sTx-2Panel-r18 enabled }")}, "sTx-2Panel-r18"},
      {{UplinkWith("pusch-Config setup: { priorityIndicatorDCI-0-1-r16 enabled }")},
       "priorityIndicatorDCI-0-1-r16"},
      {{DedicatedWith("uplinkConfig { pusch-ServingCellConfig setup: { uplinkHARQ-mode-r17 setup: "
                      "'FFFE0000'H } }")},
       "uplinkHARQ-mode-r17"},
      {{on_two_bwps("pucch-Config setup: { }",
                    "pucch-Config setup: { subslotLengthForPUCCH-r16 normalCP-r16: n2 }")},
       "subslotLengthForPUCCH-r16"},
      {{TwoCodebooks(), on_two_bwps(list + "{ 1 } } }", list + "{ 2 } } }")},
       "pucch-ConfigurationList-r16[1]"},
      {{TwoCodebooks(), PhysicalWith("pdsch-HARQ-ACK-Codebook-r16 enhancedDynamic")},
       "pdsch-HARQ-ACK-Codebook-r16"},
      {{PucchSCell(2), SCellAnsweredOn(1, 2)}, "pucch-Cell"},
      {{PucchSCell(1), PucchSCell(2)}, "a third PUCCH group"},
      {{PucchSCell(1), SCellWith(1, "ca-SlotOffset-r16 refSCS15kHz: 1")}, "ca-SlotOffset-r16"},
      {{DedicatedWith(
           "crossCarrierSchedulingConfig { schedulingCellInfo other: { schedulingCellId 1 } }")},
       "schedulingCellId"},
      {{InitialBwpWith(R"(pdcch-Config setup: { searchSpacesToAddModList { { searchSpaceId 1 } },
          searchSpacesToAddModListExt-v1800 { { searchSpaceType-r18 ue-Specific-r18: { dci-FormatsMC-r18 formats0-3 } } } })")},
       "dci-FormatsMC-r18"},
  };
  for (const auto& [files, name] : cases) {
    const absl::Status status = Imported(files).status();
    EXPECT_EQ(status.code(), absl::StatusCode::kUnimplemented) << name << ": " << status;
    EXPECT_THAT(std::string(status.message()), HasSubstr(name));
  }
}

TEST(RrcRefusals, AReferenceToNoCellIsBadInput) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {SCellAnsweredOn(1, 2), "pucch-Cell: cell 2 has no pucch-Config"},
      {SCellWith(
           1, "crossCarrierSchedulingConfig { schedulingCellInfo other: { schedulingCellId 3 } }"),
       "schedulingCellId: 3 is not another cell"},
      {PhysicalWith(R"(pdsch-HARQ-ACK-EnhType3ToAddModList-r17 {
          { pdsch-HARQ-ACK-EnhType3Index-r17 0, applicable-r17 perCC: { 1, 1 } } })"),
       "perCC[1]: is past the group's last cell"},
  };
  for (const auto& [file, message] : cases) {
    const absl::Status status = Imported({file}).status();
    EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument) << status;
    EXPECT_THAT(std::string(status.message()), HasSubstr(message));
  }
}

}  // namespace
}  // namespace harq::testing
