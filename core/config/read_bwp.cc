#include "core/config/read_bwp.h"

#include <algorithm>
#include <cmath>

#include "core/config/read_bwp_feedback.h"
#include "core/config/read_tables.h"
#include "core/config/read_timing.h"
#include "core/config/type1_entries.h"

namespace harq {
namespace {

int OrDefault(uint32_t value, int fallback) {
  return value == 0 ? fallback : static_cast<int>(value);
}

absl::Status ReadGrids(const FieldPath& path, const v1::Bwp& config, const BwpSurroundings& around,
                       Bwp& bwp) {
  HARQ_ASSIGN_OR_RETURN(Numerology downlink,
                        ReadNumerology(path.Field("scs_khz"), config.scs_khz()));
  downlink.extended_cp = config.extended_cp();
  downlink.origin = around.origin;
  if (downlink.extended_cp && downlink.mu != 2) {
    return Invalid(path.Field("extended_cp"), "exists at 60 kHz only (TS 38.331 cyclicPrefix)");
  }
  const Numerology uplink = around.uplink.value_or(downlink);
  if (downlink.extended_cp && !uplink.extended_cp) {
    return Invalid(path.Field("extended_cp"),
                   "needs a 60 kHz uplink too, and rrc.pucch_scs_khz is ", uplink.scs_khz());
  }
  if (!around.tdd.slots.empty() && std::min(downlink.mu, uplink.mu) < around.tdd.reference.mu) {
    return Invalid(downlink.mu < around.tdd.reference.mu ? path.Field("scs_khz")
                                                         : FieldPath("rrc.pucch_scs_khz"),
                   "is below tdd.reference_scs_khz, ", around.tdd.reference.scs_khz(),
                   " (TS 38.213 11.1)");
  }
  bwp.downlink = SlotGrid(downlink, around.tdd);
  bwp.uplink = uplink == downlink ? bwp.downlink : SlotGrid(uplink, around.tdd);
  return absl::OkStatus();
}

absl::Status ReadMonitoring(const FieldPath& path, const v1::Bwp& config, Bwp& bwp) {
  for (int i = 0; i < config.dci_formats_size(); ++i) {
    const FieldPath format_path = path.Field("dci_formats", i);
    if (config.dci_formats(i) == v1::DCI_FORMAT_UNSPECIFIED) {
      return Invalid(format_path, "must name a format");
    }
    HARQ_ASSIGN_OR_RETURN(const DciFormat format,
                          ReadDciFormat(format_path, config.dci_formats(i), DciFormat::k1_1));
    if (format < DciFormat::k0_0) bwp.monitored_formats |= 1 << static_cast<int>(format);
  }
  if (bwp.monitored_formats == 0) {
    if (!config.dci_formats().empty()) {
      return Invalid(path.Field("dci_formats"), "needs a downlink format");
    }
    bwp.monitored_formats =
        1 << static_cast<int>(DciFormat::k1_0) | 1 << static_cast<int>(DciFormat::k1_1);
  }
  bwp.monitors_coreset0 = config.monitors_coreset0();
  if (bwp.monitors_coreset0 && !bwp.Monitors(DciFormat::k1_0)) {
    return Invalid(path.Field("monitors_coreset0"), "needs DCI_FORMAT_1_0 among dci_formats");
  }

  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("search_spaces"), config.search_spaces_size(), 0, 40));
  for (int i = 0; i < config.search_spaces_size(); ++i) {
    const FieldPath space_path = path.Field("search_spaces", i);
    const v1::SearchSpace& space = config.search_spaces(i);
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(space_path, space));
    HARQ_RETURN_IF_ERROR(
        CheckRange(space_path.Field("period_slots"), space.period_slots(), 0, 20480));
    const int period = OrDefault(space.period_slots(), 1);
    HARQ_RETURN_IF_ERROR(CheckRange(space_path.Field("offset"), space.offset(), 0, period - 1));
    HARQ_RETURN_IF_ERROR(
        CheckRange(space_path.Field("duration_slots"), space.duration_slots(), 0, period));
    bwp.search_spaces.push_back(
        {period, static_cast<int>(space.offset()), OrDefault(space.duration_slots(), 1)});
  }
  return absl::OkStatus();
}

