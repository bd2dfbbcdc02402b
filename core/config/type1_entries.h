// The part of a Type-1 codebook that no slot changes: the union of a BWP's TDRA tables.
#ifndef CORE_CONFIG_TYPE1_ENTRIES_H_
#define CORE_CONFIG_TYPE1_ENTRIES_H_

#include "core/config/context.h"

namespace harq {

// Sets the type1_ members from the rest of `bwp`. With `time_bundling` a row is represented by its
// last SLIV, otherwise by all of them (TS 38.213 9.1.2.1).
void ListType1Entries(bool time_bundling, Bwp& bwp);

}  // namespace harq

#endif  // CORE_CONFIG_TYPE1_ENTRIES_H_
