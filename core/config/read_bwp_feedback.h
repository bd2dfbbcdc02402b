// What a BWP says about feedback: K1 lists, PUCCH resources and CORESET pools.
#ifndef CORE_CONFIG_READ_BWP_FEEDBACK_H_
#define CORE_CONFIG_READ_BWP_FEEDBACK_H_

#include "core/config/read_bwp.h"

namespace harq {

absl::Status ReadBwpFeedback(const FieldPath& path, const v1::Bwp& config,
                             const BwpSurroundings& around, Bwp& bwp);

}  // namespace harq

#endif  // CORE_CONFIG_READ_BWP_FEEDBACK_H_
