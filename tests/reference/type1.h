// The Type-1 codebook, TS 38.213 9.1.2.
#ifndef TESTS_REFERENCE_TYPE1_H_
#define TESTS_REFERENCE_TYPE1_H_

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// Whether a BWP change leaves `r` without an occasion in its report.
bool Type1Drops(const Config& config, const Reception& r);

// The codebook of `carrier` for the receptions that are answered on it and not dropped: none, the
// fallback or the whole of it.
Codebook Type1Codebook(const Config& config, const Carrier& carrier, const Receptions& receptions);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_TYPE1_H_
