// The request's options after validation.
#ifndef CORE_CONFIG_OPTIONS_H_
#define CORE_CONFIG_OPTIONS_H_

#include <cstdint>

namespace harq {

// The values are those of v1::Variant.
enum class Variant : uint8_t {
  kBundleValidPdschs = 1,
  kJointDaiOnPusch,
  kType1MergeAggregatedK1,
  kType1PruneUnmonitored,
  kType1PruneUnmonitoredAllBwps,
  kType1AllBwps,
  kType1BundlingRepeatsEveryRow,
  kType1AggregatedFallback,
  kMultiRetransmissionStrict,
  kMultiRetransmissionSkip,
  kMultiRetransmissionFirstSliv,
  kMultiRetransmissionLastSliv,
  kOrderByFirstValidPdsch,
  kOnePerSlotCountsConfigured,
  kMultiTableNeedsMultiRow,
  kDmrsChangeTime,
  kNoTwoSymbolIncrease,
  kProposedCapability2,
  kIdleBroadcastPriority,
  kNoSimultaneousSi,
};

struct Options {
  bool full_detail = true;
  bool explain = true;      // each bit, in full detail
  bool find_causes = true;  // of mismatches
  uint32_t variants = 0;    // a bit for each Variant
  int dmrs_change_symbols = 0;

  bool Has(Variant variant) const { return (variants >> static_cast<int>(variant) & 1) != 0; }

  Options Toggling(Variant variant) const {
    Options other = *this;
    other.variants ^= 1U << static_cast<int>(variant);
    return other;
  }
};

}  // namespace harq

#endif  // CORE_CONFIG_OPTIONS_H_
