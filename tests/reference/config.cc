#include "tests/reference/config.h"

#include <algorithm>

#include "tests/reference/tables.h"

namespace harq::reference {
namespace {

// K_s less K0 or K2: the two terms are rounded apart.
Slot ScheduledSlot(Numerology pdcch, Slot n, Numerology scheduled) {
  return SlotAt(scheduled.mu, SlotStart(pdcch.mu, n)) +
         SlotAt(scheduled.mu, pdcch.offset - scheduled.offset);
}

}  // namespace

Config::Config(const v1::RrcContext& rrc, const v1::Trace& trace) : rrc_(&rrc) {
  for (const v1::Cell& cell : rrc.cells()) {
    cells_[cell.index()] = &cell;
    for (const v1::Bwp& bwp : cell.bwps()) {
      if (HasPool(bwp, 1)) feedback_mode_ = rrc.feedback_mode();
    }
  }

  std::multimap<Time, BwpChange> indicated;
  for (const v1::BwpSwitch& given : trace.bwp_switches()) {
    const BwpChange change = ChangeOf(given);
    indicated.emplace(change.time, change);
  }
  for (const v1::DlDci& dci : trace.dl_dcis()) {
    if (dci.has_bwp_id()) indicated.emplace(Occasion(dci), ChangeOf(dci));
  }
  for (const v1::UlDci& dci : trace.ul_dcis()) {
    if (dci.has_bwp_id()) indicated.emplace(Occasion(dci), ChangeOf(dci));
  }
  // Naming the BWP that is already active changes nothing.
  for (auto [time, change] : indicated) {
    change.downlink &= DlBwp(change.cell, time).id() != change.bwp_id;
    change.uplink &= UlBwp(change.cell, time).id() != change.bwp_id;
    if (change.downlink || change.uplink) changes_.push_back(change);
  }
}

Config Config::Of(int priority) const {
  Config copy = *this;
  copy.priority_ = priority;
  return copy;
}

v1::Codebook Config::codebook() const {
  return priority_ == 1 ? rrc_->high_priority().codebook() : rrc_->codebook();
}

int Config::MaxCbgs(const v1::Cell& cell) const {
  const bool second = priority_ == 1 && cell.has_high_priority_max_cbgs();
  return static_cast<int>(second ? cell.high_priority_max_cbgs() : cell.max_cbgs());
}

int Config::SubslotSymbols() const {
  return static_cast<int>(priority_ == 1 ? rrc_->high_priority().subslot_symbols()
                                         : rrc_->subslot_symbols());
}

int Config::UlSlotsPerSlot() const {
  return has_subslots() ? Pucch().symbols / SubslotSymbols() : 1;
}

Sliv Config::UlSymbols(Slot n) const {
  const int L = Pucch().symbols / UlSlotsPerSlot();
  return {L * static_cast<int>(Mod(n, UlSlotsPerSlot())), L};
}

Slot Config::UlSlotAt(Time time) const {
  return FloorDiv(time, SlotStart(Pucch().mu, 1) / UlSlotsPerSlot());
}

BwpChange Config::ChangeOf(const v1::BwpSwitch& change) const {
  const bool paired = cell(change.cell()).has_tdd();
  return {change.cell(),
          change.bwp_id(),
          SlotStart(Downlink(change.cell()), change.slot()),
          paired || change.link() != v1::LINK_UPLINK,
          paired || change.link() != v1::LINK_DOWNLINK,
          std::nullopt};
}

BwpChange Config::ChangeOf(const v1::DlDci& dci) const {
  const uint32_t c = dci.cell();
  const Table table = PdschTable(cell(c), Bwp(c, dci.bwp_id()), FormatOf(dci), dci.coreset0());
  const Slot first = DlSlotOf(dci, c) + table.at(dci.tdra_row()).front().K;
  return {c, dci.bwp_id(), SlotStart(Downlink(c), first), true, cell(c).has_tdd(), Occasion(dci)};
}

BwpChange Config::ChangeOf(const v1::UlDci& dci) const {
  const uint32_t c = dci.cell();
  const Table table = PuschTable(Bwp(c, dci.bwp_id()), Uplink(c), FormatOf(dci), dci.coreset0());
  const Slot first = UlSlotOf(dci) + table.at(dci.tdra_row()).front().K;
  return {c, dci.bwp_id(), SlotStart(Uplink(c), first), cell(c).has_tdd(), true, Occasion(dci)};
}

Numerology Config::Downlink(uint32_t c) const {
  const v1::Bwp& bwp = InitialBwp(c);
  const Time offset = SlotStart(Mu(cell(c).slot_offset_scs_khz()), cell(c).slot_offset());
  return {Mu(bwp.scs_khz()), bwp.extended_cp() ? 12 : 14, offset};
}

Numerology Config::Uplink(uint32_t c) const {
  const Numerology downlink = Downlink(c);
  if (c != primary() || rrc_->pucch_scs_khz() == 0) return downlink;
  const int mu = Mu(rrc_->pucch_scs_khz());
  return mu == downlink.mu ? downlink : Numerology{mu, 14};
}

const v1::Bwp& Config::Bwp(uint32_t c, uint32_t id) const {
  const auto& bwps = cell(c).bwps();
  return *std::find_if(bwps.begin(), bwps.end(), [&](const auto& bwp) { return bwp.id() == id; });
}

const v1::Bwp& Config::InitialBwp(uint32_t c) const {
  return cell(c).has_active_bwp_id() ? Bwp(c, cell(c).active_bwp_id()) : cell(c).bwps(0);
}

const v1::Bwp& Config::ActiveBwp(uint32_t c, Time time, bool BwpChange::* link) const {
  const BwpChange* latest = nullptr;
  for (const BwpChange& change : changes_) {
    if (change.cell != c || !(change.*link) || change.time > time) continue;
    if (latest == nullptr || change.time >= latest->time) latest = &change;
  }
  return latest == nullptr ? InitialBwp(c) : Bwp(c, latest->bwp_id);
}

const v1::Bwp& Config::DlBwp(uint32_t c, Time time) const {
  return ActiveBwp(c, time, &BwpChange::downlink);
}

const v1::Bwp& Config::UlBwp(uint32_t c, Time time) const {
  return ActiveBwp(c, time, &BwpChange::uplink);
}

std::vector<BwpChange> Config::ChangesUpTo(uint32_t c, Slot n) const {
  std::vector<BwpChange> changes;
  for (const BwpChange& change : changes_) {
    const bool applies =
        (change.cell == c && change.downlink) || (change.cell == primary() && change.uplink);
    if (applies && change.time <= UlSpan(n).begin) changes.push_back(change);
  }
  return changes;
}

std::vector<int> Config::K1List(v1::DciFormat format, Time time) const {
  if (format == v1::DCI_FORMAT_1_0) {
    if (Pucch().mu == 5) return {7, 8, 12, 16, 20, 24, 28, 32};
    if (Pucch().mu == 6) return {13, 16, 24, 32, 40, 48, 56, 64};
    return {1, 2, 3, 4, 5, 6, 7, 8};
  }
  if (priority_ == 1) {
    const v1::HighPriorityFeedback& high = rrc_->high_priority();
    const bool own = format == v1::DCI_FORMAT_1_2 && !high.dl_data_to_ul_ack_dci_1_2().empty();
    const auto& list = own ? high.dl_data_to_ul_ack_dci_1_2() : high.dl_data_to_ul_ack();
    return {list.begin(), list.end()};
  }
  const v1::Bwp& bwp = UlBwp(primary(), time);
  // From the most general list to the most specific one.
  const auto* list = &rrc_->dl_data_to_ul_ack();
  if (!bwp.dl_data_to_ul_ack().empty()) list = &bwp.dl_data_to_ul_ack();
  if (format == v1::DCI_FORMAT_1_2) {
    if (!rrc_->dl_data_to_ul_ack_dci_1_2().empty()) list = &rrc_->dl_data_to_ul_ack_dci_1_2();
    if (!bwp.dl_data_to_ul_ack_dci_1_2().empty()) list = &bwp.dl_data_to_ul_ack_dci_1_2();
  }
  return {list->begin(), list->end()};
}

Slot Config::LastUlSlot(uint32_t c, Slot n_D) const {
  return UlSlotAt(SlotSpan(Downlink(c), n_D).end - 1);
}

uint32_t Config::SchedulingCell(uint32_t c, v1::DciFormat format) const {
  for (const v1::CellSet& set : rrc_->cell_sets()) {
    if (format == v1::DCI_FORMAT_1_3 && Contains(set.cells(), c)) return set.scheduling_cell();
  }
  return cell(c).has_scheduling_cell() ? cell(c).scheduling_cell() : c;
}

Slot Config::DlSlotOf(const v1::DlDci& dci, uint32_t c) const {
  return ScheduledSlot(Pdcch(dci), dci.slot(), Downlink(c));
}

Slot Config::UlSlotOf(const v1::UlDci& dci) const {
  const Numerology uplink = Uplink(dci.cell());
  return ScheduledSlot(Pdcch(dci), dci.slot(), uplink) + KOffset(uplink);
}

bool HasPool(const v1::Bwp& bwp, int pool) {
  if (bwp.coreset_pools().empty()) return pool == 0;
  return Contains(bwp.coreset_pools(), static_cast<uint32_t>(pool));
}

int Codewords(const v1::Cell& cell) {
  int N_TB = 1;
  for (const v1::Bwp& bwp : cell.bwps()) N_TB = std::max(N_TB, Or(bwp.max_codewords(), 1));
  return N_TB;
}

v1::DciFormat FormatOf(const v1::DlDci& dci) {
  return dci.format() == v1::DCI_FORMAT_UNSPECIFIED ? v1::DCI_FORMAT_1_1 : dci.format();
}

v1::DciFormat FormatOf(const v1::SpsPdsch& sps) {
  return sps.format() == v1::DCI_FORMAT_UNSPECIFIED ? v1::DCI_FORMAT_1_1 : sps.format();
}

v1::DciFormat FormatOf(const v1::UlDci& dci) {
  return dci.format() == v1::DCI_FORMAT_UNSPECIFIED ? v1::DCI_FORMAT_0_1 : dci.format();
}

bool Monitors(const v1::Bwp& bwp, v1::DciFormat format) {
  const auto& formats = bwp.dci_formats();
  if (formats.empty()) return format == v1::DCI_FORMAT_1_0 || format == v1::DCI_FORMAT_1_1;
  return std::find(formats.begin(), formats.end(), format) != formats.end();
}

}  // namespace harq::reference
