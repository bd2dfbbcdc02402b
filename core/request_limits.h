// What one request may ask for. docs/api.md lists these for users.
#ifndef CORE_REQUEST_LIMITS_H_
#define CORE_REQUEST_LIMITS_H_

#include <cstdint>

namespace harq {

// Entries in all the lists of one trace together.
inline constexpr int kMaxEvents = 250'000;

// Bits in all the reports of one answer, without and with an explanation of each.
inline constexpr int64_t kMaxBits = 16'000'000;
inline constexpr int64_t kMaxExplainedBits = 1'000'000;

// Rows tried against slots, over all the Type-1 layouts of one answer.
inline constexpr int64_t kMaxType1Steps = 200'000'000;

// Rows listed in one answer to GetType1Layout.
inline constexpr int64_t kMaxLayoutRows = 500'000;

// DCIs and bits visited in the search for missed DCIs: for one report, and for one answer.
inline constexpr int64_t kMaxSearchStepsPerReport = 2'000'000;
inline constexpr int64_t kMaxSearchSteps = 50'000'000;

}  // namespace harq

#endif  // CORE_REQUEST_LIMITS_H_
