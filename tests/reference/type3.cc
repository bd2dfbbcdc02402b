#include "tests/reference/type3.h"

#include <algorithm>
#include <array>
#include <map>

namespace harq::reference {
namespace {

// What a HARQ process holds.
struct Process {
  int id = 0;  // Of its PDSCH; negative for one before the trace.
  bool reported = false;
  bool activation = false;
  std::vector<v1::BlockState> blocks;
};

// The processes of each cell that the codebook has, and its form.
struct Type3Form {
  std::map<uint32_t, std::set<int>> processes;
  bool ndi = false;
  bool cbg = false;
};

std::set<int> AllProcesses(const v1::Cell& cell) {
  std::set<int> all;
  for (int h = 0; h < Or(cell.dl_harq_processes(), 8); ++h) all.insert(h);
  return all;
}

Type3Form FormOf(const Config& config, uint32_t index) {
  const v1::OneShotFeedback& feedback = config.rrc().one_shot_feedback();
  for (const v1::EnhancedType3& entry : feedback.enhanced()) {
    if (entry.index() != index) continue;
    // The clause takes either parameter, so an entry cannot turn the general one off.
    Type3Form form = {{}, feedback.ndi() || entry.ndi(), feedback.cbg() || entry.cbg()};
    for (const v1::Type3Cell& cell : entry.cells()) {
      const std::set<int> listed(cell.harq_processes().begin(), cell.harq_processes().end());
      form.processes[cell.cell()] =
          listed.empty() ? AllProcesses(config.cell(cell.cell())) : listed;
    }
    return form;
  }
  Type3Form form = {{}, feedback.ndi(), feedback.cbg()};
  for (const auto& [c, cell] : config.cells()) form.processes[c] = AllProcesses(*cell);
  return form;
}

Process FromPdsch(const Reception& r, const Pdsch& pdsch) {
  Process process = {pdsch.id, false, r.kind == Reception::kSps && r.has_dci, {}};
  for (int t = 0; t < r.transport_blocks; ++t) {
    v1::BlockState& block = process.blocks.emplace_back();
    block.set_decoded(pdsch.decoded.at(t));
    block.set_ndi(pdsch.ndi.at(t));
    for (const bool ack : r.cbgs.at(t)) block.add_cbg_ok(ack);
  }
  return process;
}

Process StateAt(const Config& config, const Schedule& schedule, uint32_t c, int h, Span report) {
  Process process;
  for (int i = 0; i < std::ssize(schedule.initial_processes); ++i) {
    const v1::ProcessState& state = schedule.initial_processes[i];
    if (state.cell() != c || static_cast<int>(state.harq_process()) != h) continue;
    process = {-1 - i, state.reported(), false, {state.blocks().begin(), state.blocks().end()}};
  }
  std::optional<Time> latest;
  for (const Reception& r : schedule.receptions) {
    if (r.cell != c || !r.answered) continue;
    for (const Pdsch& pdsch : r.pdschs) {
      if (!pdsch.received() || pdsch.harq_process != h) continue;
      const Time end = ReceptionEnd(config, c, pdsch);
      const bool due =
          !r.pending && config.Of(r.priority).UlSpan(r.feedback_slot).begin <= report.begin;
      if (end < latest || end > report.end) continue;
      if (!due && end + ProcessingTimeOf(config, r).least > report.begin) continue;
      latest = end;
      process = FromPdsch(r, pdsch);
    }
  }
  return process;
}

// One bit, or N_CBG of them if that is not 0.
Bits BlockBits(const v1::BlockState& block, int N_CBG) {
  Bits o(std::max(N_CBG, 1), Bit(block.decoded()));
  if (N_CBG == 0 || block.cbg_ok().empty()) return o;
  // Clause 9.1.1: CBGs that all pass under a TB that fails are all NACK.
  const bool false_pass = !block.decoded() && !Contains(block.cbg_ok(), false);
  o.clear();
  for (const bool ack : block.cbg_ok()) o += Bit(ack && !false_pass);
  o.resize(N_CBG, '0');
  return o;
}

// The body of the loop over h.
Bits ProcessBits(const Config& config, const Type3Form& form, const v1::Cell& cell,
                 bool spatial_bundling, std::vector<v1::BlockState> blocks) {
  const int N_CBG = form.cbg ? config.MaxCbgs(cell) : 0;
  if (spatial_bundling && !form.ndi && config.MaxCbgs(cell) == 0) {
    return {Bit(!blocks.empty() && std::all_of(blocks.begin(), blocks.end(),
                                               [](const auto& tb) { return tb.decoded(); }))};
  }
  blocks.resize(Codewords(cell));
  Bits o;
  for (const v1::BlockState& block : blocks) {
    o += BlockBits(block, N_CBG);
    if (form.ndi) o += Bit(block.ndi());
  }
  return o;
}

}  // namespace

Codebook Type3Codebook(const Config& config, const Carrier& carrier, const Schedule& schedule,
                       uint32_t type3_index, const std::set<int>& reported) {
  const Type3Form form = FormOf(config, type3_index);
  Codebook codebook;
  for (const auto& [c, processes] : form.processes) {
    const v1::Cell& cell = config.cell(c);
    for (const int h : processes) {
      Process process = StateAt(config, schedule, c, h, config.UlSpan(carrier.slot));
      const bool disabled = Contains(cell.feedback_disabled_processes(), static_cast<uint32_t>(h));
      if (disabled && !(cell.feedback_for_sps_activation() && process.activation)) continue;
      if (!form.ndi && (process.reported || reported.contains(process.id))) process.blocks.clear();
      if (!process.blocks.empty()) codebook.reported.push_back(process.id);
      codebook.o += ProcessBits(config, form, cell, carrier.spatial_bundling, process.blocks);
    }
  }
  codebook.n_harq_ack = static_cast<int>(codebook.o.size());  // Clause 7.2.1.
  return codebook;
}

Time ReceptionEnd(const Config& config, uint32_t c, const Pdsch& pdsch) {
  return SymbolSpan(config.Downlink(c), *pdsch.valid_slots.rbegin(), pdsch.sliv).end;
}

ProcessingTime ProcessingTimeOf(const Config& config, const Reception& r) {
  // Table 5.3-1 by mu, without and with additional DM-RS.
  constexpr std::array kLeast = {8, 10, 17, 20, 0, 80, 160};
  constexpr std::array kMost = {14, 13, 20, 24, 0, 96, 192};
  constexpr int kLargestD11 = 6;
  const int pdcch_mu = config.Downlink(config.SchedulingCell(r.cell, r.format)).mu;
  ProcessingTime time;
  for (const int mu : {pdcch_mu, config.Downlink(r.cell).mu, config.Pucch().mu}) {
    const Time symbol = SlotStart(mu, 1) / 14;
    // The clause's symbol is a little shorter than a fourteenth of a slot.
    time.least = std::max(time.least, (kLeast.at(mu) - 1) * symbol);
    time.most = std::max(time.most, (kMost.at(mu) + kLargestD11) * symbol);
  }
  return time;
}

}  // namespace harq::reference