// The part that SPS and configured grants have in common.
template <typename Message>
absl::Status AppendPeriodic(const FieldPath& path, const Message& config, int max_index,
                            int cell_processes, std::vector<PeriodicConfig>& list) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("index"), config.index(), 0, max_index));
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("harq_processes"), config.harq_processes(), 1, cell_processes));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("harq_process_offset"), config.harq_process_offset(),
                                  0, cell_processes - config.harq_processes()));
  const int index = static_cast<int>(config.index());
  if (std::any_of(list.begin(), list.end(), [&](const auto& it) { return it.index == index; })) {
    return Invalid(path.Field("index"), index, " is given twice");
  }
  list.push_back({.index = index,
                  .harq_processes = static_cast<int>(config.harq_processes()),
                  .harq_process_offset = static_cast<int>(config.harq_process_offset()),
                  .priority = static_cast<int>(config.priority()),
                  .pucch_resource = {}});
  return CheckRange(path.Field("priority"), config.priority(), 0, 1);
}

absl::Status ReadSps(const FieldPath& path, const v1::SpsConfig& config, int cell_processes,
                     Bwp& bwp) {
  HARQ_RETURN_IF_ERROR(AppendPeriodic(path, config, 7, cell_processes, bwp.sps));
  const Numerology numerology = bwp.downlink.numerology();
  const double slots = config.period_ms() * (1 << numerology.mu);
  if (!(config.period_ms() > 0 && config.period_ms() <= 640) || slots != std::floor(slots)) {
    return Invalid(path.Field("period_ms"), config.period_ms(),
                   " is not a whole number of slots up to 640 ms");
  }
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("aggregation_factor"),
                                        config.aggregation_factor(), {1, 2, 4, 8}));
  if (config.aggregation_factor() > slots) {
    return Invalid(path.Field("aggregation_factor"), config.aggregation_factor(),
                   " slots are longer than the period (TS 38.214 5.1.2.1)");
  }
  bwp.sps.back().period_symbols = static_cast<int>(slots) * numerology.symbols_per_slot();
  bwp.sps.back().aggregation_factor = static_cast<int>(config.aggregation_factor());
  if (config.has_pucch_resource()) {
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("pucch_resource"), config.pucch_resource(), 0, 127));
    bwp.sps.back().pucch_resource = config.pucch_resource();
  }
  return absl::OkStatus();
}

absl::Status ReadConfiguredGrant(const FieldPath& path, const v1::ConfiguredGrantConfig& config,
                                 int cell_processes, Bwp& bwp) {
  HARQ_RETURN_IF_ERROR(AppendPeriodic(path, config, 11, cell_processes, bwp.configured_grants));
  const Numerology numerology = bwp.uplink.numerology();
  const int64_t slot = numerology.symbols_per_slot();
  const int64_t period = config.period_symbols();
  const bool within_slot = !numerology.is_480_or_960_khz() && (period == 2 || period == slot / 2);
  const bool whole_slots =
      period > 0 && period % slot == 0 && period / slot <= 640 << numerology.mu;
  if (!within_slot && !whole_slots) {
    return Invalid(path.Field("period_symbols"), period, " is not a multiple of ", slot,
                   " up to 640 ms, nor (below 480 kHz) 2 or ", slot / 2);
  }
  bwp.configured_grants.back().period_symbols = static_cast<int>(period);
  return absl::OkStatus();
}

absl::Status ReadScalars(const FieldPath& path, const v1::Bwp& config,
                         const BwpSurroundings& around, Bwp& bwp) {
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("id"), config.id(), 0, 4));
  HARQ_RETURN_IF_ERROR(
      CheckZeroOrOneOf(path.Field("max_codewords"), config.max_codewords(), {1, 2}));
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("aggregation_factor"),
                                        config.aggregation_factor(), {1, 2, 4, 8}));
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("pusch_aggregation_factor"),
                                        config.pusch_aggregation_factor(), {1, 2, 4, 8}));
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("dmrs_additional_position"), config.dmrs_additional_position(), 0, 3));
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("pdsch_resource_allocation"),
                                 config.pdsch_resource_allocation(),
                                 v1::ResourceAllocation_IsValid));
  if (config.has_dai_bits_dci_1_2()) {
    const uint32_t bits = config.dai_bits_dci_1_2();
    const bool joint =
        around.rrc.feedback_mode() == v1::FEEDBACK_MODE_JOINT && config.coreset_pools_size() > 1;
    if (bits != 0 && (around.rrc.cells_size() > 1 || joint ? bits != 4 : bits > 2)) {
      return Invalid(path.Field("dai_bits_dci_1_2"), bits,
                     " is not 0, 1 or 2 with one cell, or 0 or 4 with several or two pools "
                     "(TS 38.331 downlinkAssignmentIndexDCI-1-2)");
    }
    bwp.dai_bits_dci_1_2 = bits;
  }
  bwp.id = static_cast<int>(config.id());
  bwp.dormant = around.cell.has_dormant_bwp_id() && around.cell.dormant_bwp_id() == config.id();
  bwp.max_codewords = OrDefault(config.max_codewords(), 1);
  bwp.aggregation_factor = OrDefault(config.aggregation_factor(), 1);
  bwp.pusch_aggregation_factor = OrDefault(config.pusch_aggregation_factor(), 1);
  bwp.additional_dmrs_at_symbol_12 = config.additional_dmrs_at_symbol_12();
  bwp.additional_dmrs =
      OrDefault(config.dmrs_additional_position(), bwp.additional_dmrs_at_symbol_12 ? 1 : 0);
  bwp.pusch_data_on_first_symbol = config.pusch_data_on_first_symbol();
  bwp.pdsch_resource_allocation =
      static_cast<ResourceAllocation>(config.pdsch_resource_allocation());
  return absl::OkStatus();
}

