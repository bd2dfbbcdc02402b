// PUCCH resources, TS 38.213 9.2.1 and 9.2.3.
#include "absl/strings/str_cat.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// Set 0 has resources 0 and 1, set 1 has 10 and 11 for up to 4 bits, and set 2 has 20 for up to 20.
Scenario WithResources(const std::string& more = "") {
  return Scenario::Type2().Bwp(
      "pucch { resources { id: 0 length: 2 } resources { id: 1 start: 12 length: 2 } "
      "resources { id: 10 format: 2 start: 12 length: 2 } resources { id: 11 format: 3 length: 14 "
      "} "
      "resources { id: 20 format: 2 start: 13 length: 1 max_code_rate: 0.35 } resource_sets { "
      "resources: [0, 1] } "
      "resource_sets { id: 2 resources: 20 max_payload: 20 } resource_sets { id: 1 resources: [10, "
      "11] max_payload: 4 } " +
      more + " }");
}

// `count` DCIs that are answered in slot 30, the last of which has `fields`.
std::string DcisFor30(int count, const std::string& fields) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    absl::StrAppend(&text, "dl_dcis { slot: ", i, " k1: ", 30 - i, " harq_process: ", i, " ",
                    i + 1 == count ? fields : "pucch_resource_indicator: 0", " } ");
  }
  return text;
}

std::vector<std::string> PucchFindings(const Scenario& scenario) {
  std::vector<std::string> findings = scenario.Findings();
  std::erase_if(findings, [](const std::string& it) { return !it.starts_with("RULE_PUCCH"); });
  return findings;
}

TEST(Pucch, TheSizePicksTheSetAndTheLastDciTheResource) {
  for (const auto& [count, set, resource] : {std::tuple(2, 0, 1), {3, 1, 11}, {4, 1, 11}}) {
    const v1::SelectedPucch pucch =
        WithResources().Trace(DcisFor30(count, "pucch_resource_indicator: 1")).OnlyReport().pucch();
    EXPECT_EQ(pucch.resource_set(), set);
    EXPECT_EQ(pucch.resource(), resource);
  }
}

TEST(Pucch, WithoutAnIndicatorOnlyTheSetIsKnown) {
  const v1::SelectedPucch pucch = WithResources().Trace(DcisFor30(5, "")).OnlyReport().pucch();
  EXPECT_EQ(pucch.resource_set(), 2);
  EXPECT_FALSE(pucch.has_resource());
}

TEST(Pucch, AMissedLastDciMovesTheUeToAnotherResource) {
  const Scenario scenario =
      WithResources().Trace(DcisFor30(3, "pucch_resource_indicator: 1 missed: true"));
  EXPECT_EQ(scenario.OnlyReport().pucch().resource(), 0);
  EXPECT_THAT(PucchFindings(scenario), ElementsAre("RULE_PUCCH_RESOURCE trace.dl_dcis[2]?"));
}

TEST(Pucch, InALargeFirstSetTheCceHelpsToPick) {
  std::string config = "pucch { resource_sets { resources: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] } ";
  for (int id = 0; id < 10; ++id) absl::StrAppend(&config, "resources { id: ", id, " length: 1 } ");
  // Indicators 0 and 1 have two resources each, and the others one.
  for (const auto& [indicator, cce, resource] :
       {std::tuple(0, 7, 0), {0, 8, 1}, {1, 15, 3}, {2, 15, 4}, {7, 0, 9}}) {
    EXPECT_EQ(Scenario::Type2()
                  .Bwp(config + "}")
                  .Trace(DcisFor30(1, absl::StrCat("pucch_resource_indicator: ", indicator,
                                                   " coreset_cces: 16 first_cce: ", cce)))
                  .OnlyReport()
                  .pucch()
                  .resource(),
              resource);
  }
}

TEST(Pucch, OnlyAPuschOnItsSymbolsCarriesTheBits) {
  const auto channel = [](const char* indicator) {
    return WithResources()
        .Bwp("pusch_rows { puschs { k2: 4 length: 12 } }")
        .Trace(std::string("ul_dcis {} dl_dcis { k1: 4 ") + indicator + " }")
        .OnlyReport()
        .channel();
  };
  EXPECT_EQ(channel("pucch_resource_indicator: 0"), v1::CHANNEL_PUSCH);
  EXPECT_EQ(channel("pucch_resource_indicator: 1"), v1::CHANNEL_PUCCH);
  EXPECT_EQ(channel(""), v1::CHANNEL_PUSCH);
}

