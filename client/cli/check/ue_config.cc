#include "client/cli/check/ue_config.h"

#include <algorithm>

#include "core/refusal.h"

namespace harq::cli {
namespace {

bool IsDownlinkFormat(v1::DciFormat format) { return format < v1::DCI_FORMAT_0_0; }

// The oracle is asked for each row and K1, so that the rules for choosing a table have one home.
std::optional<TableRow> ProbeRow(const UeConfig& config, v1::DciFormat format, int index,
                                 bool coreset0) {
  v1::Trace trace;
  const auto describe = [&](auto& dci) {
    dci.set_cell(config.rrc.cells(0).index());
    dci.set_format(format);
    dci.set_tdra_row(index);
    dci.set_coreset0(coreset0);
  };
  if (IsDownlinkFormat(format)) {
    describe(*trace.add_dl_dcis());
    trace.mutable_dl_dcis(0)->set_k1(1);
  } else {
    describe(*trace.add_ul_dcis());
  }
  v1::EvaluateResponse response;
  if (!config.oracle.Evaluate(trace, {}, response).ok()) return std::nullopt;
  const auto row = [&](const auto& it) {
    return TableRow{index, coreset0, static_cast<int>(it.slot()), static_cast<int>(it.start()),
                    static_cast<int>(it.length())};
  };
  return IsDownlinkFormat(format) ? row(response.dl_dcis(0).pdschs(0))
                                  : row(response.ul_dcis(0).puschs(0));
}

std::vector<int> ProbeK1Values(const UeConfig& config, v1::DciFormat format) {
  v1::Trace trace;
  v1::DlDci& dci = *trace.add_dl_dcis();
  dci.set_cell(config.rrc.cells(0).index());
  dci.set_format(format);
  std::vector<int> values;
  v1::EvaluateResponse response;
  for (int indicator = 0; indicator < 8; ++indicator) {
    dci.set_timing_indicator(indicator);
    if (!config.oracle.Evaluate(trace, {}, response).ok()) break;
    values.push_back(response.dl_dcis(0).k1());
  }
  return values;
}

// Each of these needs a DCI field, or a way of counting slots, that no log reader supplies.
absl::Status CheckLogSuffices(const v1::RrcContext& rrc, const v1::Bwp& bwp) {
  struct Feature {
    bool configured;
    const char* field;
    const char* what;
  };
  const auto has = [](const auto& list, int value) {
    return std::any_of(list.begin(), list.end(),
                       [&](auto it) { return static_cast<int>(it) == value; });
  };
  const bool own_k1 = !bwp.dl_data_to_ul_ack().empty();
  const bool urgent_grant =
      std::any_of(bwp.configured_grants().begin(), bwp.configured_grants().end(),
                  [](const auto& it) { return it.priority() != 0; });
  for (const Feature& feature : std::initializer_list<Feature>{
           {rrc.has_secondary_group(), "secondary_group", "two PUCCH groups"},
           {rrc.codebook() == v1::CODEBOOK_ENHANCED_DYNAMIC, "codebook", "PDSCH groups"},
           {rrc.has_one_shot_feedback(), "one_shot_feedback", "one-shot requests"},
           {rrc.codebook_retransmission(), "codebook_retransmission", "codebook retransmission"},
           {rrc.has_high_priority(), "high_priority", "two priorities"},
           {urgent_grant, "cells[0]", "a configured grant of priority 1"},
           {rrc.subslot_symbols() != 0, "subslot_symbols", "sub-slots"},
           {rrc.k_offset_ms() != 0, "k_offset_ms", "K_offset"},
           {!rrc.cells(0).feedback_disabled_processes().empty(),
            "cells[0].feedback_disabled_processes", "disabled feedback"},
           {has(bwp.coreset_pools(), 1), "cells[0]", "CORESET pool 1"},
           {has(own_k1 ? bwp.dl_data_to_ul_ack() : rrc.dl_data_to_ul_ack(), -1),
            "dl_data_to_ul_ack", "the inapplicable K1"}}) {
    if (feature.configured) {
      return NotModelled(FieldPath("rrc").Field(feature.field), "a log with ", feature.what);
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<const v1::Bwp*> OnlyActiveBwp(const v1::RrcContext& rrc) {
  const FieldPath root("rrc");
  if (rrc.cells_size() > 1) return NotModelled(root.Field("cells"), "a log of several cells");
  const v1::Cell& cell = rrc.cells(0);
  const v1::Bwp& bwp = *std::find_if(cell.bwps().begin(), cell.bwps().end(), [&](const auto& it) {
    return !cell.has_active_bwp_id() || it.id() == cell.active_bwp_id();
  });
  if (rrc.pucch_scs_khz() != 0 && rrc.pucch_scs_khz() != bwp.scs_khz()) {
    return NotModelled(root.Field("pucch_scs_khz"), "a log with two numerologies");
  }
  if (!bwp.sps().empty()) return NotModelled(root.Field("cells", 0), "a log with SPS");
  if (!bwp.multi_pdsch_rows().empty()) {
    return NotModelled(root.Field("cells", 0), "a log with multi-PDSCH scheduling");
  }
  HARQ_RETURN_IF_ERROR(CheckLogSuffices(rrc, bwp));
  return &bwp;
}

}  // namespace

v1::RrcContext WithoutPucchResources(v1::RrcContext rrc) {
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    for (v1::Bwp& bwp : *cell.mutable_bwps()) {
      bwp.clear_pucch();
      bwp.clear_high_priority_pucch();
    }
  }
  if (rrc.has_secondary_group()) {
    *rrc.mutable_secondary_group() = WithoutPucchResources(rrc.secondary_group());
  }
  return rrc;
}

absl::StatusOr<std::shared_ptr<const UeConfig>> UeConfig::Compile(const v1::RrcContext& whole) {
  const v1::RrcContext rrc = WithoutPucchResources(whole);
  HARQ_ASSIGN_OR_RETURN(Oracle oracle, Oracle::Compile(rrc));
  HARQ_ASSIGN_OR_RETURN(const v1::Bwp* bwp, OnlyActiveBwp(rrc));
  UeConfig config{rrc, std::move(oracle)};
  config.slots_per_frame = static_cast<int>(bwp->scs_khz() / 15 * 10);
  const auto& monitored = bwp->dci_formats();
  if (!monitored.empty() &&
      std::count(monitored.begin(), monitored.end(), v1::DCI_FORMAT_1_1) == 0) {
    config.usual_format = v1::DCI_FORMAT_1_0;
  }
  for (const v1::DciFormat format : {v1::DCI_FORMAT_1_0, v1::DCI_FORMAT_1_1, v1::DCI_FORMAT_1_2,
                                     v1::DCI_FORMAT_0_0, v1::DCI_FORMAT_0_1, v1::DCI_FORMAT_0_2}) {
    FormatTables& tables = config.tables[format];
    for (const bool coreset0 : {false, true}) {
      for (int index = 0; const auto row = ProbeRow(config, format, index, coreset0); ++index) {
        tables.rows.push_back(*row);
        if (IsDownlinkFormat(format)) config.max_k0 = std::max(config.max_k0, row->slot_offset);
      }
    }
    if (!IsDownlinkFormat(format)) continue;
    tables.k1_values = ProbeK1Values(config, format);
    if (format == v1::DCI_FORMAT_1_0) continue;
    for (const int k1 : tables.k1_values) config.max_k1 = std::max(config.max_k1, k1);
  }
  return std::make_shared<const UeConfig>(std::move(config));
}

const TableRow* UeConfig::FindRow(v1::DciFormat format, const Grant& grant,
                                  std::optional<int64_t> slot_offset) const {
  const TableRow* by_index = nullptr;
  for (const TableRow& row : tables.at(format).rows) {
    if (grant.row && *grant.row != row.index) continue;
    if (grant.row && by_index == nullptr) by_index = &row;
    if (slot_offset && *slot_offset != row.slot_offset) continue;
    if (!grant.start || (grant.start == row.start && grant.length == row.length)) return &row;
  }
  return by_index;  // the UE goes by the DCI
}

}  // namespace harq::cli
