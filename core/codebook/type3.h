// The one-shot codebook, enhanced or not. TS 38.213 9.1.4.
#ifndef CORE_CODEBOOK_TYPE3_H_
#define CORE_CODEBOOK_TYPE3_H_

#include "core/codebook/codebook.h"
#include "core/codebook/view.h"

namespace harq {

// Appends to a started `codebook`.
void AppendType3(const Schedule& schedule, const FeedbackSlot& slot, const Type3Config& form,
                 const View& view, Codebook& codebook);

}  // namespace harq

#endif  // CORE_CODEBOOK_TYPE3_H_
