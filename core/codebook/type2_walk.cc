#include "core/codebook/type2_walk.h"

#include "core/schedule/bwp_loss.h"

namespace harq {
namespace {

// The counter has one or two bits.
int CounterMask(const Assignment& dci) { return dci.counter_dai_bits | 1; }

// Writes any field, and says where each bit comes from.
class FieldWriter {
 public:
  FieldWriter(const Schedule& schedule, const FeedbackSlot& slot, const SubCodebook& sub,
              const View& view, int width, Codebook& codebook)
      : schedule_(schedule),
        slot_(slot),
        view_(view),
        codebook_(codebook),
        spatial_(schedule.context.BundlesSpatially(codebook.channel())),
        width_(width),
        place_{.clause = sub.pdsch_group < 0 ? "TS 38.213 9.1.3.1" : "TS 38.213 9.1.3.3",
               .sub_codebook = sub.index,
               .pdsch_group = sub.pdsch_group} {}

  bool Reads(const Assignment& dci) const {
    return !IsLost(dci) && (place_.pdsch_group < 0 ? view_.Detects(dci) : view_.Hears(dci));
  }

  // It changes no bit, and only says whose a NACK is.
  void PassOver(const Assignment* const* dci) {
    unheard_ = {unheard_.empty() ? dci : unheard_.data(), unheard_.size() + 1};
  }

  void Put(const Assignment& dci, int position) {
    FillTo(position);
    AppendField(dci, std::nullopt);
    unheard_ = {};
  }

  // NACKs the fields up to `position`.
  void FillTo(int position) {
    while (codebook_.with_sources() && !unheard_.empty()) {
      const Assignment& dci = *unheard_[0];
      const int own = count_ + ((dci.counter_dai - count_) & CounterMask(dci));
      if (own >= position) break;
      AppendUnusedUpTo(own);
      AppendField(dci, IsLost(dci) ? Reason::kBwpSwitched : Reason::kDciMissed);
      unheard_.remove_prefix(1);
    }
    AppendUnusedUpTo(position);
  }

  void Finish(int count, bool by_ul_dai) {
    if (by_ul_dai && place_.pdsch_group < 0) place_.clause = "TS 38.213 9.1.3.2";
    FillTo(count);
  }

 private:
  bool IsLost(const Assignment& dci) const {
    return dci.report.slot == slot_.slot ? dci.lost_to_bwp_switch
                                         : IsLostToBwpSwitch(schedule_, dci, slot_);
  }

  FieldShape ShapeOf(const Assignment& dci) const {
    FieldShape shape{.blocks = static_cast<uint8_t>(width_),
                     .width = static_cast<uint8_t>(width_),
                     .spatial = spatial_};
    const Cell& cell = *dci.cell;
    if (dci.count > 1 && cell.bundling_groups > 0) {
      shape.unit = FieldShape::Unit::kGroup;
      shape.bits_per_block = static_cast<uint8_t>(cell.bundling_groups);
    } else if (dci.count > 1) {
      shape.unit = FieldShape::Unit::kPdsch;
      shape.bits_per_block = dci.count;
    } else if (dci.cbg_based) {
      shape.unit = FieldShape::Unit::kCbg;
      shape.bits_per_block = cell.max_cbgs[dci.priority];
    }
    if (place_.sub_codebook == 1)
      shape.blocks = static_cast<uint8_t>(spatial_ ? 1 : cell.max_codewords);
    return shape;
  }

  // The cells of a DCI 1_3 follow each other in one field, and the last has the padding.
  void AppendField(const Assignment& dci, std::optional<Reason> nack) {
    const int end = codebook_.size() + width_;
    for (const Assignment& it : dci.cells()) {
      FieldShape shape = ShapeOf(it);
      shape.width = static_cast<uint8_t>(it.behind_leader == dci.followers ? end - codebook_.size()
                                                                           : shape.blocks);
      codebook_.Append(it, shape, place_,
                       !nack && it.nacked_by_bwp_switch ? Reason::kBwpSwitched : nack);
    }
    ++count_;
  }

  void AppendUnusedUpTo(int position) {
    if (position > count_) codebook_.AppendUnused((position - count_) * width_, place_);
    count_ = position;
  }

  const Schedule& schedule_;
  const FeedbackSlot& slot_;
  const View& view_;
  Codebook& codebook_;
  bool spatial_;
  int width_;
  Place place_;
  int count_ = 0;
  Assignments unheard_;  // since the last field
};

// Writes the bare bits of a first sub-codebook, a machine word at a time.
template <bool kSpatial>
class WordWriter {
 public:
  WordWriter(Side side, int width, Codebook& codebook)
      : codebook_(codebook), side_bit_(1U << static_cast<int>(side)), width_(width) {}

