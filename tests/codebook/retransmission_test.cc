// Codebook retransmission, TS 38.213 9.1.5.
#include "absl/strings/str_cat.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

Scenario WithCodebookIn4() {
  return Scenario::Type2()
      .Rrc("codebook_retransmission: true")
      .Trace("dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 1 k1: 3 harq_process: 1 tb1_ok: false }");
}

std::string Retransmit(int slot, int offset, const std::string& more = "") {
  return absl::StrCat("dl_dcis { slot: ", slot,
                      " k1: 3 purpose: DCI_PURPOSE_CODEBOOK_RETRANSMISSION retransmission_offset: ",
                      offset, " ", more, " }");
}

TEST(Retransmission, FollowsTheSlotsOwnCodebook) {
  const Scenario scenario =
      WithCodebookIn4().Trace(Retransmit(6, 2)).Trace("dl_dcis { slot: 7 k1: 2 harq_process: 2 }");
  EXPECT_EQ(scenario.Bits(), "4:10 9:110");
  const v1::Report report = scenario.Answer().reports(1);
  EXPECT_EQ(report.retransmitted_bits(), 2);
  EXPECT_EQ(report.power_control_bits(), 3);
  EXPECT_EQ(scenario.Answer().dl_dcis(3).counter_dai(), 0);
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(Retransmission, CanBeAskedForBeforeTheFirstIsDue) {
  EXPECT_EQ(WithCodebookIn4().Trace(Retransmit(2, -2)).Bits(), "4:10 5:10");
}

TEST(Retransmission, AMissedRequestGivesNothing) {
  const v1::Report report =
      WithCodebookIn4().Trace(Retransmit(6, 2, "missed: true")).Answer().reports(1);
  EXPECT_EQ(report.bits(), "");
  EXPECT_EQ(report.gnb_size(), 2);
}

TEST(Retransmission, RepeatsAWholeType1Codebook) {
  EXPECT_EQ(Scenario::Type1()
                .Rrc("codebook_retransmission: true dl_data_to_ul_ack: [2, 3, 4]")
                .Trace("dl_dcis { slot: 1 k1: 3 }")
                .Trace(Retransmit(6, 2))
                .Bits(),
            "4:010 9:010");
}

TEST(Retransmission, MustPointAtAnEarlierCodebook) {
  for (const int offset : {1, -3}) {
    EXPECT_THAT(WithCodebookIn4().Trace(Retransmit(6, offset)).Findings(),
                ElementsAre("RULE_CODEBOOK_RETRANSMISSION trace.dl_dcis[2]"));
  }
}

TEST(Retransmission, NestingHasALimit) {
  Scenario scenario = WithCodebookIn4();
  for (int i = 0; i < 8; ++i) scenario = scenario.Trace(Retransmit(5 + 4 * i, 1));
  EXPECT_EQ(scenario.Answer().reports(8).bits(), "10");
  EXPECT_THAT(scenario.Trace(Retransmit(37, 1)).Refusal(),
              StartsWith("RESOURCE_EXHAUSTED: trace.dl_dcis[10]"));
}

}  // namespace
}  // namespace harq::testing
