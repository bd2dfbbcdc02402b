#include "core/schedule/read_outcomes.h"

#include "core/schedule/read_event.h"

namespace harq {
namespace {

using Flags = google::protobuf::RepeatedField<bool>;

const Flags& NoFlags() {
  static const auto* const none = new Flags();
  return *none;
}

struct BlockFields {
  const char* crc_name;
  const Flags& crc;
  const char* cbg_name;
  const Flags& cbgs;
};

absl::Status ReadCbgs(const FieldPath& path, const BlockFields& fields,
                      const Assignment& assignment, BlockOutcome& block) {
  const int max_cbgs = assignment.cell->max_cbgs[assignment.priority];
  if (fields.cbgs.empty()) {
    block.cbg_count = static_cast<uint8_t>(max_cbgs);
    block.cbgs_decoded = static_cast<uint8_t>(block.decoded != 0 ? (1 << max_cbgs) - 1 : 0);
    return absl::OkStatus();
  }
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field(fields.cbg_name), fields.cbgs.size(), 1, max_cbgs));
  block.cbg_count = static_cast<uint8_t>(fields.cbgs.size());
  block.cbgs_decoded = MaskOf(fields.cbgs);
  if (std::popcount(block.cbgs_decoded) == block.cbg_count) {
    // TS 38.213 9.1.1: a TB that fails although all its CBGs passed is NACK throughout.
    if (block.decoded == 0) block.cbgs_decoded = 0;
  } else if (!fields.crc.empty() && block.decoded != 0) {
    return Invalid(path.Field(fields.cbg_name), "has a failed CBG, but ", fields.crc_name,
                   " says that the TB was decoded");
  } else {
    block.decoded = 0;
  }
  return absl::OkStatus();
}

absl::Status ReadBlock(const FieldPath& path, const BlockFields& fields,
                       const Assignment& assignment, BlockOutcome& block) {
  const int results = assignment.count == 0 ? 0 : assignment.table_slivs;
  if (!fields.crc.empty() && fields.crc.size() != results) {
    return Invalid(path.Field(fields.crc_name), "has ", fields.crc.size(), " results for ", results,
                   " PDSCHs; give one for each SLIV of the row, or none");
  }
  block.decoded = fields.crc.empty()
                      ? assignment.all()
                      : MaskOf(fields.crc) >> assignment.first_sliv & assignment.all();
  if (assignment.cbg_based) return ReadCbgs(path, fields, assignment, block);
  if (!fields.cbgs.empty()) {
    return Invalid(path.Field(fields.cbg_name),
                   "needs a PDSCH that DCI 1_1 schedules on a cell with max_cbgs");
  }
  return absl::OkStatus();
}

bool MayHaveSecondBlock(const Assignment& assignment) {
  const bool has_field =
      assignment.format == DciFormat::k1_1 || assignment.format == DciFormat::k1_3;
  return has_field && assignment.count > 0 && !assignment.is_periodic() &&
         assignment.bwp->max_codewords == 2;
}

void SumUpBlocks(Assignment& assignment) {
  const PdschMask valid = assignment.valid();
  for (int block = 0; block < assignment.block_count && (valid != 0 || assignment.count == 0);
       ++block) {
    assignment.blocks_received |= 1 << block;
    if ((assignment.blocks[block].decoded & valid) == valid) assignment.blocks_acked |= 1 << block;
  }
}

absl::Status ReadBlocks(const FieldPath& path, const BlockFields& first, const BlockFields& second,
                        Assignment& assignment) {
  HARQ_RETURN_IF_ERROR(ReadBlock(path, first, assignment, assignment.blocks[0]));
  if (!second.crc.empty() || !second.cbgs.empty()) {
    if (!MayHaveSecondBlock(assignment)) {
      return Invalid(path.Field(second.crc.empty() ? second.cbg_name : second.crc_name),
                     "a second TB needs a PDSCH that DCI 1_1 or 1_3 schedules, not SPS, on a BWP "
                     "with max_codewords 2");
    }
    assignment.block_count = 2;
    HARQ_RETURN_IF_ERROR(ReadBlock(path, second, assignment, assignment.blocks[1]));
  }
  SumUpBlocks(assignment);
  return absl::OkStatus();
}

