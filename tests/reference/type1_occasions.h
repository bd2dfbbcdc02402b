// The occasions for candidate PDSCH receptions, TS 38.213 9.1.2.1.
#ifndef TESTS_REFERENCE_TYPE1_OCCASIONS_H_
#define TESTS_REFERENCE_TYPE1_OCCASIONS_H_

#include <vector>

#include "tests/reference/config.h"

namespace harq::reference {

struct Occasion {
  Slot slot = 0;            // In the numerology of the cell.
  bool whole_slot = false;  // The slot has one occasion whatever its rows.
  std::vector<Sliv> rows;   // Otherwise, the rows r with b = j.
};

// M_A,c for a report in slot n_U.
std::vector<Occasion> CandidateOccasions(const Config& config, uint32_t c, Slot n_U);

// Whether DL slot `slot` of cell c comes before a BWP change that slot n_U does not.
bool BeforeBwpChange(const Config& config, uint32_t c, Slot slot, Slot n_U);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_TYPE1_OCCASIONS_H_