  bool Reads(const Assignment& dci) const { return (dci.counted_by & side_bit_) != 0; }
  void PassOver(const Assignment* const* /*dci*/) {}
  void FillTo(int /*position*/) {}

  void Put(const Assignment& dci, int position) {
    if (position * width_ - written_ > 62) [[unlikely]]
      Flush(position);
    word_ |= uint64_t{WholeField(dci, kSpatial)} << (position * width_ - written_);
    received_ += WholeFieldReceived(dci, kSpatial);
  }

  void Finish(int count, bool /*by_ul_dai*/) { Flush(count); }

 private:
  void Flush(int position) {
    codebook_.AppendWord(word_, position * width_ - written_, received_);
    written_ = position * width_;
    word_ = received_ = 0;
  }

  Codebook& codebook_;
  unsigned side_bit_;
  int width_;
  int written_ = 0;
  int received_ = 0;
  uint64_t word_ = 0;
};

// The smallest count, of one or more and no less than `count`, that a total DAI can stand for.
int CountAt(int count, int total) {
  return count == 0 ? total + 1 : count + ((total + 1 - count) & 3);
}

// The pseudo-code's j and V_temp are kept as one number, the count of fields so far: a DAI is that
// count less one, modulo its range.
template <typename Writer>
void WalkSubCodebook(const SubCodebook& sub, int width, bool joint_dai, Writer writer,
                     Codebook& codebook) {
  const Assignment* last = nullptr;
  Tick occasion = 0;
  Dai total = kNoDai;  // of that occasion
  int count = 0;
  int detected = 0;
  const auto close_occasion = [&] {
    if (joint_dai && total != kNoDai) [[unlikely]]
      writer.FillTo(count = CountAt(count, total));
    total = kNoDai;
  };
  for (const Assignment* const& dci : sub.dcis) {
    if (!writer.Reads(*dci)) {
      writer.PassOver(&dci);
      continue;
    }
    if (dci->pdcch.start != occasion) close_occasion();
    occasion = dci->pdcch.start;
    total = dci->total_dai != kNoDai ? dci->total_dai : total;
    count += (dci->counter_dai - count) & CounterMask(*dci);
    writer.Put(*dci, count++);
    ++detected;
    last = dci;
  }

  const ClosingDai& closing = sub.closing;
  if (sub.other_total != kNoDai) {
    codebook.power_control_bits += ((sub.other_total + 1 - detected) & 3) * width;
  } else if (last != nullptr) {
    const int announced = (total != kNoDai ? total : last->counter_dai) + 1;
    codebook.power_control_bits += ((announced - detected) & CounterMask(*last)) * width;
  }
  if (closing.value != kNoDai) {
    if (closing.from_uplink && sub.pdsch_group >= 0)
      codebook.ul_dai_due[sub.pdsch_group * 2 + sub.index] = static_cast<Dai>((count + 3) % 4);
    if (last == nullptr && closing.value == 3 && closing.four_means_none) return;
    close_occasion();
    total = closing.value;
  }
  writer.Finish(total == kNoDai ? count : CountAt(count, total), closing.from_uplink);
}

// Apart from its caller, whose other paths then keep their state in registers.
[[gnu::noinline, gnu::flatten]] void WalkFields(const Schedule& schedule, const FeedbackSlot& slot,
                                                const SubCodebook& sub, const View& view, int width,
                                                bool joint_dai, Codebook& codebook) {
  WalkSubCodebook(sub, width, joint_dai, FieldWriter(schedule, slot, sub, view, width, codebook),
                  codebook);
}

}  // namespace

[[gnu::flatten]] void AppendSubCodebook(const Schedule& schedule, const FeedbackSlot& slot,
                                        const SubCodebook& sub, const View& view,
                                        Codebook& codebook) {
  const Type2Widths widths = schedule.context.codebooks[slot.priority].WidthsOn(codebook.channel());
  const int width = sub.index == 0 ? widths.first : widths.second;
  const bool joint_dai = sub.closing.from_uplink && schedule.options.Has(Variant::kJointDaiOnPusch);
  if (codebook.with_sources() || view.supposed() || sub.index == 1 || sub.pdsch_group >= 0 ||
      joint_dai) {
    WalkFields(schedule, slot, sub, view, width, joint_dai, codebook);
  } else if (schedule.context.BundlesSpatially(codebook.channel())) {
    WalkSubCodebook(sub, width, false, WordWriter<true>(view.side(), width, codebook), codebook);
  } else {
    WalkSubCodebook(sub, width, false, WordWriter<false>(view.side(), width, codebook), codebook);
  }
}

}  // namespace harq
