// What answers add to the metrics, summed by one thread: the shared series take a lock each time.
#ifndef SERVER_TALLY_H_
#define SERVER_TALLY_H_

#include <array>
#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "harq/v1/service.pb.h"

namespace harq::server {

// The upper bounds of the buckets of harq_codebook_size_bits, but for the last, which has none.
inline constexpr std::array<size_t, 13> kSizeBounds = {0,  1,  2,   4,   8,   11,  16,
                                                       32, 64, 128, 256, 512, 1706};

struct Tally {
  struct Sizes {
    v1::CodebookType type;
    v1::Channel channel;
    size_t bits = 0;
    std::array<int, kSizeBounds.size() + 1> reports{};  // by bucket
  };
  struct Findings {
    v1::Rule rule;
    v1::Severity severity;
    int count = 0;
  };

  void Add(const v1::EvaluateResponse& answer);

  int evaluations = 0;
  int size_mismatches = 0;
  std::array<int, 2> verdicts{};  // by whether they match
  absl::InlinedVector<Sizes, 2> sizes;
  absl::InlinedVector<Findings, 4> findings;
};

}  // namespace harq::server

#endif  // SERVER_TALLY_H_
