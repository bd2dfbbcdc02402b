#include "core/codebook/pucch_choice.h"

#include "core/schedule/counting.h"
#include "core/schedule/read_event.h"

namespace harq {
namespace {

const PucchSet* SetFor(const std::vector<PucchSet>& sets, int payload) {
  for (const PucchSet& set : sets) {
    if (payload <= set.max_payload) return &set;
  }
  return nullptr;
}

const PucchResource* SpsResource(const PucchConfig& config, const Assignment& sps, int payload) {
  if (!config.sps_sets.empty()) {
    const PucchSet* set = SetFor(config.sps_sets, payload);
    return set == nullptr ? nullptr : set->resources.data();
  }
  const std::optional<int> id = ConfigOf(sps).pucch_resource;
  const PucchResource* resource = id ? config.Find(*id) : nullptr;
  return resource != nullptr && resource->format < 2 ? resource : nullptr;
}

}  // namespace

const Assignment* LastDci(const FeedbackSlot& slot, const View& view,
                          bool (*accept)(const Assignment&)) {
  const Assignment* last = nullptr;
  for (const Assignment* it : slot.all) {
    if (it->has_dci() && accept(*it) && view.Detects(*it) &&
        (last == nullptr || IsCountedFirst(last, it)))
      last = it;
  }
  return last;
}

std::optional<int> IndicatedResource(const PucchFields& fields, int size) {
  if (fields.indicator < 0 || (size > 8 && fields.coreset_cces == 0)) return std::nullopt;
  if (size <= 8) return fields.indicator;
  // Each indicator has a run of resources, the first size mod 8 one more, and the CCE picks in it.
  const int run = size / 8 + (fields.indicator < size % 8 ? 1 : 0);
  return fields.indicator * (size / 8) + std::min<int>(fields.indicator, size % 8) +
         fields.first_cce * run / fields.coreset_cces;
}

PucchChoice ChoosePucch(const Context& context, const PucchConfig& config, const FeedbackSlot& slot,
                        const View& view, int payload) {
  PucchChoice choice{.attempted = true, .payload = payload, .symbols = {}};
  choice.chooser = LastDci(slot, view, [](const Assignment& it) {
    return it.points_at_report() &&
           (it.is_request() || (!it.is_periodic() && !it.lost_to_bwp_switch));
  });
  if (choice.chooser != nullptr) {
    choice.set = SetFor(config.sets, payload);
    const int size = choice.set == nullptr ? 0 : static_cast<int>(choice.set->resources.size());
    const std::optional<int> index = IndicatedResource(choice.chooser->pucch, size);
    if (index && *index < size) choice.resource = &choice.set->resources[*index];
  } else {
    const auto* sps = std::find_if(slot.sps.begin(), slot.sps.end(),
                                   [&](const Assignment* it) { return view.Answers(*it); });
    if (sps == slot.sps.end()) return {};
    choice.chooser = *sps;
    choice.resource = SpsResource(config, **sps, payload);
  }
  if (choice.resource != nullptr) {
    choice.symbols = choice.resource->symbols;
    choice.symbols.start += SymbolsOf(context, slot).start;
  }
  return choice;
}

}  // namespace harq
