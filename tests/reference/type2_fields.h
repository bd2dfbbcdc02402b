// The bits that one DCI has in a Type-2 sub-codebook, TS 38.213 9.1.3.1.
#ifndef TESTS_REFERENCE_TYPE2_FIELDS_H_
#define TESTS_REFERENCE_TYPE2_FIELDS_H_

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// Bits for each DAI value; 0 if the context has no such sub-codebook.
int FieldWidth(const Config& config, int sub_codebook, bool spatial_bundling);

// A DCI's FieldWidth bits, and its N_received. `cells` has its reception on each of its cells.
Codebook Field(const Config& config, const Receptions& cells, bool spatial_bundling);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_TYPE2_FIELDS_H_
