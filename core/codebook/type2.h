// The dynamic codebook, TS 38.213 9.1.3.1 and 9.1.3.2.
#ifndef CORE_CODEBOOK_TYPE2_H_
#define CORE_CODEBOOK_TYPE2_H_

#include "core/codebook/codebook.h"
#include "core/codebook/view.h"

namespace harq {

// Appends to a started `codebook`.
void AppendType2(const Schedule& schedule, const FeedbackSlot& slot, const View& view,
                 Codebook& codebook);

}  // namespace harq

#endif  // CORE_CODEBOOK_TYPE2_H_
