// The dynamic codebook with PDSCH groups. TS 38.213 9.1.3.3.
#ifndef CORE_CODEBOOK_ENHANCED_TYPE2_H_
#define CORE_CODEBOOK_ENHANCED_TYPE2_H_

#include "core/codebook/codebook.h"
#include "core/codebook/view.h"

namespace harq {

// The last DCI that names a group and the slot; null if there is none.
const Assignment* LastGroupDci(const FeedbackSlot& slot, const View& view);

// Appends to a started `codebook`.
void AppendEnhancedType2(const Schedule& schedule, const FeedbackSlot& slot, const View& view,
                         Codebook& codebook);

}  // namespace harq

#endif  // CORE_CODEBOOK_ENHANCED_TYPE2_H_
