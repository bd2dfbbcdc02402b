#include "tests/generate/traffic.h"

#include <map>

namespace harq::testing {
namespace {

std::map<std::string, Scenario> ContextsUnder(const Scenario& base) {
  return {
      {"FDD", base},
      {"TDD", base.Cell(kDddsu).Bwp(kHalfSlots)},
      {"default tables", base.Cell(kDddsu).WithoutDefaultRows()},
      {"three cells", base.Cell(kDddsu).AddCell().AddCell(kDddsu)},
      {"two numerologies", base.AddCell().Bwp("scs_khz: 60").AddCell().Bwp("scs_khz: 15")},
      {"two codewords", base.Rrc("spatial_bundling_pucch: true").Bwp("max_codewords: 2")},
      {"CBGs", base.Cell("max_cbgs: 4").AddCell()},
      {"aggregation", base.Cell(kDddsu).Bwp("aggregation_factor: 2")},
      {"multi-PDSCH", base.Cell(kDddsu).Bwp(kMultiPdsch)},
      {"SPS", base.Cell(kDddsu).Bwp(kSps)},
      {"sparse PDCCH", base.Bwp("search_spaces { period_slots: 4 offset: 1 }")},
      {"few processes", base.Cell(kDddsu).Cell("dl_harq_processes: 2")},
      {"120 kHz", base.Bwp("scs_khz: 120")},
  };
}

TEST(Generate, TrafficIsLegalUnderEveryKindOfContext) {
  for (const auto& [type, base] : {std::pair(1, Scenario::Type1()), {2, Scenario::Type2()}}) {
    for (const auto& [name, scenario] : ContextsUnder(base)) {
      for (int seed = 0; seed < 5; ++seed) {
        SCOPED_TRACE(::testing::Message() << "Type-" << type << ", " << name << ", seed " << seed);
        const v1::GenerateTraceResponse generated =
            Generate(scenario, "slots: 80 bler: 0.1 dci_miss_rate: 0.1 fallback_rate: 0.2 seed: " +
                                   std::to_string(seed));
        EXPECT_GE(generated.trace().dl_dcis_size(), 5);
        EXPECT_THAT(generated.findings(), IsEmpty());
        // Missed DCIs may leave the two sides with different sizes, which is no fault of the gNB.
        EXPECT_THAT(scenario.Trace(generated.trace().DebugString()).Findings(),
                    ::testing::Each(::testing::MatchesRegex("RULE_SIZE_MISMATCH .*[?]")));
      }
    }
  }
}

TEST(Generate, TheSeedSelectsTheTrace) {
  const auto trace = [](const std::string& seed) {
    return Generate(Scenario::Type2().Cell(kDddsu), "bler: 0.3 seed: " + seed).DebugString();
  };
  EXPECT_EQ(trace("7"), trace("7"));
  EXPECT_NE(trace("7"), trace("8"));
  EXPECT_NE(trace("7"), trace("4294967303"));  // 2^32 more
}

template <typename List, typename Test>
double ShareOf(const List& list, Test test) {
  return static_cast<double>(std::count_if(list.begin(), list.end(), test)) / list.size();
}

// Each margin is over three standard deviations.
TEST(Generate, RatesComeOutAsAsked) {
  const v1::Trace trace =
      Generate(
          Scenario::Type2(),
          "slots: 10000 load: 0.4 uplink_load: 0 bler: 0.2 dci_miss_rate: 0.1 fallback_rate: 0.3")
          .trace();
  const auto& dcis = trace.dl_dcis();
  EXPECT_NEAR(dcis.size(), 4000, 160);
  EXPECT_THAT(trace.ul_dcis(), IsEmpty());
  EXPECT_NEAR(ShareOf(dcis, [](const auto& it) { return !it.tb1_ok(0); }), 0.2, 0.02);
  EXPECT_NEAR(ShareOf(dcis, [](const auto& it) { return it.missed(); }), 0.1, 0.015);
  EXPECT_NEAR(ShareOf(dcis, [](const auto& it) { return it.format() == v1::DCI_FORMAT_1_0; }), 0.3,
              0.025);
}

TEST(Generate, UplinkRatesComeOutAsAsked) {
  const v1::Trace trace =
      Generate(Scenario::Type2(), "slots: 10000 load: 0 uplink_load: 0.3 dci_miss_rate: 0.1")
          .trace();
  EXPECT_THAT(trace.dl_dcis(), IsEmpty());
  EXPECT_NEAR(trace.ul_dcis_size(), 3000, 150);
  EXPECT_NEAR(ShareOf(trace.ul_dcis(), [](const auto& it) { return it.missed(); }), 0.1, 0.02);
}

TEST(Generate, BlerIsOfBlocksAndNotOfTheirGroups) {
  const v1::Trace trace =
      Generate(Scenario::Type2().Cell("max_cbgs: 4"), "slots: 5000 load: 1 bler: 0.2").trace();
  const auto fails = [](const v1::DlDci& it) {
    return std::count(it.tb1_cbg_ok().begin(), it.tb1_cbg_ok().end(), false) > 0;
  };
  EXPECT_NEAR(ShareOf(trace.dl_dcis(), fails), 0.2, 0.02);
}

TEST(Generate, FullLoadFillsEverySlotAndCountsTheDai) {
  // DDDDU; from each downlink slot one K1 reaches an uplink slot.
  const v1::Trace trace =
      Generate(Scenario::Type2()
                   .Rrc("dl_data_to_ul_ack: [4, 5, 6, 7, 8]")
                   .Cell("tdd { reference_scs_khz: 30 pattern1 { period_ms: 2.5 "
                         "downlink_slots: 4 uplink_slots: 1 } }"),
               "slots: 10 load: 1 uplink_load: 0")
          .trace();
  std::vector<uint32_t> slots;
  std::map<uint32_t, uint32_t> counts;
  for (const v1::DlDci& dci : trace.dl_dcis()) {
    slots.push_back(dci.slot());
    EXPECT_TRUE(dci.has_counter_dai());
    EXPECT_EQ(dci.counter_dai(), counts[dci.slot() + dci.k1()]++ % 4);
  }
  EXPECT_THAT(slots, ElementsAre(0, 1, 2, 3, 5, 6, 7, 8));
}

TEST(Generate, BadTrafficIsRefusedByField) {
  for (const std::string field :
       {"load", "uplink_load", "bler", "dci_miss_rate", "fallback_rate"}) {
    for (const char* value : {": -0.1", ": 1.1", ": nan"}) {
      EXPECT_THAT(GenerateRefusal(Scenario::Type2(), field + value),
                  StartsWith("INVALID_ARGUMENT: traffic." + field + ": "));
    }
  }
  EXPECT_THAT(GenerateRefusal(Scenario::Type2().AddCell(), "slots: 100001"),
              StartsWith("RESOURCE_EXHAUSTED: traffic.slots: "));
  EXPECT_THAT(GenerateRefusal(Scenario::Type2(), "violation: 999"),
              StartsWith("INVALID_ARGUMENT: traffic.violation: "));
}

}  // namespace
}  // namespace harq::testing
