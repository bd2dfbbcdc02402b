#include "core/codebook/type2.h"

#include "core/codebook/sps.h"

namespace harq {
namespace {

// Reads the DCIs of one sub-codebook in order. The pseudo-code's j and V_temp are kept as one
// number, the count of fields so far: a DAI is that count less one, modulo its range.
class SubCodebookWalk {
 public:
  SubCodebookWalk(const Schedule& schedule, int sub_codebook, Codebook& codebook)
      : codebook_(codebook),
        joint_dai_(schedule.options.Has(Variant::kJointDaiOnPusch)),
        spatial_(schedule.context.BundlesSpatially(codebook.channel())),
        width_(sub_codebook == 0 ? schedule.context.WidthsOn(codebook.channel()).first
                                 : schedule.context.WidthsOn(codebook.channel()).second),
        place_{.clause = "TS 38.213 9.1.3.1", .sub_codebook = static_cast<uint8_t>(sub_codebook)} {}

  // `other_feedback` says that the sub-codebook also holds SPS bits.
  void Run(Assignments dcis, const View& view, Dai ul_dai, bool other_feedback) {
    const Assignment* last = nullptr;
    Dai total = kNoDai;  // of the last occasion
    int detected = 0;
    const auto close_occasion = [&] {
      if (joint_dai_ && ul_dai != kNoDai && total != kNoDai) FillTo(CountAt(total));
      total = kNoDai;
    };
    unheard_ = dcis.first(0);
    for (size_t i = 0; i < dcis.size(); ++i) {
      const Assignment& dci = *dcis[i];
      if (dci.lost_to_bwp_switch || !view.Detects(dci)) {
        unheard_ = {unheard_.data(), unheard_.size() + 1};
        continue;
      }
      if (last != nullptr && last->pdcch.start != dci.pdcch.start) close_occasion();
      if (dci.total_dai != kNoDai) total = dci.total_dai;
      FillTo(PositionOf(dci));
      codebook_.Append(dci, ShapeOf(dci), place_);
      ++count_;
      ++detected;
      unheard_ = {dcis.data() + i + 1, 0};
      last = &dci;
    }

    if (last != nullptr) {
      const int range = 1 << last->counter_dai_bits;
      const int announced = (total != kNoDai ? total : last->counter_dai) + 1;
      codebook_.power_control_bits += ((announced - detected) & (range - 1)) * width_;
    }
    if (ul_dai != kNoDai) {
      // TS 38.213 9.1.3.2: with nothing received, the value 4 stands for no DCI at all.
      if (last == nullptr && ul_dai == 3 && !other_feedback) return;
      close_occasion();
      total = ul_dai;
      place_.clause = "TS 38.213 9.1.3.2";
    }
    if (total != kNoDai) FillTo(CountAt(total));
  }

 private:
  // The smallest count, of one or more, that a total or UL DAI can stand for.
  int CountAt(Dai total) const {
    return count_ == 0 ? total + 1 : count_ + ((total + 1 - count_) & 3);
  }

  // The next position that the DCI's counter fits.
  int PositionOf(const Assignment& dci) const {
    return count_ + ((dci.counter_dai - count_) & ((1 << dci.counter_dai_bits) - 1));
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
      shape.bits_per_block = static_cast<uint8_t>(cell.max_cbgs);
    }
    if (dci.sub_codebook == 1)
      shape.blocks = static_cast<uint8_t>(spatial_ ? 1 : cell.max_codewords);
    return shape;
  }

  // NACKs the fields up to `position`.
  void FillTo(int position) {
    if (position == count_) return;
    while (codebook_.with_sources() && !unheard_.empty() && PositionOf(*unheard_[0]) < position) {
      const Assignment& dci = *unheard_[0];
      AppendUnusedUpTo(PositionOf(dci));
      codebook_.Append(dci, ShapeOf(dci), place_,
                       dci.lost_to_bwp_switch ? Reason::kBwpSwitched : Reason::kDciMissed);
      ++count_;
      unheard_.remove_prefix(1);
    }
    AppendUnusedUpTo(position);
  }

  void AppendUnusedUpTo(int position) {
    codebook_.AppendUnused((position - count_) * width_, place_);
    count_ = position;
  }

  Codebook& codebook_;
  bool joint_dai_;
  bool spatial_;
  int width_;
  Place place_;
  int count_ = 0;
  // The DCIs passed over since the last field. They change no bit, and only say whose a NACK is.
  Assignments unheard_;
};

}  // namespace

void AppendType2(const Schedule& schedule, const FeedbackSlot& slot, const View& view,
                 Codebook& codebook) {
  const Context& context = schedule.context;
  const Grant* grant = codebook.grant();
  const std::array<Dai, 2> ul_dai = grant == nullptr ? std::array{kNoDai, kNoDai} : grant->dai;
  const bool has_sps = std::any_of(slot.sps.begin(), slot.sps.end(),
                                   [&](const Assignment* sps) { return view.Answers(*sps); });
  SubCodebookWalk(schedule, 0, codebook).Run(slot.dcis[0], view, ul_dai[0], has_sps);
  if (has_sps) AppendSpsBits(slot.sps, view, "TS 38.213 9.1.3.1", nullptr, codebook);
  if (context.WidthsOn(codebook.channel()).second > 0) {
    SubCodebookWalk(schedule, 1, codebook).Run(slot.dcis[1], view, ul_dai[1], false);
  }
}

}  // namespace harq
