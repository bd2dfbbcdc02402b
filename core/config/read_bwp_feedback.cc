#include "core/config/read_bwp_feedback.h"

#include "core/config/read_pucch.h"

namespace harq {
namespace {

// Leaves `list` as it is when `values` is empty, so that the most specific list wins.
absl::Status ReadK1List(const FieldPath& parent, const char* name,
                        const google::protobuf::RepeatedField<int32_t>& values, int smallest,
                        Numerology pucch, K1List& list) {
  if (values.empty()) return absl::OkStatus();
  HARQ_RETURN_IF_ERROR(CheckCount(parent.Field(name), values.size(), 1, 8));
  list.clear();
  for (int i = 0; i < values.size(); ++i) {
    HARQ_RETURN_IF_ERROR(CheckRange(parent.Field(name, i), values[i], smallest,
                                    pucch.is_480_or_960_khz() ? 127 : 31));
    list.push_back(static_cast<int8_t>(values[i]));
  }
  return absl::OkStatus();
}

template <typename Config>
absl::Status ReadK1Lists(const FieldPath& path, const Config& config, int priority, Bwp& bwp) {
  const Numerology pucch = bwp.uplink.numerology();
  HARQ_RETURN_IF_ERROR(ReadK1List(path, "dl_data_to_ul_ack", config.dl_data_to_ul_ack(),
                                  kInapplicableK1, pucch, bwp.k1_dci_1_1[priority]));
  return ReadK1List(path, "dl_data_to_ul_ack_dci_1_2", config.dl_data_to_ul_ack_dci_1_2(), 0, pucch,
                    bwp.k1_dci_1_2[priority]);
}

absl::Status ReadBwpResources(const FieldPath& path, const v1::Bwp& config,
                              const v1::RrcContext& rrc, Bwp& bwp) {
  const auto symbols = [&](uint32_t subslot) {
    return subslot == 0 ? bwp.uplink.numerology().symbols_per_slot() : static_cast<int>(subslot);
  };
  if (config.has_pucch()) {
    HARQ_ASSIGN_OR_RETURN(bwp.pucch[0], ReadPucch(path.Field("pucch"), config.pucch(),
                                                  symbols(rrc.subslot_symbols())));
  }
  if (config.has_high_priority_pucch()) {
    const FieldPath high_path = path.Field("high_priority_pucch");
    if (!rrc.has_high_priority()) return Invalid(high_path, "needs rrc.high_priority");
    HARQ_ASSIGN_OR_RETURN(bwp.pucch[1], ReadPucch(high_path, config.high_priority_pucch(),
                                                  symbols(rrc.high_priority().subslot_symbols())));
  }
  return absl::OkStatus();
}

absl::Status ReadCoresetPools(const FieldPath& path, const v1::Bwp& config, Bwp& bwp) {
  if (!config.coreset_pools().empty()) bwp.coreset_pools = 0;
  for (int i = 0; i < config.coreset_pools_size(); ++i) {
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("coreset_pools", i), config.coreset_pools(i), 0, 1));
    bwp.coreset_pools |= 1 << config.coreset_pools(i);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadBwpFeedback(const FieldPath& path, const v1::Bwp& config,
                             const BwpSurroundings& around, Bwp& bwp) {
  HARQ_RETURN_IF_ERROR(ReadCoresetPools(path, config, bwp));
  if (!around.primary) {
    if (config.has_pucch() || config.has_high_priority_pucch()) {
      return Invalid(path.Field(config.has_pucch() ? "pucch" : "high_priority_pucch"),
                     "belongs to the primary cell");
    }
    if (config.dl_data_to_ul_ack().empty() && config.dl_data_to_ul_ack_dci_1_2().empty())
      return absl::OkStatus();
    return Invalid(path.Field("dl_data_to_ul_ack"),
                   "K1 lists belong to the primary cell, which carries the PUCCH");
  }
  HARQ_RETURN_IF_ERROR(ReadK1Lists(FieldPath("rrc"), around.rrc, 0, bwp));
  HARQ_RETURN_IF_ERROR(ReadK1Lists(path, config, 0, bwp));
  HARQ_RETURN_IF_ERROR(
      ReadK1Lists(FieldPath("rrc.high_priority"), around.rrc.high_priority(), 1, bwp));
  for (int priority = 0; priority < 2; ++priority) {
    if (bwp.k1_dci_1_2[priority].empty()) bwp.k1_dci_1_2[priority] = bwp.k1_dci_1_1[priority];
  }
  return ReadBwpResources(path, config, around.rrc, bwp);
}

}  // namespace harq
