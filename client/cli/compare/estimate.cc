#include "client/cli/compare/estimate.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace harq::cli {
namespace {

// A ratio, and how far each trial pulls it.
struct Linearised {
  double value = 0;
  double whole = 0;
  std::vector<double> pulls;
};

Linearised Linearise(const std::vector<Ratio>& trials) {
  Linearised result;
  for (const Ratio& trial : trials) {
    result.value += trial.part;
    result.whole += trial.whole;
  }
  result.whole = std::max(result.whole, 1.0);
  result.value /= result.whole;
  for (const Ratio& trial : trials)
    result.pulls.push_back((trial.part - result.value * trial.whole) / result.whole);
  return result;
}

Estimate Interval(double value, const std::vector<double>& pulls) {
  const auto count = static_cast<double>(pulls.size());
  const double variance =
      std::inner_product(pulls.begin(), pulls.end(), pulls.begin(), 0.0) * count / (count - 1);
  const double margin = 1.96 * std::sqrt(variance);
  return {value, value - margin, value + margin};
}

// Something never seen has no spread, and gets the rule of three for its upper end.
Estimate OneSide(const Linearised& side) {
  Estimate estimate = Interval(side.value, side.pulls);
  estimate.low = std::max(estimate.low, 0.0);
  if (side.value == 0) estimate.high = 3 / side.whole;
  return estimate;
}

}  // namespace

Comparison Compare(const std::vector<Ratio>& standard, const std::vector<Ratio>& variant) {
  const Linearised before = Linearise(standard);
  const Linearised after = Linearise(variant);
  std::vector<double> pulls(after.pulls.size());
  std::transform(after.pulls.begin(), after.pulls.end(), before.pulls.begin(), pulls.begin(),
                 std::minus<>());
  return {OneSide(before), OneSide(after), Interval(after.value - before.value, pulls)};
}

}  // namespace harq::cli
