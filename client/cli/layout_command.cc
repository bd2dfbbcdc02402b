#include "client/cli/layout_command.h"

#include <algorithm>
#include <iostream>

#include "absl/strings/str_join.h"
#include "client/cli/json.h"
#include "client/cli/print_evaluation.h"
#include "client/cli/scenario_file.h"
#include "client/cli/table.h"

namespace harq::cli {
namespace {

// "1_1/2.1[4-9]" is PDSCH 1 of row 2 in the table of DCI 1_1, on symbols 4 to 9.
void AppendRow(std::string* text, const v1::Type1Row& row) {
  absl::StrAppend(
      text,
      row.coreset0() ? "common" : WithoutPrefix(v1::DciFormat_Name(row.format()), "DCI_FORMAT_"),
      "/", row.tdra_row(), row.pdsch() > 0 ? absl::StrCat(".", row.pdsch()) : "", "[", row.start(),
      "-", row.start() + row.length() - 1, "]");
}

void PrintOccasions(const v1::GetType1LayoutResponse& layout) {
  Table table;
  table.AddRow("bits", "pool", "cell", "slot", "rows");
  const bool pools = std::any_of(layout.occasions().begin(), layout.occasions().end(),
                                 [](const auto& it) { return it.coreset_pool() != 0; });
  for (const v1::Type1Occasion& occasion : layout.occasions()) {
    const uint32_t last_bit = occasion.first_bit() + occasion.bit_count() - 1;
    table.AddRow(absl::StrCat(occasion.first_bit(),
                              occasion.bit_count() > 1 ? absl::StrCat("-", last_bit) : ""),
                 pools ? absl::StrCat(occasion.coreset_pool()) : "", occasion.cell(),
                 occasion.slot(), absl::StrJoin(occasion.rows(), " ", AppendRow));
  }
  table.Print(std::cout);
}

const char* WordsFor(v1::PruneReason reason) {
  if (reason == v1::PRUNE_REASON_NO_PDCCH_OCCASION) return "no PDCCH occasion";
  if (reason == v1::PRUNE_REASON_OTHER_SUBSLOT) return "ends in another sub-slot";
  return reason == v1::PRUNE_REASON_UPLINK_SYMBOLS ? "on uplink symbols" : "before a BWP change";
}

void PrintPruned(const v1::GetType1LayoutResponse& layout) {
  const auto& pruned = layout.pruned_rows();
  if (pruned.empty()) return;
  Table table;
  table.AddRow("cell", "slot", "why", "rows");
  for (auto first = pruned.begin(); first != pruned.end();) {
    const auto end = std::find_if(first, pruned.end(), [&](const v1::PrunedRow& it) {
      return it.cell() != first->cell() || it.slot() != first->slot() ||
             it.reason() != first->reason();
    });
    const auto append = [](std::string* text, const v1::PrunedRow& it) {
      AppendRow(text, it.row());
    };
    table.AddRow(first->cell(), first->slot(), WordsFor(first->reason()),
                 absl::StrJoin(first, end, " ", append));
    first = end;
  }
  std::cout << "\nPruned\n";
  table.Print(std::cout);
}

void PrintLayout(const v1::GetType1LayoutRequest& request,
                 const v1::GetType1LayoutResponse& layout) {
  v1::Report place;
  place.set_slot(request.slot());
  if (request.subslot() != 0) place.set_subslot(request.subslot());
  place.set_priority(request.priority());
  place.set_secondary_group(request.secondary_group());
  std::cout << "Type-1 codebook of slot " << PlaceOfReport(place) << ": "
            << Counted(layout.size(), "bit") << " (rows as table/row.PDSCH[symbols])\n";
  PrintOccasions(layout);
  PrintPruned(layout);
  std::cout << "\nSize in each uplink slot of the period of "
            << Counted(layout.period_slots(), "slot") << '\n';
  Table sizes;
  sizes.AddRow("slot", "bits");
  for (const v1::Type1SlotSize& size : layout.period_sizes())
    sizes.AddRow(size.slot(), size.size());
  sizes.Print(std::cout);
}

}  // namespace

ExitStatus RunLayout(const LayoutFlags& flags) {
  const std::optional<v1::EvaluateRequest> scenario = ReadScenarioOrComplain(flags.file, flags.rrc);
  if (!scenario) return ExitStatus::kBadInput;
  v1::GetType1LayoutRequest request;
  *request.mutable_rrc() = scenario->rrc();
  *request.mutable_options() = scenario->options();
  *request.mutable_bwp_switches() = scenario->trace().bwp_switches();
  request.set_channel(flags.pusch ? v1::CHANNEL_PUSCH : v1::CHANNEL_PUCCH);
  request.set_slot(flags.slot.value_or(0));
  request.set_subslot(flags.subslot);
  request.set_priority(flags.priority);
  request.set_secondary_group(flags.secondary_group);

  const std::unique_ptr<Backend> backend = Backend::Open(flags.connection);
  v1::GetType1LayoutResponse layout;
  absl::Status status = backend->Call(request, layout);
  if (status.ok() && !flags.slot && !layout.period_sizes().empty()) {
    request.set_slot(layout.period_sizes().rbegin()->slot());
    status = backend->Call(request, layout);
  }
  if (!status.ok()) return Fail(status, flags.file);
  if (flags.json) {
    std::cout << ToJson(layout) << '\n';
  } else {
    PrintLayout(request, layout);
  }
  return ExitStatus::kFine;
}

}  // namespace harq::cli
