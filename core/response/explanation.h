// Puts the source of each bit into fields and words.
#ifndef CORE_RESPONSE_EXPLANATION_H_
#define CORE_RESPONSE_EXPLANATION_H_

#include "core/codebook/codebook.h"
#include "harq/v1/report.pb.h"

namespace harq {

// `codebook` has its sources.
void WriteExplanation(const Codebook& codebook, v1::Report& report);

// A slot before slot 0 is given as the slot that it is before the SFN wrap.
uint32_t WrapSlot(Slot slot, const Cell& cell);

}  // namespace harq

#endif  // CORE_RESPONSE_EXPLANATION_H_
