#include "core/schedule/read_downlink.h"

#include "core/schedule/read_event.h"
#include "core/schedule/special_fields.h"

namespace harq {
namespace {

using Flags = google::protobuf::RepeatedField<bool>;

uint8_t MaskOf(const Flags& flags) {
  uint8_t mask = 0;
  for (int i = 0; i < flags.size(); ++i) mask |= static_cast<int>(flags[i]) << i;
  return mask;
}

// TS 38.214 5.1.2.1. DCI 1_0 has neither aggregation nor the fields that repetitionNumber needs.
int RepetitionsOf(const Schedule& schedule, const Assignment& assignment) {
  if (assignment.count != 1) return 1;
  if (assignment.format == DciFormat::k1_0) {
    const bool aggregated =
        schedule.options.Has(Variant::kType1AggregatedFallback) && schedule.context.semi_static;
    return aggregated ? assignment.bwp->aggregation_factor : 1;
  }
  if (assignment.row.repetition_number != 0) return assignment.row.repetition_number;
  if (assignment.is_periodic() && ConfigOf(assignment).aggregation_factor != 0) {
    return ConfigOf(assignment).aggregation_factor;
  }
  const bool multi_pdsch_table =
      assignment.format == DciFormat::k1_1 && assignment.bwp->max_pdschs_per_row > 1;
  return multi_pdsch_table ? 1 : assignment.bwp->aggregation_factor;
}

// TS 38.213 9.1.3.1: the start of the first PDSCH, skipped or not.
Tick CountingTime(const Options& options, const Assignment& dci) {
  const bool valid_only = options.Has(Variant::kOrderByFirstValidPdsch) && dci.usable != 0;
  return TransmissionAt(dci, valid_only ? std::countr_zero(dci.usable) : 0).span().start;
}

// TS 38.213 9.2.3: K1 counts from the last PUCCH slot that overlaps the last DL slot.
absl::Status ResolveSlots(const FieldPath& path, const Schedule& schedule, Assignment& assignment) {
  assignment.repetitions = static_cast<uint8_t>(RepetitionsOf(schedule, assignment));
  ResolveTransmissions(schedule.options, assignment);
  assignment.bundled =
      schedule.options.Has(Variant::kBundleValidPdschs) ? assignment.valid() : assignment.all();
  if (assignment.count > 0) assignment.counted_at = CountingTime(schedule.options, assignment);
  const Slot last_slot =
      assignment.count == 0 ? assignment.pdcch_slot : assignment.LastSlotOf(assignment.count - 1);
  assignment.feedback_slot = LastOverlappingSlot(last_slot, assignment.numerology(),
                                                 schedule.context.pucch().numerology()) +
                             assignment.k1;
  return CheckSlotFits(path, std::max(last_slot, assignment.feedback_slot));
}

absl::Status ReadK1Value(const FieldPath& path, int32_t k1, Assignment& assignment) {
  if (k1 == -1) return NotModelled(path.Field("k1"), "the inapplicable value -1");
  assignment.k1 = k1;
  return CheckRange(path.Field("k1"), k1, 0, 127);
}

absl::Status ReadK1(const FieldPath& path, const v1::DlDci& dci, const Schedule& schedule,
                    Assignment& assignment) {
  // On a TDD primary cell, a DCI that changes the DL BWP changes the PUCCH's BWP with it.
  const Cell& cell = *assignment.cell;
  assignment.pucch_bwp =
      cell.is_primary() && cell.tdd
          ? assignment.bwp
          : &schedule.bwps.Active(schedule.context.primary(), true, assignment.pdcch.start);
  if (dci.has_k1()) return ReadK1Value(path, dci.k1(), assignment);
  if (!dci.has_timing_indicator()) return Invalid(path, "needs k1 or timing_indicator");
  const absl::Span<const int8_t> values = assignment.pucch_bwp->K1Values(assignment.format);
  if (dci.timing_indicator() >= values.size()) {
    return Invalid(path.Field("timing_indicator"), dci.timing_indicator(), " is past the ",
                   values.size(), " K1 values that DCI ", NameOf(assignment.format),
                   " has (rrc.dl_data_to_ul_ack)");
  }
  return ReadK1Value(path, values[dci.timing_indicator()], assignment);
}

struct BlockFields {
  const char* crc_name;
  const Flags& crc;
  const char* cbg_name;
  const Flags& cbgs;
};

absl::Status ReadCbgs(const FieldPath& path, const BlockFields& fields,
                      const Assignment& assignment, BlockOutcome& block) {
  const int max_cbgs = assignment.cell->max_cbgs;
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

absl::Status ReadOutcomes(const FieldPath& path, const v1::DlDci& dci, Assignment& assignment) {
  const bool dynamic_1_1 =
      assignment.format == DciFormat::k1_1 && assignment.count > 0 && !assignment.is_periodic();
  assignment.cbg_based = dynamic_1_1 && assignment.cell->max_cbgs > 0;
  HARQ_RETURN_IF_ERROR(ReadBlock(path, {"tb1_ok", dci.tb1_ok(), "tb1_cbg_ok", dci.tb1_cbg_ok()},
                                 assignment, assignment.blocks[0]));
  if (!dci.tb2_ok().empty() || !dci.tb2_cbg_ok().empty()) {
    if (!dynamic_1_1 || assignment.bwp->max_codewords < 2) {
      return Invalid(path.Field(dci.tb2_ok().empty() ? "tb2_cbg_ok" : "tb2_ok"),
                     "a second TB needs a PDSCH that DCI 1_1 schedules, not SPS, on a BWP with "
                     "max_codewords 2");
    }
    assignment.block_count = 2;
    HARQ_RETURN_IF_ERROR(ReadBlock(path, {"tb2_ok", dci.tb2_ok(), "tb2_cbg_ok", dci.tb2_cbg_ok()},
                                   assignment, assignment.blocks[1]));
  }
  assignment.cbgs_sent = static_cast<uint8_t>(dci.cbgs_sent());
  return CheckRange(path.Field("cbgs_sent"), dci.cbgs_sent(), 0,
                    assignment.blocks[0].cbg_count + assignment.blocks[1].cbg_count);
}

// Which DAI fields the DCI has (TS 38.212 7.3.1.2), and which sub-codebook they count.
absl::Status ResolveDaiFields(const FieldPath& path, const Context& context,
                              Assignment& assignment) {
  if (context.semi_static) {
    assignment.counter_dai_bits = assignment.format == DciFormat::k1_0 ? 2 : 0;
    assignment.has_feedback = assignment.purpose != Purpose::kDormancy;
    return absl::OkStatus();
  }
  int bits = assignment.format != DciFormat::k1_0 && context.cells.size() > 1 ? 4 : 2;
  if (assignment.format == DciFormat::k1_2) bits = assignment.bwp->dai_bits_dci_1_2.value_or(bits);
  if (bits == 0 && !assignment.is_periodic()) {
    return Invalid(path.Field("format"),
                   "with dai_bits_dci_1_2 0, DCI 1_2 has no counter DAI and so no place in a "
                   "dynamic codebook (TS 38.213 9.1.3)");
  }
  assignment.counter_dai_bits = static_cast<uint8_t>(std::min(bits, 2));
  assignment.has_total_dai = bits == 4;
  const bool multi_pdsch = assignment.count > 1 && assignment.cell->has_multi_pdsch_field();
  assignment.sub_codebook = assignment.cbg_based || multi_pdsch ? 1 : 0;
  return absl::OkStatus();
}

absl::Status ReadDai(const FieldPath& path, const v1::DlDci& dci, Assignment& assignment) {
  if (dci.has_counter_dai()) {
    if (assignment.counter_dai_bits == 0) {
      return Invalid(path.Field("counter_dai"), "DCI ", NameOf(assignment.format),
                     " has no counter DAI under this codebook (TS 38.212 7.3.1.2)");
    }
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("counter_dai"), dci.counter_dai(), 0,
                                    (1 << assignment.counter_dai_bits) - 1));
    assignment.counter_dai = static_cast<Dai>(dci.counter_dai());
  }
  if (dci.has_total_dai()) {
    if (!assignment.has_total_dai) {
      return Invalid(path.Field("total_dai"),
                     "only DCI 1_1 and 1_2 have a total DAI, under a dynamic codebook with "
                     "several cells (TS 38.212 7.3.1.2)");
    }
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("total_dai"), dci.total_dai(), 0, 3));
    assignment.total_dai = static_cast<Dai>(dci.total_dai());
  }
  return absl::OkStatus();
}

