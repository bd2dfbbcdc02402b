// The Type-3 codebook, TS 38.213 9.1.4.
#ifndef TESTS_REFERENCE_TYPE3_H_
#define TESTS_REFERENCE_TYPE3_H_

#include <set>

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// `reported` has the ids of the PDSCHs that earlier reports have answered.
Codebook Type3Codebook(const Config& config, const Carrier& carrier, const Schedule& schedule,
                       uint32_t type3_index, const std::set<int>& reported);

// The end of the last repetition that is received; there must be one.
Time ReceptionEnd(const Config& config, uint32_t c, const Pdsch& pdsch);

// Bounds on T_proc,1 of TS 38.214 5.3 under capability 1, whatever the DM-RS and the allocation.
// Type3Codebook takes the lower, so it does not hold for a PDSCH that ends between the two.
struct ProcessingTime {
  Time least = 0;
  Time most = 0;
};
ProcessingTime ProcessingTimeOf(const Config& config, const Reception& r);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_TYPE3_H_
