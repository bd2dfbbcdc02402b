// PUCCH resource selection, TS 38.213 9.2.1 and 9.2.3.
#ifndef TESTS_REFERENCE_PUCCH_H_
#define TESTS_REFERENCE_PUCCH_H_

#include <optional>

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// For O_UCI bits in slot n, from the receptions that point to it. Nothing without a PUCCH-Config.
std::optional<v1::SelectedPucch> SelectPucch(const Config& config, Slot n, int O_UCI,
                                             const Receptions& receptions);

inline Sliv SymbolsOf(const v1::SelectedPucch& pucch) {
  return {static_cast<int>(pucch.start()), static_cast<int>(pucch.length())};
}

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_PUCCH_H_
