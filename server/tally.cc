#include "server/tally.h"

#include <algorithm>

namespace harq::server {
namespace {

constexpr size_t SearchBucket(size_t bits) {
  return std::lower_bound(kSizeBounds.begin(), kSizeBounds.end(), bits) - kSizeBounds.begin();
}

// A search would mispredict for nearly every report.
size_t BucketOf(size_t bits) {
  static constexpr auto kBuckets = [] {
    std::array<uint8_t, kSizeBounds.back() + 2> buckets{};
    for (size_t size = 0; size < buckets.size(); ++size) buckets[size] = SearchBucket(size);
    return buckets;
  }();
  return kBuckets[std::min(bits, kBuckets.size() - 1)];
}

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
    ++like.reports[BucketOf(bits)];
    if (bits != report.gnb_size()) ++size_mismatches;
    if (report.has_verdict()) ++verdicts[report.verdict().matches() ? 1 : 0];
  }
  for (const v1::Finding& finding : answer.findings()) ++FindingsLike(finding, *this).count;
}

}  // namespace harq::server
