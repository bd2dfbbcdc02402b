#include "core/schedule/lookalikes.h"

#include <limits>

#include "core/schedule/read_outcomes.h"
#include "core/schedule/read_requests.h"

namespace harq {
namespace {

// Whether it sets no field beyond those that IsLike compares and Adapt reads.
bool IsPlainData(const v1::DlDci& dci) {
  const uint32_t scalars = dci.purpose() | dci.cbgs_sent() | dci.enhanced_type3_index() |
                           dci.retransmission_offset() | static_cast<int>(dci.one_shot_request());
  const uint32_t lists = dci.tb1_cbg_ok_size() | dci.tb2_cbg_ok_size() | dci.tb1_ndi_size() |
                         dci.tb2_ndi_size() | dci.sps_indexes_size() | dci.co_scheduled_size();
  return (scalars | lists) == 0 && !dci.has_bwp_id() && !dci.has_fields() && !dci.has_group() &&
         UnknownFieldsOf(dci).empty();
}

// Whether the fields that Adapt reads decide nothing but what Adapt sets.
bool CanBeModel(const Schedule& schedule, const Assignment& dci) {
  return schedule.options.variants == 0 && schedule.bwps.empty() &&
         schedule.context.codebooks[dci.priority].subslots == 1 && dci.has_aligned_pdcch() &&
         dci.format != DciFormat::k1_3 && dci.k1 != kInapplicableK1 && !dci.cbg_based &&
         dci.cell->feedback_disabled == 0 && dci.row.count == 1 && dci.row.repetition_number == 0 &&
         dci.repetitions == 1;
}

bool AdaptDai(const v1::DlDci& dci, Assignment& copy) {
  copy.counter_dai = copy.total_dai = kNoDai;
  if (dci.has_counter_dai()) {
    if (copy.counter_dai_bits == 0 || dci.counter_dai() >> copy.counter_dai_bits != 0) return false;
    copy.counter_dai = static_cast<Dai>(dci.counter_dai());
  }
  if (dci.has_total_dai()) {
    if (!copy.has_total_dai || dci.total_dai() > 3) return false;
    copy.total_dai = static_cast<Dai>(dci.total_dai());
  }
  return true;
}

bool AdaptBlocks(const v1::DlDci& dci, Assignment& copy) {
  if (dci.tb1_ok_size() > 1) return false;
  const uint8_t received = copy.usable;
  const uint8_t first = dci.tb1_ok().empty() || dci.tb1_ok(0) ? 1 : 0;
  copy.block_count = 1;
  copy.blocks[0].decoded = first;
  copy.blocks[1].decoded = 0;
  copy.blocks_received = received;
  copy.blocks_acked = received & first;
  if (dci.tb2_ok().empty()) return true;
  if (dci.tb2_ok_size() > 1 || !MayHaveSecondBlock(copy)) return false;
  copy.block_count = 2;
  copy.blocks[1].decoded = dci.tb2_ok(0) ? 1 : 0;
  SumUpBlocks(copy);
  return true;
}

}  // namespace

ModelDci::ModelDci(const Context& context, const v1::DlDci& dci, const Assignment& assignment)
    : dci_(&dci),
      assignment_(&assignment),
      grid_(&assignment.grid()),
      pucch_(&context.pucch().numerology()),
      last_symbol_(grid_->numerology().symbols_per_slot() - assignment.pdcch_symbols.length),
      k_offset_(static_cast<int32_t>(context.KOffsetIn(*pucch_))),
      ticks_per_slot_(grid_->numerology().ticks_per_slot()),
      ticks_per_symbol_(grid_->numerology().ticks_per_symbol()) {
  const Table rows = assignment.bwp->TableFor(assignment.format, assignment.coreset0);
  rows_ = rows.data();
  row_count_ = rows.size();
  const auto k1_values = assignment.pucch_bwp->K1Values(assignment.format, assignment.priority);
  k1_values_ = k1_values.data();
  k1_count_ = k1_values.size();
}

bool ModelDci::IsLike(const v1::DlDci& dci) const {
  const uint32_t differences =
      (dci.format() ^ dci_->format()) | (dci.priority() ^ dci_->priority()) |
      (dci.coreset_pool() ^ dci_->coreset_pool()) | (dci.pdcch_symbols() ^ dci_->pdcch_symbols());
  return differences == 0 && dci.coreset0() == dci_->coreset0() && IsPlainData(dci);
}

bool ModelDci::AdaptPdcch(const v1::DlDci& dci, Assignment& copy) const {
  const uint32_t symbol = dci.symbol();
  const Slot slot = dci.slot();
  if (symbol > last_symbol_ || dci.harq_process() > 31) return false;
  const Tick start =
      grid_->numerology().origin + slot * ticks_per_slot_ + symbol * ticks_per_symbol_;
  copy.pdcch = {start, start + assignment_->pdcch.end - assignment_->pdcch.start};
  copy.pdcch_slot = slot;
  copy.pdcch_symbols.start = static_cast<uint8_t>(symbol);
  copy.harq_process = static_cast<uint8_t>(dci.harq_process());
  copy.missed = dci.missed();
  return true;
}

bool ModelDci::AdaptPdsch(const v1::DlDci& dci, Assignment& copy) const {
  if (dci.tdra_row() >= row_count_) return false;
  const Row& row = rows_[dci.tdra_row()];
  if (row.count != 1 || row.repetition_number != 0) return false;
  const Allocation pdsch = row.first();
  copy.row.first = pdsch;
  copy.first_slot = copy.pdcch_slot + pdsch.slot_offset;
  const SymbolMask uplink = grid_->UplinkSymbols(copy.first_slot);
  copy.usable = uplink == 0 || (uplink & pdsch.symbols.mask()) == 0 ? 1 : 0;
  return true;
}

bool ModelDci::AdaptReport(const v1::DlDci& dci, Assignment& copy) const {
  int k1 = dci.has_k1() ? dci.k1() : kInapplicableK1;
  if (dci.has_timing_indicator() && dci.timing_indicator() < k1_count_)
    k1 = k1_values_[dci.timing_indicator()];
  if (k1 < 0 || k1 > 127) return false;
  copy.k1 = k1;
  copy.k1_origin = k_offset_ + LastOverlappingSlot(copy.first_slot, grid_->numerology(), *pucch_);
  copy.report.slot = copy.k1_origin + k1;
  copy.pucch = {};
  return static_cast<uint64_t>(copy.first_slot | copy.report.slot) <=
             std::numeric_limits<uint32_t>::max() &&
         (!HasPucchFields(dci) || ReadPucchFields(FieldPath(""), dci, copy.pucch).ok());
}

bool ModelDci::Adapt(const v1::DlDci& dci, Assignment& copy) const {
  return AdaptPdcch(dci, copy) && AdaptPdsch(dci, copy) && AdaptBlocks(dci, copy) &&
         AdaptDai(dci, copy) && AdaptReport(dci, copy);
}

void Lookalikes::Offer(const v1::DlDci& dci, const Assignment& assignment) {
  if (!CanBeModel(schedule_, assignment) || !IsPlainData(dci)) return;
  models_[dci.cell()] = ModelDci(schedule_.context, dci, assignment);
  cells_ |= 1U << dci.cell();
}

const ModelDci* Lookalikes::ModelFor(const v1::DlDci& dci) const {
  if (dci.cell() >= kMaxCells || (cells_ >> dci.cell() & 1) == 0) return nullptr;
  const ModelDci& model = models_[dci.cell()];
  return model.IsLike(dci) ? &model : nullptr;
}

}  // namespace harq
