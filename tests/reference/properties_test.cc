// What must hold of the core's answers, whatever the reference says.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "core/oracle.h"
#include "tests/reference/compare.h"
#include "tests/reference/random/dice.h"
#include "tests/reference/random/scenario.h"
#include "tests/reference/schedule.h"

namespace harq::reference {
namespace {

v1::EvaluateResponse Answer(const v1::EvaluateRequest& request) {
  v1::EvaluateResponse response;
  const absl::Status status = harq::Evaluate(request, response);
  EXPECT_TRUE(status.ok()) << status;
  return response;
}

// `check` returns how many things it compared, so that a property cannot hold for want of cases.
template <typename Check>
void ForRandomScenarios(Check check) {
  const uint64_t cases = std::max<uint64_t>(RandomCases() / 2, 500);
  uint64_t compared = 0;
  for (uint64_t seed = 0; seed < cases; ++seed) {
    const v1::EvaluateRequest request = RandomScenario(seed);
    Dice dice(~seed);
    compared += check(request, dice);
    ASSERT_FALSE(testing::Test::HasFailure()) << "seed " << seed << "\n" << ToJson(request);
  }
  EXPECT_GT(compared, cases / 20);
}

// Shuffles a list of events and their results alike.
template <typename Events, typename Results>
void ShuffleBoth(Dice& dice, Events& events, Results& results) {
  Dice twin = dice;
  dice.Shuffle(events);
  twin.Shuffle(results);
}

void ShuffleContext(Dice& dice, v1::RrcContext& rrc) {
  dice.Shuffle(*rrc.mutable_cells());
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    if (!cell.has_active_bwp_id()) cell.set_active_bwp_id(cell.bwps(0).id());
    dice.Shuffle(*cell.mutable_bwps());
    if (cell.has_tdd()) dice.Shuffle(*cell.mutable_tdd()->mutable_dedicated_slots());
    for (v1::Bwp& bwp : *cell.mutable_bwps()) {
      dice.Shuffle(*bwp.mutable_dci_formats());
      dice.Shuffle(*bwp.mutable_sps());
      dice.Shuffle(*bwp.mutable_configured_grants());
    }
  }
}

// Findings and explanations name events by their place in the request.
v1::EvaluateResponse WithoutPlaces(v1::EvaluateResponse response) {
  response.clear_findings();
  for (v1::Report& report : *response.mutable_reports()) report.clear_explanation();
  return response;
}

TEST(Properties, TheOrderOfListsDoesNotMatter) {
  ForRandomScenarios([](v1::EvaluateRequest request, Dice& dice) {
    v1::EvaluateResponse expected = WithoutPlaces(Answer(request));
    v1::Trace& trace = *request.mutable_trace();
    ShuffleContext(dice, *request.mutable_rrc());
    ShuffleBoth(dice, *trace.mutable_dl_dcis(), *expected.mutable_dl_dcis());
    ShuffleBoth(dice, *trace.mutable_ul_dcis(), *expected.mutable_ul_dcis());
    ShuffleBoth(dice, *trace.mutable_sps_pdschs(), *expected.mutable_sps_pdschs());
    ShuffleBoth(dice, *trace.mutable_cg_puschs(), *expected.mutable_cg_puschs());
    dice.Shuffle(*trace.mutable_bwp_switches());
    EXPECT_TRUE(Same(expected, WithoutPlaces(Answer(request))));
    return expected.reports_size();
  });
}

std::map<uint32_t, std::pair<size_t, size_t>> Sizes(const v1::EvaluateResponse& response) {
  std::map<uint32_t, std::pair<size_t, size_t>> sizes;
  for (const v1::Report& r : response.reports()) sizes[r.slot()] = {r.bits().size(), r.gnb_size()};
  return sizes;
}

TEST(Properties, SizesDoNotDependOnCrcOutcomes) {
  ForRandomScenarios([](v1::EvaluateRequest request, Dice& dice) {
    const auto before = Sizes(Answer(request));
    for (v1::DlDci& dci : *request.mutable_trace()->mutable_dl_dcis()) {
      dci.clear_tb1_cbg_ok();
      dci.clear_tb2_cbg_ok();
      for (bool& ok : *dci.mutable_tb1_ok()) ok = dice.Percent(50);
      for (bool& ok : *dci.mutable_tb2_ok()) ok = dice.Percent(50);
    }
    for (v1::SpsPdsch& sps : *request.mutable_trace()->mutable_sps_pdschs()) {
      for (bool& ok : *sps.mutable_tb1_ok()) ok = !ok;
    }
    EXPECT_EQ(Sizes(Answer(request)), before);
    return before.size();
  });
}

// Takes out the misses and wrong DAIs, and the BWP changes, which act as misses do. False if the
// scenario has no Type-2 codebook with a counter of two bits.
bool MakeLossless(v1::EvaluateRequest& request) {
  const Config config(request.rrc(), request.trace());
  if (config.type1() || !config.changes().empty()) return false;
  if (request.rrc().cells(0).bwps(0).dai_bits_dci_1_2() == 1) return false;
  for (v1::DlDci& dci : *request.mutable_trace()->mutable_dl_dcis()) {
    dci.clear_missed();
    dci.clear_counter_dai();
    dci.clear_total_dai();
  }
  return true;
}

// Misses up to three DCIs in a row in each count. The last is kept: only it can reveal the size.
int MissShortRuns(Dice& dice, v1::EvaluateRequest& request) {
  const Schedule schedule =
      Resolve(Config(request.rrc(), request.trace()), request.trace(), View::kGnb);
  std::vector<int> order(request.trace().dl_dcis_size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    return CountedBefore(schedule.receptions[b], schedule.receptions[a]);
  });
  std::map<std::pair<Slot, int>, int> runs;
  int missed = 0;
  for (const int i : order) {
    const Reception& r = schedule.receptions[i];
    if (r.kind == Reception::kSps) continue;
    int& run = runs.try_emplace({r.feedback_slot, r.sub_codebook}, 3).first->second;
    // A missed release would add an SPS bit.
    run = run < 3 && r.kind != Reception::kSpsRelease && dice.Percent(75) ? run + 1 : 0;
    request.mutable_trace()->mutable_dl_dcis(i)->set_missed(run > 0);
    missed += run > 0 ? 1 : 0;
  }
  return missed;
}

