// Random PUCCH resources within TS 38.213 9.2.1.
#include <algorithm>

#include "tests/reference/random/parts.h"

namespace harq::reference {
namespace {

// Resources 0 to 11 take up to two bits, and 12 to 19 more.
constexpr int kSmallResources = 12;
constexpr int kAllResources = 20;

void AddResources(Dice& dice, int symbols, v1::PucchConfig& pucch) {
  for (int id = 0; id < kAllResources; ++id) {
    v1::PucchResource& resource = *pucch.add_resources();
    const bool is_long = symbols >= 4 && dice.Percent(50);
    const int length = is_long ? dice.Between(4, symbols) : dice.Between(1, 2);
    resource.set_id(id);
    resource.set_format((id < kSmallResources ? 0 : 2) + (is_long ? 1 : 0));
    resource.set_length(length);
    resource.set_start(dice.Between(0, symbols - length));
  }
  dice.Shuffle(*pucch.mutable_resources());
}

int ResourceOfSet(Dice& dice, int set) {
  return set == 0 ? dice.Between(0, kSmallResources - 1)
                  : dice.Between(kSmallResources, kAllResources - 1);
}

v1::PucchConfig RandomPucch(Dice& dice, int symbols) {
  v1::PucchConfig pucch;
  AddResources(dice, symbols, pucch);
  const int sets = dice.OneOf({1, 2, 3, 4, 4});
  const bool sps_list = dice.Percent(50);
  int payload = 0;
  for (int id = 0; id < sets; ++id) {
    v1::PucchResourceSet& set = *pucch.add_resource_sets();
    set.set_id(id);
    const int size = id == 0 && dice.Percent(50) ? dice.Between(9, 32) : dice.OneOf({3, 8, 8});
    for (int i = 0; i < size; ++i) set.add_resources(ResourceOfSet(dice, id));
    if (id == 1 || id == 2) {
      payload += 4 * dice.Between(1, 3);
      if (id < sets - 1 || dice.Percent(30)) set.set_max_payload(payload);
    }
    if (!sps_list) continue;
    v1::SpsPucchResource& entry = *pucch.add_sps_resources();
    entry.set_resource(ResourceOfSet(dice, id));
    entry.set_max_payload(set.max_payload());
  }
  dice.Shuffle(*pucch.mutable_resource_sets());
  return pucch;
}

}  // namespace

void AddPucchConfigs(Dice& dice, v1::RrcContext& rrc) {
  const Config config(rrc, {});
  // One n1PUCCH-AN for all: nothing says whose counts where several configurations are answered.
  const int sps_resource = dice.Between(-4, kSmallResources - 1);
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    for (v1::Bwp& bwp : *cell.mutable_bwps()) {
      for (v1::SpsConfig& sps : *bwp.mutable_sps()) {
        if (sps_resource >= 0) sps.set_pucch_resource(sps_resource);
      }
      if (cell.index() != config.primary()) continue;
      *bwp.mutable_pucch() = RandomPucch(dice, config.UlSymbols(0).L);
      if (!rrc.has_high_priority()) continue;
      *bwp.mutable_high_priority_pucch() = RandomPucch(dice, config.Of(1).UlSymbols(0).L);
    }
  }
}

}  // namespace harq::reference
