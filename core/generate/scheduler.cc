#include "core/generate/scheduler.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "core/config/read_bwp.h"
#include "core/schedule/processing_time.h"
#include "core/schedule/read_downlink.h"
#include "core/schedule/read_uplink.h"

namespace harq {
namespace {

// How many random rows to try before a slot is left empty.
constexpr int kRowAttempts = 4;

// One direction of one cell.
struct LinkState {
  Slot next_slot = 0;              // the first that no transmission has taken
  std::array<Tick, 32> free_at{};  // by HARQ process
  int next_process = 0;
  Slot last_feedback_slot = 0;

  // The first process from which the event's valid items all find free ones; sets it on the event.
  bool TakeProcesses(Event& event, Tick needed_at) {
    for (int tried = 0; tried < event.harq_processes(); ++tried) {
      event.harq_process = static_cast<uint8_t>((next_process + tried) % event.harq_processes());
      bool free = std::popcount(event.valid()) <= event.harq_processes();
      for (int i = 0; i < event.count; ++i)
        free &= !event.IsValid(i) || free_at[event.ProcessOf(i)] <= needed_at;
      if (free) return true;
    }
    return false;
  }

  void Book(const Event& event, Tick busy_until) {
    for (int i = 0; i < event.count && !event.is_periodic(); ++i) {
      if (!event.IsValid(i)) continue;
      free_at[event.ProcessOf(i)] = busy_until;
      next_process = event.ProcessOf(i) + 1;
    }
    next_slot = event.LastSlotOf(event.count - 1) + 1;
  }
};

class Scheduler {
 public:
  Scheduler(const Context& context, const v1::Traffic& traffic, Random& random)
      : traffic_(traffic),
        random_(random),
        scratch_(context, {}),
        downlinks_(context.cells.size()) {
    for (const Cell& cell : context.cells) {
      for (const PeriodicConfig& sps : cell.first_active_bwp().sps) {
        std::fill_n(downlinks_[cell.position].free_at.begin() + sps.harq_process_offset,
                    sps.harq_processes, std::numeric_limits<Tick>::max());
      }
    }
  }

  void FillSlot(const Cell& cell, Slot slot) {
    const Bwp& bwp = cell.first_active_bwp();
    if (cell.deactivated || bwp.dormant || slot < 0) return;
    for (const PeriodicConfig& sps : bwp.sps) {
      if (slot % (sps.period_symbols / bwp.downlink.numerology().symbols_per_slot()) == sps.index)
        AddSps(cell, sps, slot);
    }
    const Cell& scheduling = scratch_.context.cells[cell.scheduling_position];
    const Slot pdcch_slot =
        FirstOverlappingSlot(slot, bwp.downlink.numerology(), scheduling.downlink().numerology());
    if (pdcch_slot < 0 || !CanSendDci(scheduling, pdcch_slot) || !random_.Chance(traffic_.load()))
      return;
    for (int attempt = 0; attempt < kRowAttempts && !AddDlDci(cell, pdcch_slot); ++attempt) {
    }
  }

  void FillUplink(const Cell& cell, Slot slot) {
    if (!CanSendDci(cell, slot) || !random_.Chance(traffic_.uplink_load())) return;
    for (int attempt = 0; attempt < kRowAttempts && !AddUlDci(cell, slot); ++attempt) {
    }
  }

  v1::Trace TakeTrace() { return std::move(trace_); }

 private:
  static bool CanSendDci(const Cell& cell, Slot slot) {
    return cell.first_active_bwp().MonitorsSlot(slot) &&
           (cell.downlink().UplinkSymbols(slot) & 1) == 0;
  }

  static DciFormat UsualFormat(const Bwp& bwp) {
    if (bwp.Monitors(DciFormat::k1_1)) return DciFormat::k1_1;
    return bwp.Monitors(DciFormat::k1_2) ? DciFormat::k1_2 : DciFormat::k1_0;
  }

  Slot ReportSlotOf(const Assignment& assignment, int k1) const {
    return MovedTo(scratch_.context, assignment.report, assignment.k1_origin + k1).slot;
  }

  uint32_t DrawPool(const Bwp& bwp) {
    return bwp.coreset_pools == 3 ? random_.Below(2) : bwp.coreset_pools / 2;
  }

  // The smallest K1 that is legal, keeps the feedback in order and does not follow a UL grant.
  std::optional<int> ChooseK1(const Assignment& assignment, const LinkState& link) const {
    absl::Span<const int8_t> values =
        assignment.pucch_bwp->K1Values(assignment.format, assignment.priority);
    if (values.empty()) values = FallbackK1Values(scratch_.context.pucch().numerology());
    std::optional<int> best;
    for (const int8_t k1 : values) {
      const Slot slot = ReportSlotOf(assignment, k1);
      if ((!best || k1 < *best) && slot >= link.last_feedback_slot &&
          !granted_slots_.contains(slot) && IsLegalK1(scratch_, assignment, k1)) {
        best = k1;
      }
    }
    return best;
  }

  void BookDownlink(const Assignment& assignment, int k1, LinkState& link) const {
    link.last_feedback_slot = ReportSlotOf(assignment, k1);
    link.Book(assignment,
              scratch_.context.pucch().numerology().StartOf(link.last_feedback_slot + 1));
  }

