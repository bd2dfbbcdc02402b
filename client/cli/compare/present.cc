#include "client/cli/compare/present.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"

namespace harq::cli {
namespace {

struct MeasureLabel {
  const char* key;
  const char* title;
  double scale;
};

constexpr std::array<MeasureLabel, kMeasureCount> kMeasureLabels = {{
    {"codebook_size_bits", "Mean codebook size (bits)", 1},
    {"needless_retransmissions", "Needless retransmissions (% of decoded TBs)", 100},
    {"disagreements", "UE and gNB disagree (% of reports)", 100},
}};

std::string WithInterval(const Estimate& it, double scale) {
  return absl::StrFormat("%.3f [%.3f, %.3f]", it.value * scale, it.low * scale, it.high * scale);
}

// Where a value falls on a bar of `width`, whose scale starts at zero.
int Along(const Comparison& comparison, double value, int width) {
  const double top = std::max({comparison.standard.high, comparison.variant.high, 1e-12});
  return static_cast<int>(std::lround(value / top * width));
}

auto SidesOf(const Comparison& it) {
  return std::array{std::pair("standard", it.standard), std::pair("variant", it.variant)};
}

}  // namespace

std::string AsText(const Measurement& measurement) {
  constexpr int kWidth = 40;
  std::string text =
      absl::StrFormat("%s against the standard, over %d trials, with 95%% confidence intervals\n",
                      measurement.variants, measurement.trials);
  for (int i = 0; i < kMeasureCount; ++i) {
    const Comparison& comparison = measurement.comparisons[i];
    const MeasureLabel& label = kMeasureLabels[i];
    absl::StrAppendFormat(&text, "\n%s\n", label.title);
    for (const auto& [name, estimate] : SidesOf(comparison)) {
      std::string bar(Along(comparison, estimate.low, kWidth), '#');
      bar.resize(Along(comparison, estimate.high, kWidth), '-');
      absl::StrAppendFormat(&text, "  %-10s %-28s |%s\n", name, WithInterval(estimate, label.scale),
                            bar);
    }
    absl::StrAppendFormat(&text, "  %-10s %s\n", "difference",
                          WithInterval(comparison.difference, label.scale));
  }
  return text;
}

std::string AsJson(const Measurement& measurement) {
  const auto object = [](const Estimate& it) {
    return absl::StrFormat(R"({"value":%g,"low":%g,"high":%g})", it.value, it.low, it.high);
  };
  std::string json = absl::StrFormat(R"({"trials":%d)", measurement.trials);
  for (int i = 0; i < kMeasureCount; ++i) {
    const Comparison& it = measurement.comparisons[i];
    absl::StrAppendFormat(&json, R"(,"%s":{"standard":%s,"variant":%s,"difference":%s})",
                          kMeasureLabels[i].key, object(it.standard), object(it.variant),
                          object(it.difference));
  }
  return json + "}\n";
}

std::string AsSvg(const Measurement& measurement) {
  constexpr int kLeft = 96;
  constexpr int kWidth = 420;
  std::string svg = absl::StrFormat(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="720" height="350" font-family="sans-serif" font-size="13">)"
      R"(<rect width="720" height="350" fill="white"/>)"
      R"(<text x="12" y="22" font-weight="bold">%s: %d trials, 95%% intervals</text>)",
      measurement.variants, measurement.trials);
  int y = 56;
  for (int i = 0; i < kMeasureCount; ++i, y += 54) {
    const Comparison& comparison = measurement.comparisons[i];
    absl::StrAppendFormat(&svg, R"(<text x="12" y="%d">%s</text>)", y, kMeasureLabels[i].title);
    const char* colour = "#8792a2";
    for (const auto& [name, estimate] : SidesOf(comparison)) {
      const int low = kLeft + Along(comparison, estimate.low, kWidth);
      const int high = kLeft + Along(comparison, estimate.high, kWidth);
      absl::StrAppendFormat(
          &svg,
          R"(<text x="24" y="%d">%s</text><rect x="%d" y="%d" width="%d" height="16" fill="%s"/>)",
          y + 21, name, kLeft, y + 8, Along(comparison, estimate.value, kWidth), colour);
      absl::StrAppendFormat(
          &svg,
          R"(<path d="M%d %dv10m0 -5H%dm0 -5v10" stroke="black" fill="none"/><text x="%d" y="%d">%s</text>)",
          low, y + 11, high, kLeft + kWidth + 12, y + 21,
          WithInterval(estimate, kMeasureLabels[i].scale));
      colour = "#4f8fdc";
      y += 22;
    }
    absl::StrAppendFormat(
        &svg, R"(<text x="24" y="%d">difference</text><text x="%d" y="%d">%s</text>)", y + 21,
        kLeft + kWidth + 12, y + 21, WithInterval(comparison.difference, kMeasureLabels[i].scale));
  }
  return svg + "</svg>\n";
}

}  // namespace harq::cli
