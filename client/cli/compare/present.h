// Measured comparisons as text, JSON and SVG.
#ifndef CLIENT_CLI_COMPARE_PRESENT_H_
#define CLIENT_CLI_COMPARE_PRESENT_H_

#include <array>
#include <string>

#include "client/cli/compare/trial.h"

namespace harq::cli {

struct Measurement {
  std::string variants;  // enum names, so safe in markup
  int trials = 0;
  std::array<Comparison, kMeasureCount> comparisons;
};

std::string AsText(const Measurement& measurement);
std::string AsJson(const Measurement& measurement);
std::string AsSvg(const Measurement& measurement);

}  // namespace harq::cli

#endif  // CLIENT_CLI_COMPARE_PRESENT_H_
