#include "client/cli/compare/estimate.h"

#include <algorithm>
#include <array>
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

// The 97.5% point of Student's t: a table, then the first terms of its series in 1 / freedom.
double StudentFactor(size_t freedom) {
  constexpr std::array kFew = {12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306};
  if (freedom <= kFew.size()) return kFew[freedom - 1];
  const double inverse = 1 / static_cast<double>(freedom);
  return 1.96 + inverse * (2.372 + inverse * (2.823 + inverse * 2.556));
}

Estimate Interval(double value, const std::vector<double>& pulls) {
  const auto count = static_cast<double>(pulls.size());
  const double variance =
      std::inner_product(pulls.begin(), pulls.end(), pulls.begin(), 0.0) * count / (count - 1);
  const double margin = StudentFactor(pulls.size() - 1) * std::sqrt(variance);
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
