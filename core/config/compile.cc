#include "core/config/compile.h"

#include <algorithm>

#include "core/config/combinations.h"
#include "core/config/read_bwp.h"
#include "core/config/read_carriers.h"
#include "core/config/read_codebooks.h"
#include "core/config/read_timing.h"
#include "core/refusal.h"

namespace harq {
namespace {

absl::StatusOr<UeCapabilities> ReadCapabilities(const FieldPath& path,
                                                const v1::UeCapabilities& ue) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, ue));
  const FieldPath max_path = path.Field("max_pdschs_per_slot");
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(max_path, ue.max_pdschs_per_slot(), {2, 4, 7}));
  UeCapabilities capabilities{
      .multiple_dcis_per_occasion = ue.multiple_dcis_per_occasion(),
      .harq_ack_on_pusch_without_pucch = ue.harq_ack_on_pusch_without_pucch()};
  if (ue.max_pdschs_per_slot() != 0) {
    if (!ue.multiple_pdschs_per_slot()) return Invalid(max_path, "needs multiple_pdschs_per_slot");
    capabilities.max_pdschs_per_slot = static_cast<int>(ue.max_pdschs_per_slot());
  } else if (ue.multiple_pdschs_per_slot()) {
    capabilities.max_pdschs_per_slot = 7;
  }
  return capabilities;
}

absl::Status ReadCellScalars(const FieldPath& path, const v1::Cell& config,
                             const v1::UeCapabilities& ue, Cell& cell) {
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("dl_harq_processes"), config.dl_harq_processes(),
                                        {2, 4, 6, 8, 10, 12, 16, 32}));
  HARQ_RETURN_IF_ERROR(
      CheckZeroOrOneOf(path.Field("ul_harq_processes"), config.ul_harq_processes(), {16, 32}));

  HARQ_RETURN_IF_ERROR(
      CheckZeroOrOneOf(path.Field("bundling_groups"), config.bundling_groups(), {1, 2, 4}));
  HARQ_RETURN_IF_ERROR(
      CheckZeroOrOneOf(path.Field("dmrs_type_a_position"), config.dmrs_type_a_position(), {2, 3}));
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("frequency_range"), config.frequency_range(),
                                 v1::FrequencyRange_IsValid));
  if (!(config.timing_advance_us() >= 0 && config.timing_advance_us() <= 1e6)) {
    return Invalid(path.Field("timing_advance_us"), "must be 0 to 1000000");
  }
  if (cell.is_primary() && (config.deactivated() || config.has_dormant_bwp_id())) {
    return Invalid(path.Field(config.deactivated() ? "deactivated" : "dormant_bwp_id"),
                   "applies to SCells, and the lowest index is the primary cell");
  }
  cell.index = static_cast<int>(config.index());
  cell.tdd = config.has_tdd();
  cell.deactivated = config.deactivated();
  if (config.dl_harq_processes() != 0) {
    cell.dl_harq_processes = static_cast<int>(config.dl_harq_processes());
  }
  if (config.ul_harq_processes() != 0) {
    cell.ul_harq_processes = static_cast<int>(config.ul_harq_processes());
  }

  cell.bundling_groups = static_cast<int>(config.bundling_groups());
  cell.type1_time_bundling = config.type1_time_bundling();
  cell.type1_multiple_pdschs_per_slot = config.has_type1_multiple_pdschs_per_slot()
                                            ? config.type1_multiple_pdschs_per_slot()
                                            : ue.multiple_pdschs_per_slot();
  cell.pdsch_capability_2 = config.pdsch_capability_2();
  cell.pusch_capability_2 = config.pusch_capability_2();
  cell.timing_advance_us = config.timing_advance_us();
  return absl::OkStatus();
}

