#include "tests/reference/pucch.h"

#include <map>

namespace harq::reference {
namespace {

constexpr int kLargestPayload = 1706;

const v1::PucchResourceSet* SetFor(const v1::PucchConfig& pucch, int O_UCI) {
  std::map<uint32_t, const v1::PucchResourceSet*> sets;
  for (const v1::PucchResourceSet& set : pucch.resource_sets()) sets[set.id()] = &set;
  for (const auto& [id, set] : sets) {
    if (O_UCI <= (id == 0 ? 2 : Or(set->max_payload(), kLargestPayload))) return set;
  }
  return nullptr;
}

std::optional<uint32_t> Indicated(const v1::PucchResourceSet& set, const Reception& last) {
  if (!last.delta_PRI) return std::nullopt;
  const int R = set.resources_size();
  const int delta = *last.delta_PRI;
  if (R <= 8) return delta < R ? std::optional(set.resources(delta)) : std::nullopt;
  if (last.N_CCE == 0) return std::nullopt;
  const int up = (R + 7) / 8;
  const int down = R / 8;
  return set.resources(delta < R % 8 ? last.n_CCE * up / last.N_CCE + delta * up
                                     : last.n_CCE * down / last.N_CCE + delta * down + R % 8);
}

std::optional<uint32_t> ForSps(const Config& config, const v1::PucchConfig& pucch, int O_UCI,
                               const Reception& sps) {
  for (int i = 0; i < pucch.sps_resources_size(); ++i) {
    const v1::SpsPucchResource& entry = pucch.sps_resources(i);
    if (O_UCI <= (i == 0 ? 2 : Or(entry.max_payload(), kLargestPayload))) return entry.resource();
  }
  if (!pucch.sps_resources().empty()) return std::nullopt;
  const Time time = SpanOf(config, sps.cell, sps.pdschs.front()).begin;
  for (const v1::SpsConfig& given : config.DlBwp(sps.cell, time).sps()) {
    if (sps.sps_indexes.contains(given.index()) && given.has_pucch_resource()) {
      return given.pucch_resource();
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<v1::SelectedPucch> SelectPucch(const Config& config, Slot n, int O_UCI,
                                             const Receptions& receptions) {
  const v1::Bwp& bwp = config.UlBwp(config.primary(), config.UlSpan(n).begin);
  const v1::PucchConfig& pucch = config.priority() == 1 ? bwp.high_priority_pucch() : bwp.pucch();
  if (pucch.resources().empty()) return std::nullopt;

  const Reception* last = nullptr;
  const Reception* sps = nullptr;
  for (const Reception* r : receptions) {
    if (r->kind == Reception::kSps) {
      if (!r->disabled) sps = r;
    } else if (!r->co_scheduled && !r->inapplicable &&
               (last == nullptr || CountedBefore(*last, *r))) {
      last = r;
    }
  }
  if (last == nullptr && sps == nullptr) return std::nullopt;
  v1::SelectedPucch selected;
  std::optional<uint32_t> id;
  if (last == nullptr) {
    id = ForSps(config, pucch, O_UCI, *sps);
  } else if (const v1::PucchResourceSet* set = SetFor(pucch, O_UCI)) {
    selected.set_resource_set(set->id());
    id = Indicated(*set, *last);
  }
  for (const v1::PucchResource& resource : pucch.resources()) {
    if (resource.id() != id) continue;
    selected.set_resource(resource.id());
    selected.set_format(resource.format());
    selected.set_start(config.UlSymbols(n).S + resource.start());
    selected.set_length(resource.length());
  }
  return selected;
}

}  // namespace harq::reference
