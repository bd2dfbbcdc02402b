// From what a log says of a DCI to the fields of a trace.
#include "client/cli/check/ue_track.h"
#include "client/cli/table.h"

namespace harq::cli {
namespace {

constexpr int kLargestFallbackK1 = 8;  // TS 38.213 9.2.3

std::string FormatName(v1::DciFormat format) {
  return "DCI " + WithoutPrefix(v1::DciFormat_Name(format), "DCI_FORMAT_");
}

void AddMisfit(const LoggedGrant& logged, const char* rule, std::string message, Window& window) {
  window.misfits.push_back(
      {ProblemKind::kError, logged.line, logged.first_slot(), rule, std::move(message)});
}

std::optional<int64_t> SlotOffset(const LoggedGrant& logged) {
  if (!logged.dci_slot || !logged.data_slot) return std::nullopt;
  return *logged.data_slot - *logged.dci_slot;
}

// The DCI's own field decides, since it is all that the UE sees.
std::optional<int> ResolveK1(const UeConfig& config, v1::DciFormat format,
                             const LoggedGrant& logged, Window& window) {
  const Grant& grant = logged.grant;
  const std::vector<int>& values = config.tables.at(format).k1_values;
  // A list of one value needs no field, so what a log prints for it means nothing.
  if (values.size() == 1 && !grant.k1 && (grant.row || grant.start)) return values[0];
  if (!grant.timing_indicator || values.size() == 1) return grant.k1;
  const int indicator = *grant.timing_indicator;
  if (indicator >= std::ssize(values)) {
    AddMisfit(logged, "RULE_K1_NOT_CONFIGURED",
              absl::StrCat("the timing indicator is ", indicator, ", and the K1 list of ",
                           FormatName(format), " has ", Counted(std::ssize(values), "value")),
              window);
    return std::nullopt;
  }
  if (grant.k1 && *grant.k1 != values[indicator]) {
    AddMisfit(logged, "LOG_K1_DIFFERS",
              absl::StrCat("timing indicator ", indicator, " means K1 ", values[indicator],
                           ", and the PDSCH is logged with K1 ", *grant.k1),
              window);
  }
  return values[indicator];
}

template <typename Dci>
void DescribeDci(const UeConfig& config, v1::DciFormat format, const TableRow& row, int64_t slot,
                 const Grant& grant, Dci& dci) {
  dci.set_cell(config.rrc.cells(0).index());
  dci.set_slot(slot);
  dci.set_format(format);
  dci.set_tdra_row(row.index);
  dci.set_coreset0(row.coreset0);
  dci.set_harq_process(*grant.harq_process);
}

}  // namespace

void PlaceDownlink(const UeConfig& config, const LoggedGrant& logged, Window& window) {
  const Grant& grant = logged.grant;
  const v1::DciFormat format = logged.dci_slot ? grant.format : config.usual_format;
  const bool described = grant.harq_process && (grant.row || grant.start);
  const TableRow* row = described ? config.FindRow(format, grant, SlotOffset(logged)) : nullptr;
  if (described && row == nullptr && logged.dci_slot) {
    AddMisfit(logged, "LOG_ROW_NOT_CONFIGURED",
              grant.row
                  ? absl::StrCat("the table of ", FormatName(format), " has no row ", *grant.row)
                  : absl::StrCat("no row of ", FormatName(format), " has start ", *grant.start,
                                 " and length ", *grant.length),
              window);
  }
  const std::optional<int> k1 = ResolveK1(config, format, logged, window);
  const int64_t slot =
      logged.first_slot() - (row == nullptr || logged.dci_slot ? 0 : row->slot_offset);
  if (row == nullptr || !k1 || slot < 0) {
    const int reach = config.max_k0 + k1.value_or(std::max(config.max_k1, kLargestFallbackK1));
    window.incomplete.push_back({slot + k1.value_or(0), logged.first_slot() + reach + 1});
    return;
  }
  v1::DlDci& dci = *window.trace.add_dl_dcis();
  window.dl_lines.push_back(logged.line);
  DescribeDci(config, format, *row, slot, grant, dci);
  dci.set_k1(*k1);
  const bool has_dai =
      format == v1::DCI_FORMAT_1_0 || config.rrc.codebook() != v1::CODEBOOK_SEMI_STATIC;
  if (grant.dai && has_dai) dci.set_counter_dai(*grant.dai);
  if (grant.decoded) dci.add_tb1_ok(*grant.decoded);
  if (grant.two_blocks) dci.add_tb2_ok(true);
  if (window.from_ue && !grant.decoded) {  // the CRC result is not in the log
    const int64_t due = slot + row->slot_offset + *k1;
    window.incomplete.push_back({due, due + 1});
  }
}

void PlaceUplink(const UeConfig& config, const LoggedGrant& logged, Window& window) {
  const Grant& grant = logged.grant;
  if (!logged.dci_slot || !grant.harq_process || !(grant.row || grant.start)) return;
  const TableRow* row = config.FindRow(grant.format, grant, SlotOffset(logged));
  if (row == nullptr) {
    if (!grant.row) return;
    AddMisfit(logged, "LOG_ROW_NOT_CONFIGURED",
              absl::StrCat("the table of ", FormatName(grant.format), " has no row ", *grant.row),
              window);
    return;
  }
  v1::UlDci& dci = *window.trace.add_ul_dcis();
  window.ul_lines.push_back(logged.line);
  DescribeDci(config, grant.format, *row, *logged.dci_slot, grant, dci);
  if (grant.dai && grant.format != v1::DCI_FORMAT_0_0) dci.add_dai(*grant.dai);
}

}  // namespace harq::cli
