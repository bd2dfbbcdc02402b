// The PUCCH resource of a report. TS 38.213 9.2.1 and 9.2.3.
#ifndef CORE_CODEBOOK_PUCCH_CHOICE_H_
#define CORE_CODEBOOK_PUCCH_CHOICE_H_

#include "core/codebook/codebook.h"
#include "core/codebook/view.h"

namespace harq {

// The last detected DCI that `accept` takes, in the order of TS 38.213 9; null if there is none.
const Assignment* LastDci(const FeedbackSlot& slot, const View& view,
                          bool (*accept)(const Assignment&));

// The index in a set of `size` resources that a DCI names; empty if it is not known.
std::optional<int> IndicatedResource(const PucchFields& fields, int size);

PucchChoice ChoosePucch(const Context& context, const PucchConfig& config, const FeedbackSlot& slot,
                        const View& view, int payload);

}  // namespace harq

#endif  // CORE_CODEBOOK_PUCCH_CHOICE_H_
