// How the PDSCHs of one DCI fall into bundling groups.
#ifndef CORE_CODEBOOK_BUNDLING_H_
#define CORE_CODEBOOK_BUNDLING_H_

#include <optional>

#include "core/schedule/events.h"

namespace harq {

// The members of one group; none if the DCI has too few PDSCHs to reach it.
PdschMask PdschsOfGroup(const Assignment& dci, int group);

// Empty where the DCI's PDSCHs are not bundled.
std::optional<int> GroupOfPdsch(const Assignment& dci, int pdsch);

}  // namespace harq

#endif  // CORE_CODEBOOK_BUNDLING_H_
