#include "client/cli/load/latencies.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace harq::cli {
namespace {

constexpr double kBucketGrowth = 1.01;

double BucketEnd(size_t bucket) { return std::pow(kBucketGrowth, static_cast<double>(bucket)); }

}  // namespace

void Latencies::Add(double microseconds, double weight) {
  const double bucket = std::ceil(std::log(std::max(microseconds, 1.0)) / std::log(kBucketGrowth));
  weights_[std::min(static_cast<size_t>(bucket), weights_.size() - 1)] += weight;
}

double Latencies::Percentile(double share) const {
  double left = share * std::accumulate(weights_.begin(), weights_.end(), 0.0);
  for (size_t bucket = 0; bucket < weights_.size(); ++bucket) {
    left -= weights_[bucket];
    if (weights_[bucket] > 0 && left <= 0) return BucketEnd(bucket);
  }
  return 0;
}

Latencies Latencies::WithOmittedSamples() const {
  const double pace = Percentile(0.5);
  Latencies all = *this;
  for (size_t bucket = 0; bucket < weights_.size(); ++bucket) {
    if (weights_[bucket] == 0) continue;
    const auto omitted = static_cast<int64_t>(BucketEnd(bucket) / pace) - 1;
    for (int64_t i = 1; i <= omitted; ++i)
      all.Add(BucketEnd(bucket) - static_cast<double>(i) * pace, weights_[bucket]);
  }
  return all;
}

}  // namespace harq::cli
