// The Type-2 codebook, TS 38.213 9.1.3.1 and 9.1.3.2.
#ifndef TESTS_REFERENCE_TYPE2_H_
#define TESTS_REFERENCE_TYPE2_H_

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// Whether the loop over m and c passes over `r` because of a BWP change.
bool Type2Drops(const Config& config, const Reception& r);

// The same for a report in slot n, which need not be its own.
bool Type2DropsFrom(const Config& config, const Reception& r, Slot n);

bool HasDci(const Receptions& receptions, int sub_codebook);

// One sub-codebook without SPS. V_DAI is the total that a DCI of the other PDSCH group gives.
Codebook SubCodebook(const Config& config, const Carrier& carrier, const Receptions& receptions,
                     int sub_codebook, std::optional<int> V_UL_T_DAI, std::optional<int> V_DAI);

// 1 or 2.
int SubCodebookCount(const Config& config);

// The codebook of `carrier` for the receptions that are answered on it and not dropped.
Codebook Type2Codebook(const Config& config, const Carrier& carrier, const Receptions& receptions);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_TYPE2_H_