// The NDI of SPS is fixed by TS 38.213 10.2 and TS 38.321 5.3.1.
absl::Status ReadNdi(const FieldPath& path, const Flags& first, const Flags& second,
                     Assignment& assignment) {
  const bool free = assignment.purpose == Purpose::kData;
  assignment.ndi_known =
      !free || (!first.empty() && (assignment.block_count == 1 || !second.empty()));
  if (assignment.purpose == Purpose::kRetransmission)
    assignment.blocks[0].ndi = assignment.blocks[1].ndi = 0xff;
  if (first.empty() && second.empty()) return absl::OkStatus();
  for (int block = 0; block < 2; ++block) {
    const Flags& ndi = block == 0 ? first : second;
    const int expected = free && block < assignment.block_count ? assignment.table_slivs : 0;
    if (ndi.empty()) continue;
    if (ndi.size() != expected) {
      return Invalid(path.Field(block == 0 ? "tb1_ndi" : "tb2_ndi"), "has ", ndi.size(),
                     " values for ", expected, " transport blocks of a data DCI");
    }
    assignment.blocks[block].ndi = MaskOf(ndi);
  }
  return absl::OkStatus();
}

absl::Status ReadBlockState(const FieldPath& path, const v1::BlockState& state,
                            Assignment& assignment, BlockOutcome& block) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, state));
  block.ndi = state.ndi() ? 1 : 0;
  Flags crc;
  crc.Add(state.decoded());
  return ReadBlock(path, {"decoded", crc, "cbg_ok", state.cbg_ok()}, assignment, block);
}

}  // namespace

absl::Status ReadOutcomes(const FieldPath& path, const v1::DlDci& dci, Assignment& assignment) {
  assignment.cbg_based = assignment.cell->max_cbgs[assignment.priority] > 0 &&
                         assignment.format == DciFormat::k1_1 && assignment.count > 0 &&
                         !assignment.is_periodic();
  HARQ_RETURN_IF_ERROR(ReadBlocks(path, {"tb1_ok", dci.tb1_ok(), "tb1_cbg_ok", dci.tb1_cbg_ok()},
                                  {"tb2_ok", dci.tb2_ok(), "tb2_cbg_ok", dci.tb2_cbg_ok()},
                                  assignment));
  HARQ_RETURN_IF_ERROR(ReadNdi(path, dci.tb1_ndi(), dci.tb2_ndi(), assignment));
  assignment.cbgs_sent = static_cast<uint8_t>(dci.cbgs_sent());
  return CheckRange(path.Field("cbgs_sent"), dci.cbgs_sent(), 0,
                    assignment.blocks[0].cbg_count + assignment.blocks[1].cbg_count);
}

absl::Status ReadOutcomes(const FieldPath& path, const v1::CoScheduledPdsch& pdsch,
                          Assignment& assignment) {
  HARQ_RETURN_IF_ERROR(ReadBlocks(path, {"tb1_ok", pdsch.tb1_ok(), "", NoFlags()},
                                  {"tb2_ok", pdsch.tb2_ok(), "", NoFlags()}, assignment));
  return ReadNdi(path, pdsch.tb1_ndi(), pdsch.tb2_ndi(), assignment);
}

absl::Status ReadOutcomes(const FieldPath& path, const v1::SpsPdsch& pdsch,
                          Assignment& assignment) {
  return ReadBlocks(path, {"tb1_ok", pdsch.tb1_ok(), "", NoFlags()}, {"", NoFlags(), "", NoFlags()},
                    assignment);
}

absl::Status ReadInitialState(const FieldPath& path, const v1::ProcessState& state,
                              Schedule& schedule, Assignment& assignment) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, state));
  HARQ_ASSIGN_OR_RETURN(assignment.cell, ReadCellIndex(path, schedule.context, state.cell()));
  const Cell& cell = *assignment.cell;
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("harq_process"), state.harq_process(), 0, cell.dl_harq_processes - 1));
  for (const Assignment& other : schedule.initial_states) {
    if (&other != &assignment && other.cell == &cell &&
        other.harq_process == state.harq_process()) {
      return Invalid(path.Field("harq_process"), state.harq_process(), " is given twice for cell ",
                     cell.index);
    }
  }
  HARQ_RETURN_IF_ERROR(
      CheckCount(path.Field("blocks"), state.blocks_size(), 1, cell.max_codewords));
  assignment.purpose = Purpose::kInitialState;
  assignment.bwp = &cell.first_active_bwp();
  assignment.harq_process = static_cast<uint8_t>(state.harq_process());
  assignment.usable = assignment.count = assignment.table_slivs = 1;
  assignment.block_count = static_cast<uint8_t>(state.blocks_size());
  assignment.cbg_based = cell.max_cbgs[0] > 0 &&
                         std::any_of(state.blocks().begin(), state.blocks().end(),
                                     [](const v1::BlockState& it) { return !it.cbg_ok().empty(); });
  for (int i = 0; i < state.blocks_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        ReadBlockState(path.Field("blocks", i), state.blocks(i), assignment, assignment.blocks[i]));
  }
  if (!state.reported()) return absl::OkStatus();
  for (const Side side : {Side::kUe, Side::kGnb})
    schedule.first_reports[{&assignment, 0, side}] = -1;
  return absl::OkStatus();
}

}  // namespace harq
