// Random requests that together reach every feature that the reference has.
#ifndef TESTS_REFERENCE_RANDOM_SCENARIO_H_
#define TESTS_REFERENCE_RANDOM_SCENARIO_H_

#include <cstdint>

#include "harq/v1/service.pb.h"

namespace harq::reference {

// A valid request, the same for a seed on every platform. Its schedule need not be legal, but the
// standard or docs/coverage.md defines its bits.
v1::EvaluateRequest RandomScenario(uint64_t seed);

// The same with a mix of the features of docs/features.md, of which RandomScenario has none.
v1::EvaluateRequest RandomFeatureScenario(uint64_t seed);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_RANDOM_SCENARIO_H_
