// One sub-codebook of a Type-2 codebook. TS 38.213 9.1.3.1 and 9.1.3.2.
#ifndef CORE_CODEBOOK_TYPE2_WALK_H_
#define CORE_CODEBOOK_TYPE2_WALK_H_

#include "core/codebook/codebook.h"
#include "core/codebook/view.h"

namespace harq {

// A DAI that has the last word on the size: that of the PUSCH, or of a DCI of the other group.
struct ClosingDai {
  Dai value = kNoDai;
  bool from_uplink = false;
  bool four_means_none = false;  // if no DCI was detected
};

struct SubCodebook {
  Assignments dcis;  // in the order that the DAI counts them
  uint8_t index = 0;
  int8_t pdsch_group = -1;  // with one, the DCIs may be those of earlier reports
  ClosingDai closing;
  Dai other_total = kNoDai;  // what a DCI of the other group says of this one, for power control
};

void AppendSubCodebook(const Schedule& schedule, const FeedbackSlot& slot, const SubCodebook& sub,
                       const View& view, Codebook& codebook);

}  // namespace harq

#endif  // CORE_CODEBOOK_TYPE2_WALK_H_
