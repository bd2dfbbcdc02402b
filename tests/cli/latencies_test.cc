#include "client/cli/load/latencies.h"

#include <gtest/gtest.h>

namespace harq::cli {
namespace {

TEST(Latencies, NoneGiveZero) {
  EXPECT_EQ(Latencies().Percentile(0.5), 0);
  EXPECT_EQ(Latencies().WithOmittedSamples().Percentile(0.99), 0);
}

TEST(Latencies, PercentilesAreAtMostOnePercentHighAndNeverLow) {
  Latencies latencies;
  for (int microseconds = 1; microseconds <= 10'000; ++microseconds) latencies.Add(microseconds);
  for (const double share : {0.5, 0.99, 0.999, 1.0}) {
    EXPECT_GE(latencies.Percentile(share), share * 10'000);
    EXPECT_LE(latencies.Percentile(share), share * 10'100);
  }
}

TEST(Latencies, AWeightCountsAsThatManySamples) {
  Latencies latencies;
  latencies.Add(100, 98);
  latencies.Add(5000, 2);
  EXPECT_NEAR(latencies.Percentile(0.97), 100, 1);
  EXPECT_NEAR(latencies.Percentile(0.99), 5000, 50);
}

TEST(Latencies, ExtremesLandInTheEndBuckets) {
  constexpr double kHour = 3600e6;
  Latencies latencies;
  latencies.Add(0);
  latencies.Add(1000 * kHour);
  EXPECT_EQ(latencies.Percentile(0.5), 1);
  EXPECT_GT(latencies.Percentile(1), kHour);
}

TEST(Latencies, AStallCountsForTheRequestsThatItHeldUp) {
  // A second of answers at 1 ms, then a stall of a second: half of the time was stalled, and a
  // quarter of the requests would have waited over half a second.
  Latencies latencies;
  latencies.Add(1000, 1000);
  latencies.Add(1e6);
  EXPECT_NEAR(latencies.Percentile(0.99), 1000, 10);
  EXPECT_NEAR(latencies.WithOmittedSamples().Percentile(0.75), 500e3, 15e3);
  EXPECT_NEAR(latencies.WithOmittedSamples().Percentile(0.99), 980e3, 25e3);
}

TEST(Latencies, ASteadyPaceOmitsNothing) {
  Latencies latencies;
  latencies.Add(1000, 90);
  latencies.Add(1500, 10);
  EXPECT_NEAR(latencies.WithOmittedSamples().Percentile(0.01), 1000, 10);
  EXPECT_NEAR(latencies.WithOmittedSamples().Percentile(0.905), 1500, 15);
}

}  // namespace
}  // namespace harq::cli
