// What one generated trace costs under one set of options.
#ifndef CLIENT_CLI_COMPARE_TRIAL_H_
#define CLIENT_CLI_COMPARE_TRIAL_H_

#include <array>

#include "absl/status/statusor.h"
#include "client/cli/compare/estimate.h"
#include "core/oracle.h"

namespace harq::cli {

enum Measure : uint8_t {
  kCodebookSize,             // bits that the UE sends, for each report
  kNeedlessRetransmissions,  // decoded TBs that the gNB does not read as ACK, for each decoded TB
  kDisagreements,            // reports of the wrong size or with a false ACK, for each report
  kMeasureCount,
};

using Trial = std::array<Ratio, kMeasureCount>;

// Sends the UE's bits to the gNB without loss, and counts what the gNB makes of them.
absl::StatusOr<Trial> RunTrial(const Oracle& oracle, v1::Trace trace, const v1::Options& options);

}  // namespace harq::cli

#endif  // CLIENT_CLI_COMPARE_TRIAL_H_