absl::Status ReadSpsIndexes(const FieldPath& path, const v1::DlDci& dci, Assignment& assignment) {
  const bool activation = assignment.purpose == Purpose::kActivation;
  if (!activation && assignment.purpose != Purpose::kRelease) {
    if (dci.sps_indexes().empty()) return absl::OkStatus();
    return Invalid(path.Field("sps_indexes"), "belongs to an SPS activation or release");
  }
  if (dci.sps_indexes().empty()) return InferConfigIndex(path, assignment);
  HARQ_RETURN_IF_ERROR(
      CheckCount(path.Field("sps_indexes"), dci.sps_indexes_size(), 1, activation ? 1 : 8));
  for (int i = 0; i < dci.sps_indexes_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        ReadConfigIndex(path.Field("sps_indexes", i), dci.sps_indexes(i), assignment));
  }
  return absl::OkStatus();
}

// Whether a BWP change falls between the event and its report. Type-1 goes by the slot of the
// last PDSCH (TS 38.213 9.1.2.1) and Type-2 by the monitoring occasion (9.1.3.1).
bool IsLostToBwpSwitch(const Schedule& schedule, const Assignment& assignment) {
  const Context& context = schedule.context;
  const Tick report = context.pucch().numerology().StartOf(assignment.feedback_slot);
  const BwpChange* downlink = schedule.bwps.LastChange(*assignment.cell, false, report);
  const BwpChange* uplink = schedule.bwps.LastChange(context.primary(), true, report);
  if (downlink == nullptr && uplink == nullptr) return false;
  Tick time = assignment.pdcch.start;
  if (context.semi_static) {
    if (schedule.options.Has(Variant::kType1AllBwps)) return false;
    time = assignment.numerology().StartOf(assignment.count == 0
                                               ? assignment.pdcch_slot
                                               : assignment.LastSlotOf(assignment.count - 1));
  } else if (assignment.is_periodic() || (downlink != nullptr && downlink->trigger == time)) {
    return false;
  }
  return (downlink != nullptr && downlink->start > time) ||
         (uplink != nullptr && uplink->start > time);
}

}  // namespace

