#include "server/tally.h"

#include <algorithm>

namespace harq::server {
namespace {

Tally::Sizes& SizesLike(const v1::Report& report, Tally& tally) {
  for (Tally::Sizes& it : tally.sizes) {
    if (it.type == report.codebook_type() && it.channel == report.channel()) return it;
  }
  return tally.sizes.emplace_back(Tally::Sizes{report.codebook_type(), report.channel()});
}

Tally::Findings& FindingsLike(const v1::Finding& finding, Tally& tally) {
  for (Tally::Findings& it : tally.findings) {
    if (it.rule == finding.rule() && it.severity == finding.severity()) return it;
  }
  return tally.findings.emplace_back(Tally::Findings{finding.rule(), finding.severity()});
}

}  // namespace

void Tally::Add(const v1::EvaluateResponse& answer) {
  ++evaluations;
  for (const v1::Report& report : answer.reports()) {
    const size_t bits = report.bits().size();
    Sizes& like = SizesLike(report, *this);
    like.bits += bits;
    ++like.reports[std::find_if(kSizeBounds.begin(), kSizeBounds.end(),
                                [&](size_t bound) { return bits <= bound; }) -
                   kSizeBounds.begin()];
    if (bits != report.gnb_size()) ++size_mismatches;
    if (report.has_verdict()) ++verdicts[report.verdict().matches() ? 1 : 0];
  }
  for (const v1::Finding& finding : answer.findings()) ++FindingsLike(finding, *this).count;
}

}  // namespace harq::server
