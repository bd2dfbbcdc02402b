// The search for the fewest missed DCIs that give the observed bits.
#ifndef CORE_VERDICT_MISSED_SEARCH_H_
#define CORE_VERDICT_MISSED_SEARCH_H_

#include <optional>
#include <string_view>
#include <vector>

#include "core/codebook/reporter.h"
#include "core/work_meter.h"

namespace harq {

// How much of a codebook observed bits have to agree with.
enum class Match : uint8_t {
  kExact,
  kAnyCrc,  // a bit that reports a CRC result may have either value
};

// Whether the observed bit at `position` can be the codebook's. kAnyCrc needs its sources.
bool BitFits(const Codebook& codebook, std::string_view observed, int position, Match match);
bool Fits(const Codebook& codebook, std::string_view observed, Match match);

struct MissedSearch {
  std::optional<std::vector<const Assignment*>> missed;  // in request order
  bool cut_short = false;
};

// Tries the sets by size, later DCIs first, and takes what it spends off `steps_left`. `gnb` is
// the gNB's codebook, with sources.
MissedSearch FindMissedDcis(const Reporter& reporter, const Codebook& gnb,
                            std::string_view observed, Match match, int64_t& steps_left,
                            WorkMeter& meter);

}  // namespace harq

#endif  // CORE_VERDICT_MISSED_SEARCH_H_
