#include "client/cli/picture/picture.h"

#include <nlohmann/json.hpp>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/cli/json.h"
#include "client/cli/output_file.h"
#include "client/cli/picture/page_text.h"
#include "core/config/compile.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

using nlohmann::json;

// Times are in slots of `clock`, the first group's PUCCH.
json Describe(const SlotGrid& grid, Numerology clock, char unassigned) {
  const Numerology& numerology = grid.numerology();
  json formats = json::array();
  for (Slot slot = 0; slot < grid.period_slots(); ++slot) {
    std::string format(numerology.symbols_per_slot(), unassigned);
    for (size_t symbol = 0; symbol < format.size(); ++symbol) {
      if ((grid.DownlinkSymbols(slot) >> symbol & 1) != 0) format[symbol] = 'D';
      if ((grid.UplinkSymbols(slot) >> symbol & 1) != 0) format[symbol] = 'U';
    }
    formats.push_back(format);
  }
  return {{"scs_khz", numerology.scs_khz()},
          {"symbols", numerology.symbols_per_slot()},
          {"slot_length", static_cast<double>(clock.scs_khz()) / numerology.scs_khz()},
          {"origin", static_cast<double>(numerology.origin) / clock.ticks_per_slot()},
          {"formats", formats}};
}

void DescribeGroup(const Context& group, Numerology clock, json& section) {
  section["groups"].push_back(
      {{"pucch", Describe(group.pucch(), clock, 'U')},
       {"subslots", {group.codebooks[0].subslots, group.codebooks[1].subslots}}});
  for (const Cell& cell : group.cells) {
    const CellSet* set = group.SetOf(cell);
    section["cells"].push_back(
        {{"index", cell.index},
         {"secondary_group", group.is_secondary},
         {"scheduling_cell", group.cells[cell.scheduling_position].index},
         {"set_scheduling_cell",
          set == nullptr ? cell.index : group.cells[set->scheduling_position].index},
         {"downlink", Describe(cell.downlink(), clock, cell.tdd ? 'F' : 'D')},
         {"uplink", Describe(cell.uplink(), clock, cell.tdd ? 'F' : 'U')}});
  }
}

}  // namespace

absl::Status Picture::Add(const std::string& title, const v1::EvaluateRequest& request,
                          const v1::EvaluateResponse& response,
                          const std::map<std::string, std::string>& origins) {
  Context context;
  HARQ_RETURN_IF_ERROR(CompileContext(request.rrc(), context));
  json section = {{"title", title}, {"origins", origins}};
  const Numerology& clock = context.pucch().numerology();
  DescribeGroup(context, clock, section);
  if (context.secondary != nullptr) DescribeGroup(*context.secondary, clock, section);
  std::string text = section.dump(-1, ' ', false, json::error_handler_t::replace);
  text.pop_back();
  absl::StrAppend(&text, ",\"trace\":", ToJson(request.trace()), ",\"response\":", ToJson(response),
                  "}");
  // With no "<" in it, no text of the user's can end the script element that holds the data.
  sections_.push_back(absl::StrReplaceAll(text, {{"<", "\\u003c"}}));
  return absl::OkStatus();
}

absl::Status Picture::Write(const std::string& path) const {
  const std::string data = absl::StrCat("[", absl::StrJoin(sections_, ","), "]");
  return WriteOutput(path, absl::StrReplaceAll(std::string(PageText()), {{"@DATA@", data}}));
}

}  // namespace harq::cli
