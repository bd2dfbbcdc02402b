#include "core/config/read_codebooks.h"

#include <algorithm>
#include <bit>

#include "core/config/read_carriers.h"

namespace harq {
namespace {

absl::StatusOr<int> ReadSubslots(const FieldPath& path, uint32_t symbols, Numerology pucch) {
  const int slot = pucch.symbols_per_slot();
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("subslot_symbols"), symbols, {2, slot / 2}));
  return symbols == 0 ? 1 : slot / static_cast<int>(symbols);
}

uint32_t AllProcessesOf(const Cell& cell) { return ~0U >> (32 - cell.dl_harq_processes); }

absl::Status ReadType3Cell(const FieldPath& path, const v1::Type3Cell& config,
                           const Context& context, Type3Config& form) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_ASSIGN_OR_RETURN(const Cell* cell,
                        FindConfiguredCell(path.Field("cell"), context, config.cell()));
  uint32_t& processes = form.processes[cell->position];
  if (processes != 0) return Invalid(path.Field("cell"), config.cell(), " is given twice");
  if (config.harq_processes().empty()) processes = AllProcessesOf(*cell);
  for (int i = 0; i < config.harq_processes_size(); ++i) {
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("harq_processes", i), config.harq_processes(i), 0,
                                    cell->dl_harq_processes - 1));
    processes |= 1U << config.harq_processes(i);
  }
  return absl::OkStatus();
}

absl::Status ReadEnhancedType3(const FieldPath& path, const v1::EnhancedType3& config,
                               Context& context) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("index"), config.index(), 0, 7));
  Type3Config form{
      .index = static_cast<int>(config.index()), .ndi = config.ndi(), .cbg = config.cbg()};
  for (const Type3Config& other : context.type3) {
    if (other.index == form.index)
      return Invalid(path.Field("index"), form.index, " is given twice");
  }
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("cells"), config.cells_size(), 1, kMaxCells));
  for (int i = 0; i < config.cells_size(); ++i) {
    HARQ_RETURN_IF_ERROR(ReadType3Cell(path.Field("cells", i), config.cells(i), context, form));
  }
  context.type3.push_back(form);
  return absl::OkStatus();
}

absl::Status ReadType3(const FieldPath& path, const v1::OneShotFeedback& config, Context& context) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  for (int i = 0; i < config.enhanced_size(); ++i) {
    HARQ_RETURN_IF_ERROR(ReadEnhancedType3(path.Field("enhanced", i), config.enhanced(i), context));
  }
  if (config.enhanced().empty()) {
    Type3Config& form = context.type3.emplace_back();
    for (const Cell& cell : context.cells) form.processes[cell.position] = AllProcessesOf(cell);
  }
  // TS 38.213 9.1.4 takes either parameter.
  for (Type3Config& form : context.type3) {
    form.ndi |= config.ndi();
    form.cbg |= config.cbg();
  }
  return absl::OkStatus();
}

void AddMultiCellWidth(const Context& context, uint32_t cells, bool spatial, Type2Widths& widths) {
  int width = 0;
  for (const Cell& cell : context.cells) {
    if ((cells >> cell.position & 1) != 0) width += spatial ? 1 : cell.max_codewords;
  }
  if (std::popcount(cells) > 1) widths.second = std::max(widths.second, width);
}

Type2Widths DeriveType2Widths(const Context& context, int priority, Channel channel) {
  const bool spatial = context.BundlesSpatially(channel);
  Type2Widths widths;
  int cbg_width = 0;
  for (const Cell& cell : context.cells) {
    const int blocks = spatial ? 1 : cell.max_codewords;
    widths.first = std::max(widths.first, blocks);
    cbg_width = std::max(cbg_width, blocks * cell.max_cbgs[priority]);
    if (cell.has_multi_pdsch_field()) {
      const int per_block =
          cell.bundling_groups > 0 ? cell.bundling_groups : cell.max_pdschs_per_row;
      widths.second = std::max(widths.second, blocks * per_block);
    }
  }
  // Beside CBGs a multi-PDSCH table has single SLIVs only, and they use the first sub-codebook.
  if (cbg_width > 0) widths.second = cbg_width;
  for (const CellSet& set : context.cell_sets) {
    if (set.combinations.empty()) AddMultiCellWidth(context, set.cells, spatial, widths);
    for (const uint32_t cells : set.combinations)
      AddMultiCellWidth(context, cells, spatial, widths);
  }
  return widths;
}

}  // namespace

