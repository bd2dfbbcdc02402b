#include "core/config/read_pucch.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace harq {
namespace {

constexpr int kLargestPayload = 1706;

// TS 38.211 table 6.4.1.3.3.2-1.
int PucchDmrsSymbols(const v1::PucchResource& resource) {
  if (resource.length() == 4) return resource.intra_slot_hopping() ? 2 : 1;
  return resource.length() >= 10 && resource.additional_dmrs() ? 4 : 2;
}

// TS 38.213 9.2.5.2.
int CodedBitsOf(const v1::PucchResource& resource) {
  const int length = static_cast<int>(resource.length());
  const int spreading =
      std::max(static_cast<int>(resource.occ_length()), resource.format() == 4 ? 2 : 1);
  const int prbs = std::max(static_cast<int>(resource.prbs()), 1);
  if (resource.format() == 2) return prbs * 8 / spreading * length * 2;
  return prbs * 12 / spreading * (length - PucchDmrsSymbols(resource)) *
         (resource.pi2_bpsk() ? 1 : 2);
}

absl::Status ReadPucchResource(const FieldPath& path, const v1::PucchResource& config,
                               PucchConfig& pucch) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("id"), config.id(), 0, 127));
  if (pucch.Find(config.id()) != nullptr)
    return Invalid(path.Field("id"), config.id(), " is given twice");
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("format"), config.format(), 0, 4));
  const bool is_short = config.format() == 0 || config.format() == 2;
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("length"), config.length(), is_short ? 1 : 4, is_short ? 2 : 14));
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("start"), config.start(), 0, kNormalSymbolsPerSlot - config.length()));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("prbs"), config.prbs(), 0, 16));
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("occ_length"), config.occ_length(), {2, 4}));
  constexpr std::array kRates = {0.0, 0.08, 0.15, 0.25, 0.35, 0.45, 0.6, 0.8};
  if (std::find(kRates.begin(), kRates.end(), config.max_code_rate()) == kRates.end()) {
    return Invalid(path.Field("max_code_rate"), config.max_code_rate(),
                   " is not one of 0.08, 0.15, 0.25, 0.35, 0.45, 0.6, 0.8");
  }
  pucch.resources.push_back(
      {.id = static_cast<int>(config.id()),
       .format = static_cast<int>(config.format()),
       .symbols = {static_cast<uint8_t>(config.start()), static_cast<uint8_t>(config.length())},
       .coded_bits = config.format() < 2 ? 0 : CodedBitsOf(config),
       .max_code_rate = config.max_code_rate()});
  return absl::OkStatus();
}

// A resource for SR or CSI need not fit a sub-slot, so the fit is checked where one is used.
absl::Status AddToPucchSet(const FieldPath& path, uint32_t id, const PucchConfig& pucch,
                           int symbols, PucchSet& set) {
  const PucchResource* resource = pucch.Find(id);
  if (resource == nullptr) return Invalid(path, id, " is not the id of one of the resources");
  if ((resource->format < 2) != (set.id == 0)) {
    return Invalid(path, "resource ", id, " has format ", resource->format,
                   "; formats 0 and 1 serve the first set alone (TS 38.331 resourceList)");
  }
  if (resource->symbols.end() > symbols) {
    return Invalid(path, "resource ", id, " ends after the ", symbols,
                   " symbols of its slot or sub-slot");
  }
  set.resources.push_back(*resource);
  return absl::OkStatus();
}

absl::StatusOr<PucchSet> StartPucchSet(const FieldPath& path, uint32_t id, uint32_t max_payload) {
  PucchSet set{static_cast<int>(id), id == 0 ? 2 : kLargestPayload, {}};
  if (max_payload == 0) return set;
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("max_payload"), max_payload, 4, 256));
  if (id == 1 || id == 2) set.max_payload = static_cast<int>(max_payload);
  return set;
}

absl::Status ReadPucchSet(const FieldPath& path, const v1::PucchResourceSet& config, int symbols,
                          PucchConfig& pucch) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("id"), config.id(), 0, 3));
  HARQ_ASSIGN_OR_RETURN(PucchSet set, StartPucchSet(path, config.id(), config.max_payload()));
  const auto place = std::partition_point(pucch.sets.begin(), pucch.sets.end(),
                                          [&](const PucchSet& it) { return it.id < set.id; });
  if (place != pucch.sets.end() && place->id == set.id)
    return Invalid(path.Field("id"), set.id, " is given twice");
  HARQ_RETURN_IF_ERROR(
      CheckCount(path.Field("resources"), config.resources_size(), 1, set.id == 0 ? 32 : 8));
  for (int i = 0; i < config.resources_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        AddToPucchSet(path.Field("resources", i), config.resources(i), pucch, symbols, set));
  }
  pucch.sets.insert(place, std::move(set));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::unique_ptr<const PucchConfig>> ReadPucch(const FieldPath& path,
                                                             const v1::PucchConfig& config,
                                                             int symbols) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("resources"), config.resources_size(), 1, 128));
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("sps_resources"), config.sps_resources_size(), 0, 4));
  auto pucch = std::make_unique<PucchConfig>();
  for (int i = 0; i < config.resources_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        ReadPucchResource(path.Field("resources", i), config.resources(i), *pucch));
  }
  for (int i = 0; i < config.resource_sets_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        ReadPucchSet(path.Field("resource_sets", i), config.resource_sets(i), symbols, *pucch));
  }
  if (pucch->sets.empty() || pucch->sets[0].id != 0)
    return Invalid(path.Field("resource_sets"), "needs the set with id 0");
  for (int i = 0; i < config.sps_resources_size(); ++i) {
    const FieldPath entry_path = path.Field("sps_resources", i);
    const v1::SpsPucchResource& entry = config.sps_resources(i);
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(entry_path, entry));
    HARQ_ASSIGN_OR_RETURN(PucchSet set, StartPucchSet(entry_path, i, entry.max_payload()));
    HARQ_RETURN_IF_ERROR(
        AddToPucchSet(entry_path.Field("resource"), entry.resource(), *pucch, symbols, set));
    pucch->sps_sets.push_back(std::move(set));
  }
  return pucch;
}

}  // namespace harq
