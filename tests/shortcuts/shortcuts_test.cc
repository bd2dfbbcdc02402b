// Each shortcut against its general path.
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "core/codebook/type1_layouts.h"
#include "core/config/compile.h"
#include "core/oracle.h"
#include "core/schedule/model_dcis.h"
#include "core/schedule/read_downlink.h"
#include "core/schedule/read_trace.h"
#include "server/bare_result.h"
#include "tests/reference/compare.h"
#include "tests/reference/random/dice.h"
#include "tests/reference/random/scenario.h"
#include "tests/support/message_mutator.h"

namespace harq {
namespace {

using reference::Dice;
using reference::EvaluateCompiled;
using reference::RandomCases;
using reference::RandomFeatureScenario;
using reference::RandomScenario;
using reference::Same;
using reference::ToJson;

uint64_t ShortcutCases() { return std::max<uint64_t>(RandomCases(), 2000); }

v1::EvaluateRequest ScenarioOfEitherKind(uint64_t seed) {
  return seed % 2 == 0 ? RandomScenario(seed / 2) : RandomFeatureScenario(seed / 2);
}

// A random context under generated traffic, which spans several TDD periods.
v1::EvaluateRequest LongScenario(uint64_t seed) {
  v1::GenerateTraceRequest request;
  *request.mutable_rrc() = ScenarioOfEitherKind(seed).rrc();
  v1::Traffic& traffic = *request.mutable_traffic();
  traffic.set_seed(seed);
  traffic.set_slots(100);
  traffic.set_bler(0.3);
  traffic.set_dci_miss_rate(0.1);
  traffic.set_fallback_rate(0.2);
  v1::GenerateTraceResponse generated;
  v1::EvaluateRequest scenario;
  *scenario.mutable_rrc() = request.rrc();
  if (GenerateTrace(request, generated).ok()) *scenario.mutable_trace() = generated.trace();
  return scenario;
}

// Whether a model took the DCI; it then has to give just what the general reader does.
bool ExpectModelAgrees(const Context& context, const ModelDcis& models, const v1::DlDci& dci) {
  const ModelDci* model = models.Find(dci);
  if (model == nullptr) return false;
  Assignment adapted = model->assignment();
  if (!model->Adapt(dci, adapted)) return false;
  Schedule schedule(context, {});
  std::vector<Assignment> read(1 + FollowersOf(dci));
  EXPECT_EQ(ReadDlDci(FieldPath("dci"), dci, schedule, read[0]), absl::OkStatus()) << ToJson(dci);
  EXPECT_TRUE(adapted == read[0]) << ToJson(dci);
  return true;
}

// The mutator reaches every field of DlDci, so a new one that the models overlook fails here.
TEST(Shortcuts, AModelGivesWhatReadingDoesOrDeclines) {
  uint64_t taken = 0;
  uint64_t taken_mutated = 0;
  for (uint64_t seed = 0; seed < ShortcutCases(); ++seed) {
    const v1::EvaluateRequest request = ScenarioOfEitherKind(seed);
    Context context;
    ASSERT_EQ(CompileContext(request.rrc(), context), absl::OkStatus());
    const ModelDcis models(context);
    MessageMutator mutator(seed);
    for (const v1::DlDci& dci : request.trace().dl_dcis()) {
      if (!ExpectModelAgrees(context, models, dci)) continue;
      ++taken;
      for (int round = 0; round < 40; ++round) {
        v1::DlDci mutated = dci;
        for (int change = 0; change <= round % 2; ++change) mutator.Mutate(mutated);
        taken_mutated += ExpectModelAgrees(context, models, mutated) ? 1 : 0;
      }
      v1::DlDci newer = dci;
      v1::DlDci::GetReflection()->MutableUnknownFields(&newer)->AddVarint(1000, 1);
      EXPECT_EQ(models.Find(newer), nullptr);
    }
    ASSERT_FALSE(HasFailure()) << "seed " << seed << "\n" << ToJson(request.rrc());
  }
  EXPECT_GT(taken, ShortcutCases() / 2);
  EXPECT_GT(taken_mutated, 5 * taken);
}

int ExpectSameReportsWithoutDetail(v1::EvaluateRequest request) {
  v1::EvaluateResponse full;
  EXPECT_EQ(Evaluate(request, full), absl::OkStatus());
  v1::EvaluateResponse expected;
  *expected.mutable_reports() = full.reports();
  for (v1::Report& report : *expected.mutable_reports()) report.clear_explanation();
  request.mutable_options()->set_detail(v1::DETAIL_BITS);
  v1::EvaluateResponse bits;
  EXPECT_EQ(EvaluateCompiled(request, bits), absl::OkStatus());
  EXPECT_TRUE(Same(expected, bits)) << ToJson(request);
  return bits.reports_size();
}

TEST(Shortcuts, DetailBitsGivesTheReportsOfFullDetail) {
  uint64_t reports = 0;
  for (uint64_t seed = 0; seed < ShortcutCases() && !HasFailure(); ++seed) {
    reports += ExpectSameReportsWithoutDetail(ScenarioOfEitherKind(seed));
    if (seed % 21 == 0) reports += ExpectSameReportsWithoutDetail(LongScenario(seed));
  }
  EXPECT_GT(reports, ShortcutCases());
}

std::vector<int64_t> OccasionsOf(const Type1Layout& layout) {
  std::vector<int64_t> all;
  for (const Type1Layout::CellPart& part : layout.parts()) {
    for (const Type1Layout::CandidateSlot& it : layout.SlotsOf(part))
      all.insert(all.end(),
                 {part.cell->index, part.pool, it.slot, it.first_occasion, it.occasion_ends});
  }
  return all;
}

TEST(Shortcuts, AKeptLayoutIsTheOneThatEveryRowGives) {
  uint64_t periods = 0;
  for (uint64_t seed = 0; seed < ShortcutCases() / 5; ++seed) {
    const v1::EvaluateRequest request = LongScenario(seed);
    Context context;
    ASSERT_EQ(CompileContext(request.rrc(), context), absl::OkStatus());
    Schedule schedule(context, {});
    ASSERT_EQ(ReadTrace(request.trace(), schedule), absl::OkStatus());
    if (!context.codebooks[0].semi_static || schedule.feedback_slots.empty()) continue;
    periods += schedule.feedback_slots.back().slot / context.Period();
    Type1Layouts kept(schedule);
    Dice dice(seed);
    for (int visit = 0; visit < 60; ++visit) {
      const ReportId report = dice.Among(schedule.feedback_slots);
      kept.MoveTo(report);
      // Asking for the candidates makes it try the rows one by one.
      Type1Layout fresh;
      std::vector<Type1Candidate> candidates;
      fresh.Build(schedule, report, &candidates);
      ASSERT_EQ(OccasionsOf(kept.current()), OccasionsOf(fresh)) << ToJson(request.rrc());
      for (const Type1Candidate& it : candidates) {
        ASSERT_EQ(kept.current().Locate(*it.cell, it.pool, it.slot, it.entry->symbols),
                  fresh.Locate(*it.cell, it.pool, it.slot, it.entry->symbols))
            << ToJson(request.rrc());
      }
    }
  }
  EXPECT_GT(periods, ShortcutCases() / 5);
}

// Shuffled, a long trace is too far from its order for insertion.
TEST(Shortcuts, BothSortsGiveTheSameReports) {
  uint64_t long_traces = 0;
  for (uint64_t seed = 0; seed < ShortcutCases() / 20; ++seed) {
    v1::EvaluateRequest request = LongScenario(seed);
    request.mutable_options()->set_detail(v1::DETAIL_BITS);
    v1::EvaluateResponse in_order;
    ASSERT_EQ(EvaluateCompiled(request, in_order), absl::OkStatus());
    Dice(seed).Shuffle(*request.mutable_trace()->mutable_dl_dcis());
    v1::EvaluateResponse shuffled;
    ASSERT_EQ(EvaluateCompiled(request, shuffled), absl::OkStatus());
    ASSERT_TRUE(Same(in_order, shuffled)) << ToJson(request);
    long_traces += request.trace().dl_dcis_size() > 100 ? 1 : 0;
  }
  EXPECT_GT(long_traces, ShortcutCases() / 400);
}

// Whether the writer took the answer; it then has to give just what protobuf does.
bool ExpectWriterAgrees(const v1::EvaluateResponse& answer) {
  server::BareResultWriter writer;
  const std::string_view written = writer.Write(answer);
  if (written.empty()) return false;
  v1::EvaluateBatchResponse batch;
  *batch.add_results()->mutable_response() = answer;
  EXPECT_EQ(written, batch.SerializeAsString()) << ToJson(answer);
  return true;
}

// Here too the mutator reaches every field.
TEST(Shortcuts, ABareResultIsWhatProtobufWritesOrNothing) {
  uint64_t taken = 0;
  for (uint64_t seed = 0; seed < ShortcutCases() && !HasFailure(); ++seed) {
    v1::EvaluateRequest request = seed % 21 == 0 ? LongScenario(seed) : ScenarioOfEitherKind(seed);
    request.mutable_options()->set_detail(v1::DETAIL_BITS);
    v1::EvaluateResponse answer;
    ASSERT_EQ(EvaluateCompiled(request, answer), absl::OkStatus());
    if (!ExpectWriterAgrees(answer)) continue;
    ++taken;
    MessageMutator mutator(seed);
    for (int round = 0; round < 10; ++round) {
      v1::EvaluateResponse mutated = answer;
      mutator.Mutate(mutated);
      ExpectWriterAgrees(mutated);
    }
  }
  EXPECT_GT(taken, ShortcutCases() / 4);
}

TEST(Shortcuts, ABareResultEndsWithinItsBuffer) {
  constexpr uint32_t kLargest = std::numeric_limits<uint32_t>::max();
  v1::EvaluateResponse answer;
  while (ExpectWriterAgrees(answer)) {
    v1::Report& longest = *answer.add_reports();
    longest.set_slot(kLargest);
    longest.set_channel(v1::CHANNEL_PUSCH);
    longest.set_bits(std::string(80, '1'));
    longest.set_gnb_size(kLargest);
    longest.set_power_control_bits(kLargest);
    longest.set_codebook_type(v1::CODEBOOK_TYPE_3);
  }
  EXPECT_GT(answer.reports_size(), 30);
  EXPECT_LT(answer.ByteSizeLong(), sizeof(server::BareResultWriter) + 128);
}

}  // namespace
}  // namespace harq
