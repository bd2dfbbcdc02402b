// The RRC context with its defaults applied, and which BWP is active when (TS 38.213 12).
#ifndef TESTS_REFERENCE_CONFIG_H_
#define TESTS_REFERENCE_CONFIG_H_

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "harq/v1/rrc.pb.h"
#include "harq/v1/trace.pb.h"
#include "tests/reference/slot_format.h"

namespace harq::reference {

struct BwpChange {
  uint32_t cell = 0;
  uint32_t bwp_id = 0;
  Time time = 0;  // The start of the first slot on the new BWP.
  bool downlink = false;
  bool uplink = false;
  std::optional<Time> trigger;  // The monitoring occasion of the DCI that indicated it.
};

// As in clause 9, a "UL slot" is a sub-slot where the codebook has them, counted on from slot 0.
class Config {
 public:
  // Takes the BWP changes from `trace`. `rrc` must outlive the object.
  Config(const v1::RrcContext& rrc, const v1::Trace& trace);

  // The context as the codebook of a priority index has it. A new Config is that of index 0.
  Config Of(int priority) const;
  int priority() const { return priority_; }

  const v1::RrcContext& rrc() const { return *rrc_; }
  bool type1() const { return codebook() == v1::CODEBOOK_SEMI_STATIC; }
  bool has_groups() const { return codebook() == v1::CODEBOOK_ENHANCED_DYNAMIC; }
  bool joint() const { return feedback_mode_ == v1::FEEDBACK_MODE_JOINT; }
  bool separate() const { return feedback_mode_ == v1::FEEDBACK_MODE_SEPARATE; }
  int MaxCbgs(const v1::Cell& cell) const;
  // By ServCellIndex.
  const std::map<uint32_t, const v1::Cell*>& cells() const { return cells_; }
  const v1::Cell& cell(uint32_t c) const { return *cells_.at(c); }
  uint32_t primary() const { return cells_.begin()->first; }
  const std::vector<BwpChange>& changes() const { return changes_; }

  Numerology Downlink(uint32_t c) const;
  Numerology Uplink(uint32_t c) const;
  Numerology Pucch() const { return Uplink(primary()); }

  bool has_subslots() const { return SubslotSymbols() != 0; }
  int UlSlotsPerSlot() const;
  Slot WholeSlot(Slot n) const { return FloorDiv(n, UlSlotsPerSlot()); }
  Sliv UlSymbols(Slot n) const;  // Within the whole slot.
  Span UlSpan(Slot n) const { return SymbolSpan(Pucch(), WholeSlot(n), UlSymbols(n)); }
  Slot UlSlotAt(Time time) const;
  // K_offset in slots of `numerology`.
  Slot KOffset(Numerology numerology) const { return Slot{rrc_->k_offset_ms()} << numerology.mu; }

  const v1::Bwp& Bwp(uint32_t c, uint32_t id) const;
  const v1::Bwp& DlBwp(uint32_t c, Time time) const;
  const v1::Bwp& UlBwp(uint32_t c, Time time) const;

  // The changes that cut cell c off from a report in slot n: of its own DL BWP or of the primary
  // cell's UL BWP, no later than that slot.
  std::vector<BwpChange> ChangesUpTo(uint32_t c, Slot n) const;

  // What the timing indicator of `format` indexes, TS 38.213 9.2.3.
  std::vector<int> K1List(v1::DciFormat format, Time time) const;

  // The last PUCCH slot that overlaps DL slot n_D of cell c: the slot that K1 counts from.
  Slot LastUlSlot(uint32_t c, Slot n_D) const;

  // The cell whose PDCCH carries a DCI for cell c.
  uint32_t SchedulingCell(uint32_t c, v1::DciFormat format) const;

  template <typename Dci>
  Numerology Pdcch(const Dci& dci) const {
    return Downlink(SchedulingCell(dci.cell(), dci.format()));
  }

  template <typename Dci>
  Time Occasion(const Dci& dci) const {
    return SymbolStart(Pdcch(dci), dci.slot(), static_cast<int>(dci.symbol()));
  }

  // The slot of cell c that K0 counts from, TS 38.214 5.1.2.1.
  Slot DlSlotOf(const v1::DlDci& dci, uint32_t c) const;

  // The slot that K2 counts from, K_offset included, TS 38.214 6.1.2.1.
  Slot UlSlotOf(const v1::UlDci& dci) const;

 private:
  v1::Codebook codebook() const;
  int SubslotSymbols() const;
  const v1::Bwp& InitialBwp(uint32_t c) const;
  const v1::Bwp& ActiveBwp(uint32_t c, Time time, bool BwpChange::* link) const;
  BwpChange ChangeOf(const v1::BwpSwitch& change) const;
  BwpChange ChangeOf(const v1::DlDci& dci) const;
  BwpChange ChangeOf(const v1::UlDci& dci) const;

  const v1::RrcContext* rrc_;
  std::map<uint32_t, const v1::Cell*> cells_;
  std::vector<BwpChange> changes_;
  v1::FeedbackMode feedback_mode_ = v1::FEEDBACK_MODE_UNSPECIFIED;
  int priority_ = 0;
};

v1::DciFormat FormatOf(const v1::DlDci& dci);
v1::DciFormat FormatOf(const v1::SpsPdsch& sps);
v1::DciFormat FormatOf(const v1::UlDci& dci);
bool Monitors(const v1::Bwp& bwp, v1::DciFormat format);

bool HasPool(const v1::Bwp& bwp, int pool);

// The most that any of the cell's BWPs has.
int Codewords(const v1::Cell& cell);

template <typename List, typename Value>
bool Contains(const List& list, const Value& value) {
  return std::find(list.begin(), list.end(), value) != list.end();
}

// For a field whose 0 stands for a default.
inline int Or(uint32_t value, int otherwise) {
  return value == 0 ? otherwise : static_cast<int>(value);
}

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_CONFIG_H_
