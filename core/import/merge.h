// Delta signalling: the need codes of TS 38.331 6.1.2 and the lists of A.3.9.
#ifndef CORE_IMPORT_MERGE_H_
#define CORE_IMPORT_MERGE_H_

#include "core/import/rrc_tree.h"

namespace harq {

// The configuration after `delta`. `stored` is an earlier result, or null. In the result a setup
// arm stands in for its SetupRelease, and there are no ToRelease lists.
absl::StatusOr<RrcNode> MergeRrc(const RrcNode* stored, const RrcNode& delta);

}  // namespace harq

#endif  // CORE_IMPORT_MERGE_H_
