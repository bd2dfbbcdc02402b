// Reads the TDRA tables of a BWP.
#ifndef CORE_CONFIG_READ_TABLES_H_
#define CORE_CONFIG_READ_TABLES_H_

#include "absl/status/status.h"
#include "core/config/context.h"
#include "core/refusal.h"
#include "harq/v1/rrc.pb.h"

namespace harq {

// Fills the tables of `bwp`, whose grids are set. `dmrs_type_a_position` is 0 when not given.
absl::Status ReadTables(const FieldPath& path, const v1::Bwp& config, uint32_t dmrs_type_a_position,
                        Bwp& bwp);

}  // namespace harq

#endif  // CORE_CONFIG_READ_TABLES_H_
