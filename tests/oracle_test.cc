// The front door: its calls, its options and its limits.
#include "core/request_limits.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

TEST(Oracle, OneContextAnswersManyTracesIntoOneResponse) {
  const absl::StatusOr<Oracle> oracle = Oracle::Compile(Scenario::Type2().Request().rrc());
  ASSERT_TRUE(oracle.ok());
  v1::EvaluateResponse response;
  for (const uint32_t slot : {3, 50}) {
    v1::Trace trace;
    Merge("dl_dcis { k1: 4 slot: " + std::to_string(slot) + " }", trace);
    ASSERT_TRUE(oracle->Evaluate(trace, {}, response).ok());
    ASSERT_EQ(response.reports_size(), 1);
    EXPECT_EQ(response.reports(0).slot(), slot + 4);
  }
  EXPECT_EQ(Oracle::Compile({}).status().code(), absl::StatusCode::kInvalidArgument);
}

TEST(Oracle, DetailBitsGivesReportsAlone) {
  v1::EvaluateResponse expected;
  Merge(
      "reports { slot: 9 channel: CHANNEL_PUCCH bits: '1' gnb_size: 1 power_control_bits: 1 "
      "codebook_type: CODEBOOK_TYPE_2 }",
      expected);
  EXPECT_EQ(Scenario::Type2()
                .Options("detail: DETAIL_BITS")
                .Trace("dl_dcis { k1: 9 }")
                .Answer()
                .DebugString(),
            expected.DebugString());
}

TEST(Oracle, ResolveGrant) {
  v1::ResolveGrantRequest request;
  v1::ResolveGrantResponse response;
  EXPECT_THAT(ResolveGrant(request, response).ToString(), StartsWith("INVALID_ARGUMENT: rrc: "));
  *request.mutable_rrc() =
      Scenario::Type2().Cell(kDddsu).Cell("bundling_groups: 2").Bwp(kMultiPdsch).Request().rrc();
  EXPECT_THAT(ResolveGrant(request, response).ToString(), HasSubstr("needs dl_dci or ul_dci"));

  Merge("dl_dci { slot: 2 k1: 6 tdra_row: 1 harq_process: 7 }", request);
  ASSERT_TRUE(ResolveGrant(request, response).ok());
  v1::ResolveGrantResponse expected;
  Merge(R"(dl_dci { feedback_slot: 9 k1: 6 sub_codebook: 1 earliest_k1: 1
                    pdschs { slot: 2 harq_process: 7 bundling_group: 0 start: 1 length: 13 repetitions: 1 }
                    pdschs { slot: 3 skipped: true bundling_group: 1 start: 1 length: 13 repetitions: 1 } })",
        expected);
  EXPECT_EQ(response.DebugString(), expected.DebugString());

  request.mutable_ul_dci()->set_slot(5);
  ASSERT_TRUE(ResolveGrant(request, response).ok());
  EXPECT_EQ(response.ul_dci().puschs(0).slot(), 9);
  request.mutable_ul_dci()->set_tdra_row(1);
  EXPECT_THAT(ResolveGrant(request, response).ToString(),
              StartsWith("INVALID_ARGUMENT: ul_dci.tdra_row: "));
}

TEST(Oracle, OnlyType1HasALayout) {
  v1::GetType1LayoutRequest request;
  *request.mutable_rrc() = Scenario::Type2().Request().rrc();
  v1::GetType1LayoutResponse response;
  EXPECT_THAT(GetType1Layout(request, response).ToString(),
              StartsWith("INVALID_ARGUMENT: rrc.codebook: "));
}

// 32 cells that each have 64 slots for every slot of the PUCCH: 16384 bits a report.
v1::EvaluateRequest HugeType1(int reports, const std::string& bwp = "") {
  Scenario scenario = Scenario::Type1().Rrc("pucch_scs_khz: 15").Bwp("scs_khz: 960 " + bwp);
  for (int cell = 1; cell < 32; ++cell) scenario = scenario.AddCell().Bwp("scs_khz: 960 " + bwp);
  v1::EvaluateRequest request = scenario.Request();
  for (int i = 0; i < reports; ++i) {
    v1::DlDci& dci = *request.mutable_trace()->add_dl_dcis();
    dci.set_slot(64 * i);
    dci.set_k1(4);
  }
  return request;
}

TEST(Limits, ASmallRequestCannotCauseAHugeAnswer) {
  v1::EvaluateResponse response;
  EXPECT_THAT(Evaluate(HugeType1(7), response).ToString(),
              StartsWith("RESOURCE_EXHAUSTED: trace: its reports have more than 101400 bits"));
  EXPECT_EQ(response.reports_size(), 0);
  EXPECT_THAT(Evaluate(HugeType1(13000), response).ToString(),
              StartsWith("RESOURCE_EXHAUSTED: trace: its Type-1 codebooks"));

  std::string rows;
  for (int i = 0; i < 5; ++i) rows += kMultiPdsch;
  v1::GetType1LayoutRequest request;
  *request.mutable_rrc() = HugeType1(0, rows).rrc();
  v1::GetType1LayoutResponse layout;
  EXPECT_THAT(GetType1Layout(request, layout).ToString(), StartsWith("RESOURCE_EXHAUSTED: rrc: "));
}

TEST(Limits, Events) {
  v1::EvaluateRequest request = Scenario::Type2().Request();
  for (int i = 0; i <= kMaxEvents; ++i) request.mutable_trace()->add_observed();
  v1::EvaluateResponse response;
  EXPECT_THAT(Evaluate(request, response).ToString(),
              StartsWith("RESOURCE_EXHAUSTED: trace: has 250001 events"));
}

}  // namespace
}  // namespace harq::testing
