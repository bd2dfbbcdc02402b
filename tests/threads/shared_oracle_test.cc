// One compiled context used from many threads. `./run sanitize` runs it under ThreadSanitizer.
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <latch>
#include <thread>

#include "core/oracle.h"

namespace harq::testing {
namespace {

constexpr int kThreads = 4;
constexpr int kTraces = 12;

v1::RrcContext TwoCells(v1::Codebook codebook) {
  v1::RrcContext rrc;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(R"(
      dl_data_to_ul_ack: [2, 3, 4, 5, 6, 7]
      cells { dl_harq_processes: 16 bwps { scs_khz: 30 }
              tdd { reference_scs_khz: 30
                    pattern1 { period_ms: 2.5 downlink_slots: 3 downlink_symbols: 10
                               uplink_slots: 1 uplink_symbols: 2 } } }
      cells { index: 1 dl_harq_processes: 16 bwps { scs_khz: 30 max_codewords: 2 } })",
                                                            &rrc));
  rrc.set_codebook(codebook);
  return rrc;
}

// Generates traffic, and judges it in both details, with a verdict and a variant.
std::vector<std::string> AnswersFrom(const Oracle& oracle, const v1::RrcContext& rrc) {
  std::vector<std::string> answers;
  v1::GenerateTraceRequest request;
  *request.mutable_rrc() = rrc;
  request.mutable_traffic()->set_bler(0.2);
  request.mutable_traffic()->set_dci_miss_rate(0.1);
  for (int seed = 0; seed < kTraces; ++seed) {
    request.mutable_traffic()->set_seed(seed);
    v1::GenerateTraceResponse generated;
    EXPECT_EQ(GenerateTrace(request, generated), absl::OkStatus());
    v1::Observed& observed = *generated.mutable_trace()->add_observed();
    observed.set_slot(9);
    observed.set_bits("101");
    v1::Options options;
    options.set_detail(seed % 2 == 0 ? v1::DETAIL_FULL : v1::DETAIL_BITS);
    options.add_variants(v1::VARIANT_JOINT_DAI_ON_PUSCH);
    v1::EvaluateResponse response;
    EXPECT_EQ(oracle.Evaluate(generated.trace(), options, response), absl::OkStatus());
    EXPECT_GT(response.reports_size(), 1);
    answers.push_back(response.SerializeAsString());
  }
  return answers;
}

TEST(SharedOracle, ThreadsGetTheAnswersThatOneAloneGets) {
  for (const v1::Codebook codebook : {v1::CODEBOOK_SEMI_STATIC, v1::CODEBOOK_DYNAMIC}) {
    const v1::RrcContext rrc = TwoCells(codebook);
    const absl::StatusOr<Oracle> shared = Oracle::Compile(rrc);
    ASSERT_EQ(shared.status(), absl::OkStatus());

    // The threads go first, so that they would also meet in anything that is set up on first use.
    std::vector<std::vector<std::string>> answers(kThreads);
    std::latch start(kThreads);
    std::vector<std::thread> threads;
    threads.reserve(kThreads);
    for (auto& mine : answers) {
      threads.emplace_back([&] {
        start.arrive_and_wait();
        mine = AnswersFrom(*shared, rrc);
      });
    }
    for (std::thread& thread : threads) thread.join();

    const std::vector<std::string> alone = AnswersFrom(*Oracle::Compile(rrc), rrc);
    for (const auto& theirs : answers) EXPECT_TRUE(theirs == alone);
  }
}

}  // namespace
}  // namespace harq::testing