void ExpectOnlyMissedBitsChange(const v1::Trace& trace, const v1::Report& before,
                                const v1::Report& after) {
  ASSERT_EQ(after.bits().size(), before.bits().size()) << "slot " << before.slot();
  for (const v1::BitExplanation& bit : before.explanation()) {
    // A missed DCI no longer displaces an SPS PDSCH.
    if (bit.reason() == v1::BIT_REASON_SPS_CANCELLED) continue;
    const bool missed = bit.has_dl_dci() && trace.dl_dcis(static_cast<int>(bit.dl_dci())).missed();
    EXPECT_EQ(after.bits()[bit.position()], missed ? '0' : before.bits()[bit.position()])
        << "slot " << before.slot() << ", bit " << bit.position();
  }
}

TEST(Properties, FewerThanFourMissesInARowMoveNoType2Bit) {
  ForRandomScenarios([](v1::EvaluateRequest request, Dice& dice) {
    if (!MakeLossless(request)) return 0;
    const v1::EvaluateResponse before = Answer(request);
    const int missed = MissShortRuns(dice, request);
    const v1::EvaluateResponse after = Answer(request);
    EXPECT_EQ(after.reports_size(), before.reports_size()) << ToJson(request);
    for (int i = 0; i < std::min(after.reports_size(), before.reports_size()); ++i) {
      ExpectOnlyMissedBitsChange(request.trace(), before.reports(i), after.reports(i));
    }
    return missed;
  });
}

void ExpectExplained(const v1::Report& report) {
  ASSERT_EQ(report.explanation_size(), std::ssize(report.bits()));
  uint32_t position = 0;
  for (const v1::BitExplanation& bit : report.explanation()) {
    EXPECT_EQ(bit.position(), position);
    EXPECT_EQ(bit.ack(), report.bits()[position] == '1');
    EXPECT_NE(bit.reason(), v1::BIT_REASON_UNSPECIFIED);
    EXPECT_EQ(bit.ack(), bit.reason() == v1::BIT_REASON_DECODED ||
                             bit.reason() == v1::BIT_REASON_DCI_DETECTED);
    ++position;
  }
}

TEST(Properties, TheExplanationAgreesWithEachBit) {
  ForRandomScenarios([](const v1::EvaluateRequest& request, Dice&) {
    const v1::EvaluateResponse response = Answer(request);
    for (const v1::Report& report : response.reports()) ExpectExplained(report);
    return response.reports_size();
  });
}

void ExpectSizeOfLayout(const v1::EvaluateRequest& request, const v1::Report& report) {
  v1::GetType1LayoutRequest query;
  *query.mutable_rrc() = request.rrc();
  *query.mutable_bwp_switches() = request.trace().bwp_switches();
  query.set_slot(report.slot());
  query.set_channel(report.channel());
  v1::GetType1LayoutResponse layout;
  ASSERT_EQ(GetType1Layout(query, layout), absl::OkStatus());
  // Clause 9.1.2.1 cuts a lone CBG occasion down to one bit for a reception without CBGs.
  const bool cut_down = request.rrc().cells_size() == 1 && request.rrc().cells(0).max_cbgs() > 0 &&
                        layout.occasions_size() == 1 && report.bits().size() == 1;
  EXPECT_EQ(report.bits().size(), cut_down ? 1 : layout.size()) << "slot " << report.slot();
}

TEST(Properties, AWholeType1ReportHasTheSizeOfTheLayout) {
  ForRandomScenarios([](const v1::EvaluateRequest& request, Dice&) {
    // A layout request cannot express a BWP change by DCI.
    const Config config(request.rrc(), request.trace());
    for (const BwpChange& change : config.changes()) {
      if (change.trigger) return 0;
    }
    int compared = 0;
    const v1::EvaluateResponse response = Answer(request);
    for (const v1::Report& report : response.reports()) {
      if (report.codebook_type() != v1::CODEBOOK_TYPE_1 || report.bits().empty()) continue;
      ExpectSizeOfLayout(request, report);
      ++compared;
    }
    return compared;
  });
}

}  // namespace
}  // namespace harq::reference
