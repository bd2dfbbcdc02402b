// The semi-static codebook, TS 38.213 9.1.2, 9.1.2.1 and 9.1.2.2.
#ifndef CORE_CODEBOOK_TYPE1_H_
#define CORE_CODEBOOK_TYPE1_H_

#include "core/codebook/codebook.h"
#include "core/codebook/type1_layout.h"
#include "core/codebook/view.h"

namespace harq {

// One occasion's worth of an assignment.
struct Type1Reception {
  Slot slot;
  Symbols symbols;
  PdschMask pdschs;
};

// Calls `visit` with each Type1Reception of an assignment, those on uplink symbols included.
template <typename Visit>
void ForEachType1Reception(const Assignment& assignment, Visit visit) {
  if (!assignment.has_feedback && !assignment.feedback_disabled) return;
  if (assignment.count == 0) {
    visit(Type1Reception{assignment.SlotOfPdcch(), assignment.SymbolsOf(0), 0});
  } else if (assignment.cell->type1_time_bundling) {
    const int last = assignment.count - 1;
    visit(
        Type1Reception{assignment.LastSlotOf(last), assignment.SymbolsOf(last), assignment.all()});
  } else {
    for (int i = 0; i < assignment.count; ++i) {
      visit(Type1Reception{assignment.LastSlotOf(i), assignment.SymbolsOf(i),
                           static_cast<PdschMask>(1 << i)});
    }
  }
}

// Appends to a started `codebook`. `layout` is that of the slot.
void AppendType1(const Context& context, const FeedbackSlot& slot, const Type1Layout& layout,
                 const View& view, Codebook& codebook);

}  // namespace harq

#endif  // CORE_CODEBOOK_TYPE1_H_
