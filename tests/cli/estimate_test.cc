#include "client/cli/compare/estimate.h"

#include <gtest/gtest.h>

#include <random>

namespace harq::cli {
namespace {

void ExpectEstimate(const Estimate& estimate, double value, double low, double high) {
  EXPECT_NEAR(estimate.value, value, 1e-3);
  EXPECT_NEAR(estimate.low, low, 1e-3);
  EXPECT_NEAR(estimate.high, high, 1e-3);
}

TEST(Estimate, WithEqualWholesIsStudentsIntervalOfTheMean) {
  // The standard error is sqrt(2.5 / 5), and t is 2.776 at four degrees of freedom.
  const std::vector<Ratio> trials = {{1, 1}, {2, 1}, {3, 1}, {4, 1}, {5, 1}};
  ExpectEstimate(Compare(trials, trials).standard, 3, 1.037, 4.963);
}

TEST(Estimate, ManyTrialsHaveTheNormalInterval) {
  // The standard error is 1 / 100.
  std::vector<Ratio> trials(10'000, {9, 1});
  std::fill_n(trials.begin(), 5000, Ratio{11, 1});
  ExpectEstimate(Compare(trials, trials).variant, 10, 9.9804, 10.0196);
}

TEST(Estimate, WeighsTrialsByTheirWholes) {
  const std::vector<Ratio> trials = {{1, 1}, {1, 9}};
  EXPECT_DOUBLE_EQ(Compare(trials, trials).standard.value, 0.2);
}

TEST(Estimate, PairingCancelsWhatTheSidesShare) {
  const Comparison comparison = Compare({{10, 1}, {50, 1}, {90, 1}}, {{8, 1}, {48, 1}, {88, 1}});
  ExpectEstimate(comparison.difference, -2, -2, -2);
  EXPECT_GT(comparison.standard.high, 90);
  EXPECT_EQ(comparison.standard.low, 0);
}

TEST(Estimate, WhatWasNeverSeenGetsTheRuleOfThree) {
  const std::vector<Ratio> trials = {{0, 100}, {0, 200}};
  ExpectEstimate(Compare(trials, trials).standard, 0, 0, 0.01);
}

TEST(Estimate, CoversTheTruthNineteenTimesInTwentyThoughReportsFailTogether) {
  std::mt19937 random(1);
  int covered = 0;
  for (int run = 0; run < 1000; ++run) {
    std::vector<Ratio> trials;
    for (int i = 0; i < 200; ++i) {
      const auto reports = static_cast<double>(5 + random() % 10);
      trials.push_back({random() % 4 == 0 ? reports : 0, reports});
    }
    const Estimate estimate = Compare(trials, trials).standard;
    covered += estimate.low <= 0.25 && 0.25 <= estimate.high ? 1 : 0;
  }
  EXPECT_NEAR(covered, 950, 25);
}

}  // namespace
}  // namespace harq::cli
