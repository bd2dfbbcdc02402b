#include "core/schedule/model_dcis.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/config/read_bwp.h"
#include "core/schedule/read_downlink.h"
#include "core/schedule/read_outcomes.h"
#include "core/schedule/read_requests.h"

namespace harq {
namespace {

// Whether it sets no field beyond its cell, its format and those that Adapt reads.
bool IsPlainData(const v1::DlDci& dci) {
  const uint32_t numbers = dci.purpose() | dci.priority() | dci.coreset_pool() |
                           dci.enhanced_type3_index() | dci.retransmission_offset();
  const uint32_t lists = dci.sps_indexes_size() | dci.co_scheduled_size();
  return (numbers | lists) == 0 && !dci.one_shot_request() && !dci.coreset0() &&
         !dci.has_bwp_id() && !dci.has_fields() && UnknownFieldsOf(dci).empty();
}

// One without repetitions if there is any, and of those the shortest.
uint32_t PlainestRow(Table rows) {
  return std::min_element(rows.begin(), rows.end(),
                          [](const Row& a, const Row& b) {
                            return std::pair(a.repetition_number, a.count) <
                                   std::pair(b.repetition_number, b.count);
                          }) -
         rows.begin();
}

// Whether the fields that Adapt reads decide nothing but what Adapt sets.
bool CanBeModel(const Context& context, const Assignment& dci) {
  return context.codebooks[0].subslots == 1 && dci.has_aligned_pdcch() &&
         dci.cell->feedback_disabled == 0 && dci.row.repetition_number == 0;
}

bool AdaptDai(const v1::DlDci& dci, Assignment& copy) {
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

[[gnu::noinline, gnu::flatten]] bool RereadOutcomes(const v1::DlDci& dci, Assignment& copy) {
  copy.blocks_received = copy.blocks_acked = 0;
  return ReadOutcomes(FieldPath(""), dci, copy).ok();
}

[[gnu::noinline, gnu::flatten]] bool RereadReportFields(const v1::DlDci& dci,
                                                        const Context& context, Assignment& copy) {
  copy.group = {};
  return ReadReportFields(FieldPath(""), dci, context, copy).ok();
}

// For a copy whose PDSCHs are resolved.
bool AdaptBlocks(const v1::DlDci& dci, int pdschs, Assignment& copy) {
  const uint32_t beyond_one_crc = dci.tb2_ok_size() | dci.tb1_cbg_ok_size() |
                                  dci.tb2_cbg_ok_size() | dci.cbgs_sent() | dci.tb1_ndi_size() |
                                  dci.tb2_ndi_size();
  if (beyond_one_crc != 0 || copy.cbg_based) return RereadOutcomes(dci, copy);
  if (!dci.tb1_ok().empty() && dci.tb1_ok_size() != pdschs) return false;
  const PdschMask decoded = dci.tb1_ok().empty() ? (1 << pdschs) - 1 : MaskOf(dci.tb1_ok());
  const PdschMask valid = copy.valid();
  copy.blocks[0].decoded = decoded;
  copy.blocks_received = valid != 0 ? 1 : 0;
  copy.blocks_acked = valid != 0 && (decoded & valid) == valid ? 1 : 0;
  return true;
}

}  // namespace

ModelDci::ModelDci(const Context& context, const Assignment& assignment)
    : assignment_(assignment),
      context_(context),
      grid_(assignment.grid()),
      rows_(assignment.bwp->TableFor(assignment.format, /*coreset0=*/false)),
      k1_values_(assignment.pucch_bwp->K1Values(assignment.format, /*priority=*/0)),
      pucch_(context.pucch().numerology()),
      k_offset_(context.KOffsetIn(pucch_)),
      ticks_per_slot_(grid_.numerology().ticks_per_slot()),
      ticks_per_symbol_(grid_.numerology().ticks_per_symbol()) {}

bool ModelDci::AdaptPdcch(const v1::DlDci& dci, Assignment& copy) const {
  const Slot slot = dci.slot();
  const int64_t symbol = dci.symbol();
  const int64_t duration = std::max(dci.pdcch_symbols(), 1U);
  const Tick end_in_slot = (symbol + duration) * ticks_per_symbol_;
  if (duration > 3 || end_in_slot > ticks_per_slot_ || dci.harq_process() > 31) return false;
  const Tick slot_start = grid_.numerology().origin + slot * ticks_per_slot_;
  copy.pdcch = {slot_start + symbol * ticks_per_symbol_, slot_start + end_in_slot};
  copy.pdcch_slot = slot;
  copy.pdcch_symbols = {static_cast<uint8_t>(symbol), static_cast<uint8_t>(duration)};
  copy.harq_process = static_cast<uint8_t>(dci.harq_process());
  copy.missed = dci.missed();
  return true;
}

// Where the table has such a row, the model has one too.
bool ModelDci::AdaptOnePdsch(const v1::DlDci& dci, const Row& row, Assignment& copy) const {
  const Slot slot = copy.pdcch_slot + row.first().slot_offset;
  copy.row.first = row.first();
  copy.first_slot = slot;
  const int repetitions = assignment_.repetitions;
  unsigned usable = grid_.MeetsUplink(slot, row.first().symbols) ? 0 : 1;
  for (int i = 1; i < repetitions; ++i)
    usable |= (grid_.MeetsUplink(slot + i, row.first().symbols) ? 0U : 1U) << i;
  copy.usable = static_cast<uint16_t>(usable);
  return AdaptBlocks(dci, 1, copy) && AdaptReport(dci, slot + repetitions - 1, copy);
}

bool ModelDci::AdaptSeveralPdschs(const v1::DlDci& dci, const Row& row, Assignment& copy) const {
  const Slot pdcch_slot = copy.pdcch_slot;
  unsigned usable = 0;
  for (int i = 0; i < row.count; ++i) {
    const Allocation& pdsch = row.allocations[i];
    usable |= (grid_.MeetsUplink(pdcch_slot + pdsch.slot_offset, pdsch.symbols) ? 0U : 1U) << i;
  }
  copy.row = EventRow(row);
  copy.first_slot = pdcch_slot + row.first().slot_offset;
  copy.count = copy.table_slivs = row.count;
  copy.repetitions = 1;
  copy.usable = static_cast<uint16_t>(usable);
  copy.bundled = copy.all();
  copy.sub_codebook = SubCodebookOf(context_, copy);
  return AdaptBlocks(dci, row.count, copy) &&
         AdaptReport(dci, pdcch_slot + row.last().slot_offset, copy);
}

bool ModelDci::AdaptReport(const v1::DlDci& dci, Slot last_slot, Assignment& copy) const {
  int k1 = dci.has_k1() ? dci.k1() : kInapplicableK1;
  if (dci.has_timing_indicator() && dci.timing_indicator() < k1_values_.size())
    k1 = int{k1_values_[dci.timing_indicator()]};
  if (k1 < 0 || k1 > 127) return false;
  copy.k1 = k1;
  copy.k1_origin = k_offset_ + LastOverlappingSlot(last_slot, grid_.numerology(), pucch_);
  copy.report.slot = copy.k1_origin + k1;
  return static_cast<uint64_t>(last_slot | copy.report.slot) <=
             std::numeric_limits<uint32_t>::max() &&
         (!(HasPucchFields(dci) || dci.has_group()) || RereadReportFields(dci, context_, copy));
}

bool ModelDci::Adapt(const v1::DlDci& dci, Assignment& copy) const {
  if (dci.tdra_row() >= rows_.size() || !AdaptPdcch(dci, copy) || !AdaptDai(dci, copy))
    return false;
  const Row& row = rows_[dci.tdra_row()];
  if (row.repetition_number != 0) return false;
  return row.count == 1 ? AdaptOnePdsch(dci, row, copy) : AdaptSeveralPdschs(dci, row, copy);
}

ModelDcis::ModelDcis(const Context& context) {
  Schedule scratch(context, {});
  v1::DlDci dci;
  dci.set_k1(0);
  models_.reserve(2 * context.cells.size());
  for (const Cell& cell : context.cells) {
    dci.set_cell(cell.index);
    for (const DciFormat format : {DciFormat::k1_0, DciFormat::k1_1, DciFormat::k1_2}) {
      if (!cell.first_active_bwp().Monitors(format)) continue;
      dci.set_format(ToProto(format));
      dci.set_tdra_row(PlainestRow(cell.first_active_bwp().TableFor(format, /*coreset0=*/false)));
      Assignment read;
      if (!ReadDlDci(FieldPath(""), dci, scratch, read).ok() || !CanBeModel(context, read))
        continue;
      models_.emplace_back(context, read);
      places_[cell.index][dci.format()] = static_cast<uint8_t>(models_.size());
    }
    places_[cell.index][v1::DCI_FORMAT_UNSPECIFIED] = places_[cell.index][v1::DCI_FORMAT_1_1];
  }
}

const ModelDci* ModelDcis::Find(const v1::DlDci& dci) const {
  const auto format = static_cast<uint32_t>(dci.format());
  if (dci.cell() >= kMaxCells || format >= v1::DciFormat_ARRAYSIZE) return nullptr;
  const int place = places_[dci.cell()][format];
  return place != 0 && IsPlainData(dci) ? &models_[place - 1] : nullptr;
}

}  // namespace harq