// TS 38.214 5.1.2.1 forbids both "for the same PDSCH", so within the table of one format.
absl::Status CheckOneKindOfRepetition(const FieldPath& path, const Bwp& bwp) {
  if (bwp.aggregation_factor == 1) return absl::OkStatus();
  for (const DciFormat format : {DciFormat::k1_1, DciFormat::k1_2}) {
    for (const Row& row : bwp.TableFor(format, false)) {
      if (row.repetition_number != 0 && bwp.Monitors(format)) {
        return Invalid(path.Field("aggregation_factor"),
                       "cannot be combined with a row's repetition_number (TS 38.214 5.1.2.1)");
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<DciFormat> ReadDciFormat(const FieldPath& path, v1::DciFormat format,
                                        DciFormat unspecified) {
  switch (format) {
    case v1::DCI_FORMAT_UNSPECIFIED: return unspecified;
    case v1::DCI_FORMAT_1_0: return DciFormat::k1_0;
    case v1::DCI_FORMAT_1_1: return DciFormat::k1_1;
    case v1::DCI_FORMAT_1_2: return DciFormat::k1_2;
    case v1::DCI_FORMAT_1_3: return DciFormat::k1_3;
    case v1::DCI_FORMAT_0_0: return DciFormat::k0_0;
    case v1::DCI_FORMAT_0_1: return DciFormat::k0_1;
    case v1::DCI_FORMAT_0_2: return DciFormat::k0_2;
    default: return CheckEnum(path, format, v1::DciFormat_IsValid);
  }
}

v1::DciFormat ToProto(DciFormat format) {
  return std::array{
      v1::DCI_FORMAT_1_0, v1::DCI_FORMAT_1_1, v1::DCI_FORMAT_1_2, v1::DCI_FORMAT_1_3,
      v1::DCI_FORMAT_0_0, v1::DCI_FORMAT_0_1, v1::DCI_FORMAT_0_2}[static_cast<int>(format)];
}

absl::Status ReadBwp(const FieldPath& path, const v1::Bwp& config, const BwpSurroundings& around,
                     Bwp& bwp) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_RETURN_IF_ERROR(ReadScalars(path, config, around, bwp));
  HARQ_RETURN_IF_ERROR(ReadGrids(path, config, around, bwp));
  HARQ_RETURN_IF_ERROR(ReadMonitoring(path, config, bwp));
  if (around.in_cell_set) bwp.monitored_formats |= 1 << static_cast<int>(DciFormat::k1_3);
  HARQ_RETURN_IF_ERROR(ReadTables(path, config, around.cell.dmrs_type_a_position(), bwp));
  HARQ_RETURN_IF_ERROR(CheckOneKindOfRepetition(path, bwp));
  HARQ_RETURN_IF_ERROR(ReadBwpFeedback(path, config, around, bwp));
  for (int i = 0; i < config.sps_size(); ++i) {
    HARQ_RETURN_IF_ERROR(ReadSps(path.Field("sps", i), config.sps(i),
                                 OrDefault(around.cell.dl_harq_processes(), 8), bwp));
  }
  for (int i = 0; i < config.configured_grants_size(); ++i) {
    HARQ_RETURN_IF_ERROR(ReadConfiguredGrant(path.Field("configured_grants", i),
                                             config.configured_grants(i),
                                             OrDefault(around.cell.ul_harq_processes(), 16), bwp));
  }
  if (around.rrc.codebook() == v1::CODEBOOK_SEMI_STATIC ||
      around.rrc.high_priority().codebook() == v1::CODEBOOK_SEMI_STATIC) {
    ListType1Entries(around.cell.type1_time_bundling(), bwp);
  }
  return absl::OkStatus();
}

}  // namespace harq
