// Multi-DCI multi-TRP, TS 38.213 9, 9.1.2.1 and 9.1.3.1.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

constexpr const char* kBothPools = "coreset_pools: [0, 1]";
constexpr const char* kOneFromEachPool =
    "dl_dcis { slot: 0 k1: 4 coreset_pool: 1 harq_process: 1 } dl_dcis { slot: 0 k1: 4 tb1_ok: "
    "false }";

TEST(TwoTrps, JointType2CountsPool0FirstAndHasATotalDai) {
  const Scenario scenario = Scenario::Type2()
                                .Rrc("feedback_mode: FEEDBACK_MODE_JOINT")
                                .Bwp(kBothPools)
                                .Trace(kOneFromEachPool);
  EXPECT_EQ(scenario.Bits(), "4:01");
  EXPECT_EQ(scenario.Answer().dl_dcis(1).total_dai(), 1);
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(TwoTrps, JointType1HasAllCellsOfPool0AndThenThoseOfPool1) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("feedback_mode: FEEDBACK_MODE_JOINT dl_data_to_ul_ack: [3, 4]")
                                .Bwp(kBothPools)
                                .AddCell()
                                .Trace(kOneFromEachPool)
                                .Trace("dl_dcis { cell: 1 slot: 1 k1: 3 }");
  EXPECT_EQ(scenario.Bits(), "4:000110");
  EXPECT_EQ(scenario.Layout(4).occasions(4).coreset_pool(), 1);
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(TwoTrps, SeparateFeedbackGivesEachPoolItsOwnCodebook) {
  const std::string mode = "feedback_mode: FEEDBACK_MODE_SEPARATE dl_data_to_ul_ack: [3, 4]";
  EXPECT_EQ(Scenario::Type2().Rrc(mode).Bwp(kBothPools).Trace(kOneFromEachPool).Bits(), "4:0 4p:1");
  const Scenario type1 = Scenario::Type1()
                             .Rrc(mode)
                             .Bwp(kBothPools)
                             .Trace(kOneFromEachPool)
                             .Trace("observed { slot: 4 coreset_pool: 1 bits: '10' }");
  EXPECT_EQ(type1.Bits(), "4:00 4p:10");
  EXPECT_TRUE(type1.Answer().reports(1).verdict().matches());
}

TEST(TwoTrps, OrderIsKeptWithinAPoolAndProcessesAcrossBoth) {
  const Scenario scenario = Scenario::Type2()
                                .Rrc("feedback_mode: FEEDBACK_MODE_SEPARATE")
                                .Bwp(kBothPools)
                                .Trace("dl_dcis { slot: 0 k1: 8 }");
  EXPECT_THAT(
      scenario.Trace("dl_dcis { slot: 1 k1: 2 coreset_pool: 1 harq_process: 1 }").Findings(),
      IsEmpty());
  EXPECT_THAT(scenario.Trace("dl_dcis { slot: 1 k1: 2 coreset_pool: 1 }").Findings(),
              ElementsAre("RULE_HARQ_PROCESS_BUSY trace.dl_dcis[1]"));
}

TEST(TwoTrps, RefusalsNameTheField) {
  EXPECT_THAT(Scenario::Type2().Trace(kOneFromEachPool).Refusal(),
              HasSubstr("trace.dl_dcis[0].coreset_pool"));
  EXPECT_THAT(Scenario::Type2()
                  .Rrc("feedback_mode: FEEDBACK_MODE_SEPARATE subslot_symbols: 7")
                  .Bwp(kBothPools)
                  .Refusal(),
              HasSubstr("rrc.feedback_mode"));
}

}  // namespace
}  // namespace harq::testing
