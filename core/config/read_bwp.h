// Reads one bandwidth part.
#ifndef CORE_CONFIG_READ_BWP_H_
#define CORE_CONFIG_READ_BWP_H_

#include "absl/status/statusor.h"
#include "core/config/context.h"
#include "core/refusal.h"
#include "harq/v1/rrc.pb.h"

namespace harq {

// What a BWP takes from its cell and its group.
struct BwpSurroundings {
  const v1::RrcContext& rrc;
  const v1::Cell& cell;
  const TddPeriod& tdd;
  bool primary;
  std::optional<Numerology> uplink;  // where it differs from the downlink's
  int32_t origin;
  bool in_cell_set;
};

absl::Status ReadBwp(const FieldPath& path, const v1::Bwp& config, const BwpSurroundings& around,
                     Bwp& bwp);

// Leaves DCI_FORMAT_UNSPECIFIED to `unspecified`.
absl::StatusOr<DciFormat> ReadDciFormat(const FieldPath& path, v1::DciFormat format,
                                        DciFormat unspecified);
v1::DciFormat ToProto(DciFormat format);

}  // namespace harq

#endif  // CORE_CONFIG_READ_BWP_H_
