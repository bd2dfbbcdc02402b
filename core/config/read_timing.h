// Reads the parts of an RrcContext that lay out time: spacings, TDD patterns, SS/PBCH blocks.
#ifndef CORE_CONFIG_READ_TIMING_H_
#define CORE_CONFIG_READ_TIMING_H_

#include "absl/status/statusor.h"
#include "core/config/slot_grid.h"
#include "core/refusal.h"
#include "harq/v1/rrc.pb.h"

namespace harq {

absl::StatusOr<Numerology> ReadNumerology(const FieldPath& path, uint32_t scs_khz);
absl::StatusOr<TddPeriod> ReadTdd(const FieldPath& path, const v1::Tdd& tdd);
absl::StatusOr<SsbBurst> ReadSsb(const FieldPath& path, const v1::Ssb& ssb);

}  // namespace harq

#endif  // CORE_CONFIG_READ_TIMING_H_