absl::Status ReadDlDci(const FieldPath& path, const v1::DlDci& dci, Schedule& schedule,
                       Assignment& assignment) {
  HARQ_RETURN_IF_ERROR(ReadDci(path, dci, schedule, assignment));
  if (dci.one_shot_request()) {
    return NotModelled(path.Field("one_shot_request"), "the Type-3 codebook");
  }
  HARQ_RETURN_IF_ERROR(ReadSpsIndexes(path, dci, assignment));
  if (dci.has_fields()) {
    HARQ_RETURN_IF_ERROR(
        ReadSpecialFields(path.Field("fields"), dci.fields(), schedule, assignment));
    if (assignment.purpose == Purpose::kDormancy) {
      HARQ_ASSIGN_OR_RETURN(
          assignment.dormancy_bitmap,
          ReadDormancyBitmap(path.Field("fields"), dci.fields(), schedule.context, assignment));
    }
  }
  HARQ_RETURN_IF_ERROR(ReadK1(path, dci, schedule, assignment));
  HARQ_RETURN_IF_ERROR(ResolveSlots(path, schedule, assignment));
  HARQ_RETURN_IF_ERROR(ReadOutcomes(path, dci, assignment));
  HARQ_RETURN_IF_ERROR(ResolveDaiFields(path, schedule.context, assignment));
  assignment.lost_to_bwp_switch = IsLostToBwpSwitch(schedule, assignment);
  return ReadDai(path, dci, assignment);
}

absl::Status ReadSpsPdsch(const FieldPath& path, const v1::SpsPdsch& pdsch,
                          const Schedule& schedule, Assignment& assignment) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, pdsch));
  assignment.purpose = Purpose::kConfigured;
  HARQ_ASSIGN_OR_RETURN(assignment.cell, ReadCellIndex(path, schedule.context, pdsch.cell()));
  HARQ_RETURN_IF_ERROR(ReadFormat(path, pdsch.format(), pdsch.coreset0(), assignment));
  assignment.first_slot = pdsch.slot();
  const Tick start = assignment.cell->downlink().numerology().StartOf(assignment.first_slot);
  assignment.bwp = &schedule.bwps.Active(*assignment.cell, false, start);
  assignment.pucch_bwp = &schedule.bwps.Active(schedule.context.primary(), true, start);
  HARQ_RETURN_IF_ERROR(ReadConfigIndex(path.Field("sps_index"), pdsch.sps_index(), assignment));
  HARQ_RETURN_IF_ERROR(ReadRow(path, pdsch.tdra_row(), schedule.options, assignment));
  if (assignment.row.count > 1) {
    return Invalid(path.Field("tdra_row"), "has ", assignment.row.count,
                   " SLIVs; only a row of one can activate SPS (TS 38.213 10.2)");
  }
  if (!pdsch.has_k1()) return Invalid(path.Field("k1"), "is required");
  HARQ_RETURN_IF_ERROR(ReadK1Value(path, pdsch.k1(), assignment));
  HARQ_RETURN_IF_ERROR(ResolveSlots(path, schedule, assignment));
  assignment.lost_to_bwp_switch = IsLostToBwpSwitch(schedule, assignment);
  return ReadBlock(path, {"tb1_ok", pdsch.tb1_ok(), "", Flags()}, assignment, assignment.blocks[0]);
}

}  // namespace harq
