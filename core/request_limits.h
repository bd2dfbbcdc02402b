// What one request may ask for. docs/api.md lists these for users.
#ifndef CORE_REQUEST_LIMITS_H_
#define CORE_REQUEST_LIMITS_H_

#include <algorithm>
#include <cstdint>

namespace harq {

// Entries in all the lists of one trace together.
inline constexpr int kMaxEvents = 250'000;

// Slots of the PUCCH that the PUSCHs of one trace overlap, counted for each PUSCH.
inline constexpr int64_t kMaxPuschSlots = 2'000'000;

// Bits in all the reports of one answer. It grows with the trace, so that a small request cannot
// cause a huge answer.
constexpr int64_t MaxBits(bool explained, int64_t events) {
  return explained ? std::min<int64_t>(100'000 + 200 * events, 2'000'000)
                   : std::min<int64_t>(2'000'000 + 4'000 * events, 64'000'000);
}

// Slots of generated traffic, over all cells.
inline constexpr int64_t kMaxGeneratedSlots = 200'000;

// Traces in one batch, and the bytes of its answers after which the rest are refused.
inline constexpr int kMaxBatchItems = 10'000;
inline constexpr int64_t kMaxBatchAnswerBytes = int64_t{64} << 20;

// Rows tried against slots, over all the Type-1 layouts of one answer.
inline constexpr int64_t kMaxType1Steps = 200'000'000;

// DCIs and processes of earlier slots that the reports of one answer look back on.
inline constexpr int64_t kMaxLookBackSteps = 100'000'000;

// Retransmitted codebooks within each other.
inline constexpr int kMaxRetransmissionDepth = 8;

// Rows listed in one answer to GetType1Layout.
inline constexpr int64_t kMaxLayoutRows = 200'000;

// DCIs and bits visited in the search for missed DCIs: for one report, and for one answer.
inline constexpr int64_t kMaxSearchStepsPerReport = 2'000'000;
inline constexpr int64_t kMaxSearchSteps = 50'000'000;

}  // namespace harq

#endif  // CORE_REQUEST_LIMITS_H_
