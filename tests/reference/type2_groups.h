// The enhanced Type-2 codebook, TS 38.213 9.1.3.3.
#ifndef TESTS_REFERENCE_TYPE2_GROUPS_H_
#define TESTS_REFERENCE_TYPE2_GROUPS_H_

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// `due` are the receptions that point to the report; `schedule` has the groups' earlier DCIs.
Codebook EnhancedType2Codebook(const Config& config, const Carrier& carrier,
                               const Schedule& schedule, int pool, const Receptions& due);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_TYPE2_GROUPS_H_