absl::Status ReadCellFeedback(const FieldPath& path, const v1::Cell& config, Cell& cell) {
  const uint32_t high_cbgs =
      config.has_high_priority_max_cbgs() ? config.high_priority_max_cbgs() : config.max_cbgs();
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("max_cbgs"), config.max_cbgs(), {2, 4, 6, 8}));
  HARQ_RETURN_IF_ERROR(
      CheckZeroOrOneOf(path.Field("high_priority_max_cbgs"), high_cbgs, {2, 4, 6, 8}));
  cell.max_cbgs = {static_cast<uint8_t>(config.max_cbgs()), static_cast<uint8_t>(high_cbgs)};
  cell.feedback_for_sps_activation = config.feedback_for_sps_activation();
  for (int i = 0; i < config.feedback_disabled_processes_size(); ++i) {
    const uint32_t process = config.feedback_disabled_processes(i);
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("feedback_disabled_processes", i), process, 0, 31));
    if (static_cast<int>(process) < cell.dl_harq_processes) cell.feedback_disabled |= 1U << process;
  }
  return absl::OkStatus();
}

absl::StatusOr<int> FindBwpById(const FieldPath& path, const v1::Cell& config, uint32_t id) {
  for (int i = 0; i < config.bwps_size(); ++i) {
    if (config.bwps(i).id() == id) return i;
  }
  return Invalid(path, id, " is not the id of one of the cell's bwps");
}

absl::Status ReadBwps(const FieldPath& path, const v1::RrcContext& rrc, const v1::Cell& config,
                      Cell& cell) {
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("bwps"), config.bwps_size(), 1, 5));
  if (config.has_active_bwp_id()) {
    HARQ_ASSIGN_OR_RETURN(cell.first_active,
                          FindBwpById(path.Field("active_bwp_id"), config, config.active_bwp_id()));
  }
  if (config.has_dormant_bwp_id()) {
    HARQ_RETURN_IF_ERROR(
        FindBwpById(path.Field("dormant_bwp_id"), config, config.dormant_bwp_id()).status());
  }
  TddPeriod tdd;
  if (config.has_tdd()) {
    HARQ_ASSIGN_OR_RETURN(tdd, ReadTdd(path.Field("tdd"), config.tdd()));
  }
  const uint32_t active_scs_khz = config.bwps(cell.first_active).scs_khz();
  std::optional<Numerology> pucch;
  if (cell.is_primary() && rrc.pucch_scs_khz() != 0 && rrc.pucch_scs_khz() != active_scs_khz) {
    HARQ_ASSIGN_OR_RETURN(pucch,
                          ReadNumerology(FieldPath("rrc.pucch_scs_khz"), rrc.pucch_scs_khz()));
  }

  HARQ_ASSIGN_OR_RETURN(const int32_t origin, ReadSlotOffset(path, config, cell.is_primary()));

  cell.bwps.resize(config.bwps_size());
  uint32_t ids = 0;
  for (int i = 0; i < config.bwps_size(); ++i) {
    const FieldPath bwp_path = path.Field("bwps", i);
    Bwp& bwp = cell.bwps[i];
    const BwpSurroundings around{rrc,
                                 config,
                                 tdd,
                                 cell.is_primary(),
                                 config.bwps(i).scs_khz() == active_scs_khz ? pucch : std::nullopt,
                                 origin,
                                 IsInCellSet(rrc, config.index())};
    HARQ_RETURN_IF_ERROR(ReadBwp(bwp_path, config.bwps(i), around, bwp));
    if ((ids >> bwp.id & 1) != 0) return Invalid(bwp_path.Field("id"), bwp.id, " is given twice");
    ids |= 1U << bwp.id;
    cell.max_codewords = std::max(cell.max_codewords, bwp.max_codewords);
    cell.max_pdschs_per_row = std::max(cell.max_pdschs_per_row, bwp.max_pdschs_per_row);
    cell.fr2 |= bwp.downlink.numerology().mu >= 3;
  }
  return absl::OkStatus();
}

