#include "core/codebook/type2.h"

#include "core/codebook/sps.h"

namespace harq {
namespace {

// Reads the DCIs of one sub-codebook in order. The pseudo-code's j and V_temp are kept as one
// number, the count of fields so far: a DAI is that count less one, modulo its range.
class SubCodebookWalk {
 public:
  SubCodebookWalk(const Context& context, int sub_codebook, Codebook& codebook)
      : codebook_(codebook),
        spatial_(context.BundlesSpatially(codebook.channel())),
        width_(sub_codebook == 0 ? context.WidthsOn(codebook.channel()).first
                                 : context.WidthsOn(codebook.channel()).second),
        place_{.clause = "TS 38.213 9.1.3.1", .sub_codebook = static_cast<uint8_t>(sub_codebook)} {}

  // `other_feedback` says that the sub-codebook also holds SPS bits.
  void Run(Assignments dcis, const View& view, Dai ul_dai, bool other_feedback) {
    const Assignment* last = nullptr;
    Dai total = kNoDai;  // of the last occasion
    int detected = 0;
    size_t unread = 0;
    for (size_t i = 0; i < dcis.size(); ++i) {
      const Assignment& dci = *dcis[i];
      if (dci.lost_to_bwp_switch || !view.Detects(dci)) continue;
      if (last != nullptr && last->pdcch.start != dci.pdcch.start) total = kNoDai;
      if (dci.total_dai != kNoDai) total = dci.total_dai;
      FillTo(PositionOf(dci), dcis.subspan(unread, i - unread));
      codebook_.Append(dci, ShapeOf(dci), place_);
      ++count_;
      ++detected;
      unread = i + 1;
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
      total = ul_dai;
      place_.clause = "TS 38.213 9.1.3.2";
    }
    if (total == kNoDai) return;
    FillTo(count_ == 0 ? total + 1 : count_ + ((total + 1 - count_) & 3), dcis.subspan(unread));
  }

 private:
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

  // NACKs the fields up to `position`. `unheard` are the DCIs passed over since the last field;
  // they change no bit, and only say whose the NACKs are.
  void FillTo(int position, Assignments unheard) {
    if (position == count_) return;
    if (codebook_.with_sources()) {
      for (const Assignment* dci : unheard) {
        if (PositionOf(*dci) >= position) continue;
        AppendUnusedUpTo(PositionOf(*dci));
        codebook_.Append(*dci, ShapeOf(*dci), place_,
                         dci->lost_to_bwp_switch ? Reason::kBwpSwitched : Reason::kDciMissed);
        ++count_;
      }
    }
    AppendUnusedUpTo(position);
  }

  void AppendUnusedUpTo(int position) {
    codebook_.AppendUnused((position - count_) * width_, place_);
    count_ = position;
  }

  Codebook& codebook_;
  bool spatial_;
  int width_;
  Place place_;
  int count_ = 0;
};

}  // namespace

void AppendType2(const Context& context, const FeedbackSlot& slot, const View& view,
                 Codebook& codebook) {
  const Grant* grant = codebook.grant();
  const std::array<Dai, 2> ul_dai = grant == nullptr ? std::array{kNoDai, kNoDai} : grant->dai;
  const bool has_sps = std::any_of(slot.sps.begin(), slot.sps.end(),
                                   [&](const Assignment* sps) { return view.Answers(*sps); });
  SubCodebookWalk(context, 0, codebook).Run(slot.dcis[0], view, ul_dai[0], has_sps);
  if (has_sps) AppendSpsBits(slot.sps, view, "TS 38.213 9.1.3.1", nullptr, codebook);
  if (context.WidthsOn(codebook.channel()).second > 0) {
    SubCodebookWalk(context, 1, codebook).Run(slot.dcis[1], view, ul_dai[1], false);
  }
}

}  // namespace harq