absl::Status ReadCodebookKinds(const FieldPath& path, const v1::RrcContext& rrc, Context& context) {
  if (rrc.codebook() < v1::CODEBOOK_SEMI_STATIC || rrc.codebook() > v1::CODEBOOK_ENHANCED_DYNAMIC) {
    return Invalid(path.Field("codebook"),
                   "must be CODEBOOK_SEMI_STATIC, CODEBOOK_DYNAMIC or CODEBOOK_ENHANCED_DYNAMIC");
  }
  context.codebooks[0].semi_static = rrc.codebook() == v1::CODEBOOK_SEMI_STATIC;
  context.spatial_bundling = {rrc.spatial_bundling_pucch(), rrc.spatial_bundling_pusch()};
  context.pdsch_groups = rrc.codebook() == v1::CODEBOOK_ENHANCED_DYNAMIC;
  context.nfi_total_dai_included = rrc.nfi_total_dai_included();
  context.ul_total_dai_included = rrc.ul_total_dai_included();
  if (!context.pdsch_groups && (rrc.nfi_total_dai_included() || rrc.ul_total_dai_included())) {
    return Invalid(path.Field(rrc.nfi_total_dai_included() ? "nfi_total_dai_included"
                                                           : "ul_total_dai_included"),
                   "needs CODEBOOK_ENHANCED_DYNAMIC");
  }
  context.codebook_retransmission = rrc.codebook_retransmission();
  HARQ_RETURN_IF_ERROR(
      CheckEnum(path.Field("feedback_mode"), rrc.feedback_mode(), v1::FeedbackMode_IsValid));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("k_offset_ms"), rrc.k_offset_ms(), 0, 1023));
  context.k_offset_ms = static_cast<int>(rrc.k_offset_ms());
  if (!rrc.has_high_priority()) return absl::OkStatus();

  const FieldPath high_path = path.Field("high_priority");
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(high_path, rrc.high_priority()));
  const v1::Codebook high = rrc.high_priority().codebook();
  if (context.pdsch_groups || (high != v1::CODEBOOK_SEMI_STATIC && high != v1::CODEBOOK_DYNAMIC)) {
    return Invalid(context.pdsch_groups ? path.Field("codebook") : high_path.Field("codebook"),
                   "with two priorities each is CODEBOOK_SEMI_STATIC or CODEBOOK_DYNAMIC");
  }
  context.priorities = 2;
  context.codebooks[1].semi_static = high == v1::CODEBOOK_SEMI_STATIC;
  return absl::OkStatus();
}

absl::Status CompleteCodebooks(const FieldPath& path, const v1::RrcContext& rrc, Context& context) {
  const Numerology pucch = context.pucch().numerology();
  HARQ_ASSIGN_OR_RETURN(context.codebooks[0].subslots,
                        ReadSubslots(path, rrc.subslot_symbols(), pucch));
  HARQ_ASSIGN_OR_RETURN(
      context.codebooks[1].subslots,
      ReadSubslots(path.Field("high_priority"), rrc.high_priority().subslot_symbols(), pucch));
  for (const Cell& cell : context.cells) {
    for (const Bwp& bwp : cell.bwps) {
      if (bwp.coreset_pools > 1)
        context.pool_feedback = static_cast<PoolFeedback>(rrc.feedback_mode());
    }
  }
  for (int priority = 0; priority < context.priorities; ++priority) {
    CodebookConfig& codebook = context.codebooks[priority];
    if (codebook.semi_static) continue;
    codebook.type2_widths = {DeriveType2Widths(context, priority, Channel::kPucch),
                             DeriveType2Widths(context, priority, Channel::kPusch)};
  }
  if (!rrc.has_one_shot_feedback()) return absl::OkStatus();
  return ReadType3(path.Field("one_shot_feedback"), rrc.one_shot_feedback(), context);
}

}  // namespace harq
