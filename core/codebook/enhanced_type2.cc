#include "core/codebook/enhanced_type2.h"

#include <algorithm>

#include "core/codebook/sps.h"
#include "core/codebook/type2_walk.h"
#include "core/schedule/counting.h"

namespace harq {
namespace {

using GroupDcis = absl::InlinedVector<const Assignment*, 64>;

template <typename Accept>
const Assignment* LastCounted(const FeedbackSlot& slot, const View& view, Accept accept) {
  const Assignment* last = nullptr;
  for (const Assignments dcis : slot.dcis) {
    for (const Assignment* dci : dcis) {
      if (view.Detects(*dci) && accept(*dci) && (last == nullptr || IsCountedFirst(last, dci)))
        last = dci;
    }
  }
  return last;
}

class GroupedReport {
 public:
  GroupedReport(const Schedule& schedule, const FeedbackSlot& slot, const View& view,
                Codebook& codebook)
      : schedule_(schedule),
        slot_(slot),
        view_(view),
        codebook_(codebook),
        last_(LastCounted(slot, view, [](const Assignment&) { return true; })),
        last_with_group_(LastGroupDci(slot, view)) {
    const Assignment* giver =
        LastCounted(slot, view, [](const Assignment& it) { return it.group.nfi[0] >= 0; });
    if (giver != nullptr) report_nfi_ = giver->group.nfi[0];
  }

  void Append() {
    const int scheduled = last_with_group_ == nullptr ? 0 : last_with_group_->group.index;
    const bool both = last_with_group_ != nullptr && last_with_group_->group.request_both;
    const Grant* grant = codebook_.grant();
    const bool dai_for_each = grant != nullptr && grant->second_group_dai[0] != kNoDai;
    for (int group = 0; group < 2; ++group) {
      const bool requested = last_ != nullptr && (group == scheduled || both);
      std::array<Dai, 2> ul_dai = {kNoDai, kNoDai};
      if (dai_for_each) {
        ul_dai = group == 0 ? grant->dai : grant->second_group_dai;
      } else if (grant != nullptr && group == (both ? 0 : scheduled)) {
        ul_dai = grant->dai;
      }
      const bool signalled = std::any_of(ul_dai.begin(), ul_dai.end(),
                                         [](Dai dai) { return dai != kNoDai && dai != 3; });
      if (requested || signalled || (dai_for_each && HasDciOf(group))) {
        AppendGroup(group, ul_dai, both && group != scheduled ? OtherTotalDai() : kNoDai,
                    requested);
      }
    }
  }

 private:
  bool HasDciOf(int group) const {
    return LastCounted(slot_, view_,
                       [&](const Assignment& it) { return it.group.index == group; }) != nullptr;
  }

  // A later DCI without group fields may have added to group 0.
  Dai OtherTotalDai() const {
    const bool outdated =
        last_with_group_->group.index == 1 &&
        LastCounted(slot_, view_, [&](const Assignment& it) {
          return !it.group.given() && it.pdcch.start > last_with_group_->pdcch.start;
        }) != nullptr;
    return outdated ? kNoDai : last_with_group_->group.other_total_dai;
  }

  int NfiOf(const Assignment& dci, int group) const {
    if (dci.group.given()) return dci.group.nfi[group];
    return dci.report.key() == slot_.key() ? report_nfi_
                                           : dci.group.report_nfi[static_cast<int>(view_.side())];
  }

  // The group's DCIs since its NFI last changed, those not detected included.
  GroupDcis DcisOf(int group) const {
    GroupDcis dcis;
    if (last_ == nullptr) return dcis;
    if (group == 0 && report_nfi_ < 0 && HasDciOf(0)) {
      std::copy_if(slot_.dcis[0].begin(), slot_.dcis[0].end(), std::back_inserter(dcis),
                   [&](const Assignment* it) {
                     return it->group.index == 0 && !it->IsHiddenFrom(view_.side());
                   });
      return dcis;
    }
    const std::vector<const Assignment*>& all = schedule_.group_dcis[slot_.pool][group];
    auto next = std::partition_point(all.begin(), all.end(), [&](const Assignment* it) {
      return it->pdcch.start <= last_->pdcch.start;
    });
    int nfi = -1;
    while (next != all.begin()) {
      const Assignment& dci = **--next;
      ++codebook_.look_back_steps;
      const int own = NfiOf(dci, group);
      if (own >= 0 && view_.Hears(dci)) {
        if (nfi >= 0 && own != nfi) break;
        nfi = own;
      }
      if (own >= 0 && (nfi < 0 || own == nfi) && dci.group.index == group) dcis.push_back(&dci);
    }
    const auto is_stale = [&](const Assignment* it) { return NfiOf(*it, group) != nfi; };
    dcis.erase(std::remove_if(dcis.begin(), dcis.end(), is_stale), dcis.end());
    std::reverse(dcis.begin(), dcis.end());
    // What was missed after the last DCI detected can still be named as the cause of a NACK.
    for (const Assignments due : slot_.dcis) {
      std::copy_if(due.begin(), due.end(), std::back_inserter(dcis), [&](const Assignment* it) {
        return it->group.index == group && it->pdcch.start > last_->pdcch.start &&
               !view_.Hears(*it);
      });
    }
    return dcis;
  }

  void AppendGroup(int group, std::array<Dai, 2> ul_dai, Dai other_total, bool requested) {
    GroupDcis dcis = DcisOf(group);
    const auto is_first = [](const Assignment* it) { return it->sub_codebook == 0; };
    // From the first that has to move, as it allocates even where none has.
    const auto first_size =
        std::stable_partition(std::find_if_not(dcis.begin(), dcis.end(), is_first), dcis.end(),
                              is_first) -
        dcis.begin();
    const bool any_heard = std::any_of(dcis.begin(), dcis.end(),
                                       [&](const Assignment* it) { return view_.Hears(*it); });
    const bool has_second = schedule_.context.codebooks[0].WidthsOn(codebook_.channel()).second > 0;
    const uint8_t sub_codebooks = has_second ? 2 : 1;
    for (uint8_t index = 0; index < sub_codebooks; ++index) {
      const Assignments all = dcis;
      const SubCodebook sub{index == 0 ? all.first(first_size) : all.subspan(first_size), index,
                            static_cast<int8_t>(group),
                            ul_dai[index] == kNoDai
                                ? ClosingDai{other_total}
                                : ClosingDai{ul_dai[index], true, !requested || any_heard},
                            other_total};
      AppendSubCodebook(schedule_, slot_, sub, view_, codebook_);
    }
  }

  const Schedule& schedule_;
  const FeedbackSlot& slot_;
  const View& view_;
  Codebook& codebook_;
  const Assignment* last_;
  const Assignment* last_with_group_;
  int8_t report_nfi_ = -1;  // of group 0, for the DCIs without group fields
};

}  // namespace

const Assignment* LastGroupDci(const FeedbackSlot& slot, const View& view) {
  return LastCounted(slot, view, [](const Assignment& it) {
    return it.group.given() && it.k1 != kInapplicableK1;
  });
}

[[gnu::noinline]] void AppendEnhancedType2(const Schedule& schedule, const FeedbackSlot& slot,
                                           const View& view, Codebook& codebook) {
  GroupedReport(schedule, slot, view, codebook).Append();
  AppendSpsBits(slot.sps, view, "TS 38.213 9.1.3.3", nullptr, codebook);
}

}  // namespace harq
