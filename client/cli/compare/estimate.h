// Ratios over independent trials, with 95% confidence intervals.
#ifndef CLIENT_CLI_COMPARE_ESTIMATE_H_
#define CLIENT_CLI_COMPARE_ESTIMATE_H_

#include <vector>

namespace harq::cli {

struct Ratio {
  double part = 0;
  double whole = 0;
};

struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

struct Comparison {
  Estimate standard;
  Estimate variant;
  Estimate difference;  // variant less standard
};

// Each value is the sum of the parts over the sum of the wholes. The reports within a trial are
// not independent, so the intervals come from the spread between trials (the delta method). The
// two lists hold the same two or more trials, which makes the difference's interval a paired one.
Comparison Compare(const std::vector<Ratio>& standard, const std::vector<Ratio>& variant);

}  // namespace harq::cli

#endif  // CLIENT_CLI_COMPARE_ESTIMATE_H_
