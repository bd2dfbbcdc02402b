// Unicast against broadcast PDSCHs, from TS 38.214 5.1.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// The duty for the unicast PDSCH, if any, then for each broadcast one: R required, O optional, N
// not expected.
std::string Duties(const Scenario& scenario) {
  const v1::EvaluateResponse response = scenario.Answer();
  const std::string letters = "?RON";
  std::string duties;
  for (const v1::DlDciResult& dci : response.dl_dcis()) duties += letters[dci.pdschs(0).decoding()];
  for (const v1::BroadcastPdschResult& it : response.broadcast_pdschs())
    duties += letters[it.decoding()];
  return duties;
}

Scenario Unicast() { return Scenario::Type2().Bwp(kHalfSlots).Trace("dl_dcis { k1: 4 }"); }

std::string Broadcast(const std::string& rnti, const std::string& more = "start: 6") {
  return "broadcast_pdschs { length: 4 rnti: RNTI_" + rnti + " " + more + " } ";
}

TEST(Collisions, RandomAccessBeatsUnicast) {
  EXPECT_EQ(Duties(Unicast().Trace(Broadcast("RA"))), "NR");
  EXPECT_THAT(Unicast().Trace(Broadcast("RA")).Findings(),
              ElementsAre("RULE_BROADCAST_COLLISION trace.dl_dcis[0]?"));
  EXPECT_EQ(Duties(Unicast().Trace(Broadcast("RA", "start: 7"))), "RR");
  EXPECT_THAT(Unicast().Trace(Broadcast("RA", "start: 7")).Findings(), IsEmpty());
}

TEST(Collisions, SystemInformationThatPagingAskedFor) {
  const Scenario scenario = Unicast().Trace(Broadcast("SI", "triggered_by_paging: true"));
  EXPECT_EQ(Duties(scenario), "RR");
  EXPECT_EQ(Duties(scenario.Cell("pdsch_capability_2: true")), "OR");
  EXPECT_EQ(Duties(scenario.Bwp("scs_khz: 120")), "NR");
}

TEST(Collisions, UnicastBeatsAutonomousSiAndPaging) {
  EXPECT_EQ(Duties(Unicast().Bwp("scs_khz: 120").Trace(Broadcast("SI") + Broadcast("P"))), "ROO");
}

TEST(Collisions, WhatIsNotReceivedCollidesWithNothing) {
  EXPECT_EQ(Duties(Scenario::Type2().Trace("dl_dcis { k1: 4 missed: true }" + Broadcast("SI"))),
            "NR");
  const Scenario tdd = Scenario::Type2().Cell(kDddsu).Bwp("pdsch_rows { start: 1 length: 10 }");
  EXPECT_EQ(Duties(tdd.Trace("dl_dcis { slot: 3 k1: 6 }" + Broadcast("RA", "slot: 3 start: 9"))),
            "RN");
}

TEST(Collisions, AnIdleUeDecodesTwo) {
  const Scenario two =
      Scenario::Type2().Trace("rrc_state: RRC_STATE_IDLE " + Broadcast("SI") + Broadcast("TC"));
  EXPECT_EQ(Duties(two.Trace(Broadcast("P", "start: 10"))), "RRR");
  EXPECT_EQ(Duties(two.Trace(Broadcast("P", "start: 9"))), "OOO");
}

}  // namespace
}  // namespace harq::testing