absl::Status ReadCell(const FieldPath& path, const v1::RrcContext& rrc, const v1::Cell& config,
                      Cell& cell) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_RETURN_IF_ERROR(ReadCellScalars(path, config, rrc.ue(), cell));
  HARQ_RETURN_IF_ERROR(ReadCellFeedback(path, config, cell));
  HARQ_RETURN_IF_ERROR(ReadBwps(path, rrc, config, cell));
  if (config.frequency_range() != v1::FREQUENCY_RANGE_UNSPECIFIED) {
    const bool fr2 = config.frequency_range() == v1::FREQUENCY_RANGE_FR2;
    if (fr2 ? cell.downlink().numerology().mu < 2 : cell.fr2) {
      return Invalid(path.Field("frequency_range"),
                     "FR1 has 15 to 60 kHz and FR2 has 60 to 960 kHz");
    }
    cell.fr2 = fr2;
  }
  if (config.has_ssb()) {
    HARQ_ASSIGN_OR_RETURN(SsbBurst ssb, ReadSsb(path.Field("ssb"), config.ssb()));
    if (cell.tdd) cell.ssb = std::move(ssb);
  }
  return absl::OkStatus();
}

absl::Status AssignPositions(const FieldPath& path, const v1::RrcContext& rrc, Context& context) {
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("cells"), rrc.cells_size(), 1, kMaxCells));
  uint64_t indexes = 0;
  for (int i = 0; i < rrc.cells_size(); ++i) {
    const FieldPath cell_path = path.Field("cells", i);
    const uint32_t index = rrc.cells(i).index();
    HARQ_RETURN_IF_ERROR(CheckRange(cell_path.Field("index"), index, 0, kMaxCells - 1));
    if ((indexes >> index & 1) != 0) {
      return Invalid(cell_path.Field("index"), index, " is given twice");
    }
    indexes |= uint64_t{1} << index;
  }
  int8_t next = 0;
  for (int index = 0; index < kMaxCells; ++index) {
    context.positions[index] = (indexes >> index & 1) != 0 ? next++ : int8_t{-1};
  }
  return absl::OkStatus();
}

absl::Status CompileGroup(const v1::RrcContext& rrc, Context& context) {
  const FieldPath path("rrc");
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, rrc));
  HARQ_RETURN_IF_ERROR(ReadCodebookKinds(path, rrc, context));
  HARQ_ASSIGN_OR_RETURN(context.ue, ReadCapabilities(path.Field("ue"), rrc.ue()));
  HARQ_RETURN_IF_ERROR(AssignPositions(path, rrc, context));

  context.cells.resize(rrc.cells_size());
  for (int i = 0; i < rrc.cells_size(); ++i) {
    Cell& cell = context.cells[context.positions[rrc.cells(i).index()]];
    cell.position = static_cast<int>(&cell - context.cells.data());
    cell.request_index = i;
    HARQ_RETURN_IF_ERROR(ReadCell(path.Field("cells", i), rrc, rrc.cells(i), cell));
  }
  HARQ_RETURN_IF_ERROR(ReadCarriers(path, rrc, context));
  HARQ_RETURN_IF_ERROR(CompleteCodebooks(path, rrc, context));
  return CheckCombinations(path, context);
}

absl::Status CompileSecondaryGroup(const v1::RrcContext& rrc, Context& context) {
  if (rrc.has_secondary_group())
    return Invalid(FieldPath("rrc.secondary_group"), "a UE has two groups at most");
  context.secondary = std::make_unique<Context>();
  context.secondary->is_secondary = true;
  HARQ_RETURN_IF_ERROR(CompileGroup(rrc, *context.secondary));
  for (const Cell& cell : context.secondary->cells) {
    if (context.FindCell(cell.index) == nullptr) continue;
    return Invalid(FieldPath("rrc.cells", cell.request_index).Field("index"), cell.index,
                   " is in the first group too");
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CompileContext(const v1::RrcContext& rrc, Context& context) {
  HARQ_RETURN_IF_ERROR(CompileGroup(rrc, context));
  if (!rrc.has_secondary_group()) return absl::OkStatus();
  return InSecondaryGroup(CompileSecondaryGroup(rrc.secondary_group(), context));
}

}  // namespace harq
