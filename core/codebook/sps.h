// One bit for each SPS PDSCH, as Type-2 and the Type-1 fallback have it. TS 38.213 9.1.2.
#ifndef CORE_CODEBOOK_SPS_H_
#define CORE_CODEBOOK_SPS_H_

#include <optional>

#include "core/codebook/codebook.h"
#include "core/codebook/view.h"

namespace harq {

// Whether the DCI behind `assignment` came in a later occasion than the PUSCH's grant.
inline bool IsAfterGrant(const Assignment& assignment, const Grant* grant) {
  const Event* dci = assignment.has_dci() ? &assignment : assignment.activation;
  return grant != nullptr && !grant->is_periodic() && dci != nullptr &&
         dci->pdcch.start > grant->pdcch.start;
}

// Why a reception that the UE answers is NACK whatever its CRC. `nack_after` is the grant of a
// PUSCH that carries a Type-1 codebook (TS 38.213 9.1.2.2), else null.
inline std::optional<Reason> ForcedNack(const Assignment& assignment, const View& view,
                                        const Grant* nack_after) {
  if (assignment.feedback_disabled) return Reason::kFeedbackDisabled;
  if (assignment.is_periodic() && view.FateOf(assignment) == Fate::kCancelled) {
    return Reason::kSpsCancelled;
  }
  if (IsAfterGrant(assignment, nack_after)) return Reason::kAfterUlGrant;
  return std::nullopt;
}

[[gnu::noinline]] inline void AppendSpsBits(Assignments receptions, const View& view,
                                            const char* clause, const Grant* nack_after,
                                            Codebook& codebook) {
  for (const Assignment* sps : receptions) {
    if (!view.Answers(*sps)) continue;
    codebook.Append(*sps, {}, {.clause = clause}, ForcedNack(*sps, view, nack_after));
  }
}

}  // namespace harq

#endif  // CORE_CODEBOOK_SPS_H_
