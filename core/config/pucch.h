// The PUCCH resources of one uplink BWP and priority. TS 38.213 9.2.1.
#ifndef CORE_CONFIG_PUCCH_H_
#define CORE_CONFIG_PUCCH_H_

#include <vector>

#include "core/config/numerology.h"

namespace harq {

struct PucchResource {
  int id = 0;
  int format = 0;
  Symbols symbols;           // within the slot or sub-slot
  int coded_bits = 0;        // of formats 2 to 4, over all its PRBs
  double max_code_rate = 0;  // 0: unknown
};

struct PucchSet {
  int id = 0;
  int max_payload = 0;
  std::vector<PucchResource> resources;
};

struct PucchConfig {
  std::vector<PucchResource> resources;
  std::vector<PucchSet> sets;      // by id
  std::vector<PucchSet> sps_sets;  // of one resource each

  const PucchResource* Find(uint32_t id) const {
    for (const PucchResource& resource : resources) {
      if (static_cast<uint32_t>(resource.id) == id) return &resource;
    }
    return nullptr;
  }
};

}  // namespace harq

#endif  // CORE_CONFIG_PUCCH_H_