  bool AddDlDci(const Cell& cell, Slot slot) {
    const Bwp& bwp = cell.first_active_bwp();
    // One codebook cannot hold counters of two widths.
    const bool fallback = bwp.Monitors(DciFormat::k1_0) && bwp.dai_bits_dci_1_2 != 1 &&
                          random_.Chance(traffic_.fallback_rate());
    const DciFormat format = fallback ? DciFormat::k1_0 : UsualFormat(bwp);
    v1::DlDci dci;
    dci.set_cell(cell.index);
    dci.set_slot(slot);
    if (format != DciFormat::k1_1) dci.set_format(ToProto(format));
    dci.set_tdra_row(random_.Below(std::ssize(bwp.TableFor(format, false))));
    dci.set_k1(0);
    dci.set_coreset_pool(DrawPool(bwp));
    Assignment assignment;
    LinkState& link = downlinks_[cell.position];
    if (!ReadDlDci(FieldPath(""), dci, scratch_, assignment).ok() || assignment.usable == 0 ||
        assignment.first_slot < link.next_slot) {
      return false;
    }
    const std::optional<int> k1 = ChooseK1(assignment, link);
    if (!k1 || !link.TakeProcesses(assignment, assignment.ConfiguredSpan().start)) return false;
    BookDownlink(assignment, *k1, link);
    dci.set_k1(*k1);
    dci.set_harq_process(assignment.harq_process);
    *trace_.add_dl_dcis() = std::move(dci);
    return true;
  }

  void AddSps(const Cell& cell, const PeriodicConfig& config, Slot slot) {
    const DciFormat format = UsualFormat(cell.first_active_bwp());
    const Table table = cell.first_active_bwp().TableFor(format, false);
    v1::SpsPdsch pdsch;
    pdsch.set_cell(cell.index);
    pdsch.set_sps_index(config.index);
    pdsch.set_slot(slot);
    if (format != DciFormat::k1_1) pdsch.set_format(ToProto(format));
    pdsch.set_tdra_row(
        std::find_if(table.begin(), table.end(), [](const Row& it) { return it.count == 1; }) -
        table.begin());
    pdsch.set_k1(0);
    pdsch.set_coreset_pool(cell.first_active_bwp().coreset_pools == 2 ? 1 : 0);
    Assignment assignment;
    LinkState& link = downlinks_[cell.position];
    if (slot < link.next_slot || !ReadSpsPdsch(FieldPath(""), pdsch, scratch_, assignment).ok() ||
        assignment.usable == 0)
      return;
    const std::optional<int> k1 = ChooseK1(assignment, link);
    if (!k1) return;
    BookDownlink(assignment, *k1, link);
    pdsch.set_k1(*k1);
    *trace_.add_sps_pdschs() = std::move(pdsch);
  }

  bool AddUlDci(const Cell& cell, Slot slot) {
    const Bwp& bwp = cell.first_active_bwp();
    const DciFormat format =
        UsualFormat(bwp) == DciFormat::k1_0 ? DciFormat::k0_0 : DciFormat::k0_1;
    v1::UlDci dci;
    dci.set_cell(cell.index);
    dci.set_slot(slot);
    if (format == DciFormat::k0_0) dci.set_format(v1::DCI_FORMAT_0_0);
    dci.set_tdra_row(random_.Below(std::ssize(bwp.TableFor(format, false))));
    dci.set_coreset_pool(DrawPool(bwp));
    Grant grant;
    if (!ReadUlDci(FieldPath(""), dci, scratch_, grant).ok() || grant.usable == 0 ||
        grant.first_slot < uplink_.next_slot || !uplink_.TakeProcesses(grant, grant.pdcch.end)) {
      return false;
    }
    uplink_.Book(grant, grant.ConfiguredSpan().end);
    ForEachTransmission(grant, [&](const Transmission& it) { granted_slots_.insert(it.slot); });
    dci.set_harq_process(grant.harq_process);
    *trace_.add_ul_dcis() = std::move(dci);
    return true;
  }

  const v1::Traffic& traffic_;
  Random& random_;
  Schedule scratch_;  // holds no events; reading a DCI needs one
  std::vector<LinkState> downlinks_;
  LinkState uplink_;
  absl::flat_hash_set<Slot> granted_slots_;
  v1::Trace trace_;
};

}  // namespace

v1::Trace ScheduleTraffic(const Context& context, const v1::Traffic& traffic, Slot first, Slot end,
                          Random& random) {
  Scheduler scheduler(context, traffic, random);
  Numerology finest = context.pucch().numerology();
  for (const Cell& cell : context.cells)
    finest.mu = std::max(finest.mu, cell.downlink().numerology().mu);
  const Numerology& pucch = context.pucch().numerology();
  for (Tick now = pucch.StartOf(first); now < pucch.StartOf(end); now += finest.ticks_per_slot()) {
    const auto slot_starting_now = [&](const Cell& cell) -> std::optional<Slot> {
      const Numerology& numerology = cell.downlink().numerology();
      const Slot slot = numerology.SlotAt(now);
      return numerology.StartOf(slot) == now ? std::optional(slot) : std::nullopt;
    };
    for (const Cell& cell : context.cells) {
      if (const std::optional<Slot> slot = slot_starting_now(cell)) scheduler.FillSlot(cell, *slot);
    }
    if (const std::optional<Slot> slot = slot_starting_now(context.primary()))
      scheduler.FillUplink(context.primary(), *slot);
  }
  return scheduler.TakeTrace();
}

}  // namespace harq