TEST(Pucch, ProcessingTimeAndTddGoByItsRealSymbols) {
  const auto findings = [](const char* cell, const std::string& dci) {
    return WithResources().Cell(cell).Trace("dl_dcis { " + dci + " }").Findings();
  };
  EXPECT_THAT(findings("", "k1: 1 pucch_resource_indicator: 1"), IsEmpty());
  EXPECT_THAT(findings("", "k1: 1 pucch_resource_indicator: 0"),
              ElementsAre("RULE_PDSCH_PROCESSING_TIME trace.dl_dcis[0]"));
  EXPECT_THAT(findings(kDddsu, "k1: 3 pucch_resource_indicator: 1"), IsEmpty());
  EXPECT_THAT(findings(kDddsu, "k1: 3 pucch_resource_indicator: 0"),
              ElementsAre("RULE_FEEDBACK_NOT_UPLINK trace.dl_dcis[0]"));
}

TEST(Pucch, APayloadMustFitItsResource) {
  // Resource 20 has 16 coded bits, 5 at its code rate; 12 bits get a CRC of 6.
  const auto findings = [](int count, const char* fields = "pucch_resource_indicator: 0") {
    return PucchFindings(WithResources().Trace(DcisFor30(count, fields)));
  };
  EXPECT_THAT(findings(5), IsEmpty());
  EXPECT_THAT(findings(6), ElementsAre("RULE_PUCCH_PAYLOAD trace.dl_dcis[5]?"));
  EXPECT_THAT(findings(12), ElementsAre("RULE_PUCCH_PAYLOAD trace.dl_dcis[11]"));
  EXPECT_THAT(findings(21), ElementsAre("RULE_PUCCH_PAYLOAD trace.dl_dcis[20]"));
  EXPECT_THAT(findings(5, "pucch_resource_indicator: 1"),
              ElementsAre("RULE_PUCCH_RESOURCE trace.dl_dcis[4]"));
}

TEST(Pucch, SpsAloneHasItsOwnResource) {
  const auto resource = [](const char* list) {
    return WithResources(list)
        .Bwp("sps { period_ms: 10 harq_processes: 1 pucch_resource: 1 }")
        .Trace("sps_pdschs { k1: 4 }")
        .OnlyReport()
        .pucch()
        .start();
  };
  EXPECT_EQ(resource(""), 12);
  EXPECT_EQ(resource("sps_resources { resource: 0 }"), 0);
}

TEST(Pucch, SpsFindsItsResourceOnItsOwnBwp) {
  EXPECT_EQ(WithResources()
                .AddBwp("pucch { resources { id: 5 length: 1 } resource_sets { resources: 5 } } "
                        "sps { period_ms: 10 harq_processes: 1 pucch_resource: 5 }")
                .Trace("bwp_switches { slot: 1 bwp_id: 1 } sps_pdschs { slot: 2 k1: 4 }")
                .OnlyReport()
                .pucch()
                .resource(),
            5);
}

TEST(Pucch, RefusalsNameTheField) {
  EXPECT_THAT(WithResources("resource_sets { id: 3 resources: 0 }").Refusal(),
              HasSubstr("rrc.cells[0].bwps[0].pucch.resource_sets[3].resources[0]"));
  EXPECT_THAT(WithResources("resources { id: 30 format: 1 length: 2 }").Refusal(),
              HasSubstr("pucch.resources[5].length"));
  EXPECT_THAT(WithResources().Rrc("subslot_symbols: 7").Refusal(),
              HasSubstr("pucch.resource_sets[0].resources[1]"));
  EXPECT_THAT(
      WithResources().Bwp("sps { period_ms: 10 harq_processes: 1 pucch_resource: 10 }").Refusal(),
      HasSubstr("sps[0].pucch_resource"));
}

}  // namespace
}  // namespace harq::testing
