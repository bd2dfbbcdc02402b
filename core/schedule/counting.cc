#include "core/schedule/counting.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/schedule/transmissions.h"

namespace harq {
namespace {

// Orders the DCIs that one cell has in one occasion by their first PDSCH (TS 38.213 9.1.3.1). The
// rest of the key only keeps the order of the request from mattering.
auto WithinOccasionKey(const Assignment& it) {
  return std::tuple(it.CountedAt(), it.counter_dai, it.total_dai, it.purpose, it.format, it.configs,
                    it.harq_process, it.missed, it.count, it.SymbolsOf(0).length, it.block_count,
                    it.blocks[0].decoded, it.blocks[1].decoded, it.blocks[0].cbgs_decoded,
                    it.blocks[1].cbgs_decoded);
}

using Dcis = absl::Span<Assignment* const>;

// A twin is the UE's copy of a DCI that is counted elsewhere.
bool IsTwin(const Assignment* dci) { return dci->IsHiddenFrom(Side::kGnb); }

[[gnu::noinline]] bool ComesFirstInOccasion(const Assignment* a, const Assignment* b) {
  return WithinOccasionKey(*a) < WithinOccasionKey(*b);
}

bool InSameOccasion(const Assignment* a, const Assignment* b) {
  return a->pdcch.start == b->pdcch.start;
}

void SetCounterDai(Assignment& dci, unsigned before) {
  if (dci.counter_dai_bits > 0)
    dci.right_counter_dai = static_cast<Dai>(before & ((1U << dci.counter_dai_bits) - 1));
  if (dci.counter_dai == kNoDai) dci.counter_dai = dci.right_counter_dai;
}

void SetTotalDai(Assignment& dci, unsigned counted) {
  if (dci.has_total_dai) dci.right_total_dai = static_cast<Dai>((counted - 1) % 4);
  if (dci.total_dai == kNoDai) dci.total_dai = dci.right_total_dai;
}

// An absent NFI of the other group is that group's latest.
void FillInOtherNfi(const std::vector<Assignment*>& in_order) {
  std::array<int8_t, 2> latest{};
  for (Assignment* dci : in_order) {
    if (!dci->group.given()) continue;
    for (int group = 0; group < 2; ++group) {
      if (dci->group.nfi[group] < 0) dci->group.nfi[group] = latest[group];
      latest[group] = dci->group.nfi[group];
    }
  }
}

// Sets report_nfi, which the DCIs without group fields go by.
void ShareNfiWithinReport(Dcis report) {
  for (const Side side : {Side::kUe, Side::kGnb}) {
    const Assignment* last = nullptr;
    for (const Assignment* dci : report) {
      const bool gives =
          dci->group.nfi[0] >= 0 && dci->DetectedBy(side) && !dci->IsHiddenFrom(side);
      if (gives && dci->report.has_slot() && (last == nullptr || IsCountedFirst(last, dci)))
        last = dci;
    }
    for (Assignment* dci : report) {
      if (last != nullptr) dci->group.report_nfi[static_cast<int>(side)] = last->group.nfi[0];
    }
  }
}

bool HasNoNfi(const Assignment* dci) {
  return !dci->group.given() && dci->group.report_nfi[static_cast<int>(Side::kGnb)] < 0;
}

// The counts of both groups since their NFIs last changed.
class GroupCounter {
 public:
  void CountOccasion(Dcis dcis, bool other_total_dai) {
    for (Assignment* dci : dcis) {
      std::array<int8_t, 2> nfi = dci->group.nfi;
      if (!dci->group.given()) nfi[0] = dci->group.report_nfi[static_cast<int>(Side::kGnb)];
      for (int group = 0; group < 2; ++group) {
        if (nfi[group] >= 0 && std::exchange(nfi_[group], nfi[group]) != nfi[group])
          counts_[group] = {};
      }
      SetCounterDai(*dci, counts_[dci->group.index][dci->sub_codebook]++);
    }
    for (Assignment* dci : dcis) {
      GroupFields& group = dci->group;
      SetTotalDai(*dci, counts_[group.index][dci->sub_codebook]);
      if (!other_total_dai || !group.given()) continue;
      group.right_other_total_dai =
          static_cast<Dai>((counts_[1 - group.index][dci->sub_codebook] - 1) % 4);
      if (group.other_total_dai == kNoDai) group.other_total_dai = group.right_other_total_dai;
    }
  }

 private:
  std::array<int8_t, 2> nfi_ = {-1, -1};
  std::array<std::array<unsigned, 2>, 2> counts_{};  // by group and sub-codebook
};

}  // namespace

bool IsCountedFirst(const Assignment* a, const Assignment* b) {
  if (a->pdcch.start != b->pdcch.start) return a->pdcch.start < b->pdcch.start;
  if (a->cell != b->cell) return a->cell < b->cell;
  if (a->counted_pool != b->counted_pool) return a->counted_pool < b->counted_pool;
  return ComesFirstInOccasion(a, b);
}

void CountDai(absl::Span<Assignment* const> dcis) {
  unsigned counted = 0;
  bool any_total = false;
  for (Assignment* dci : dcis) {
    if (!IsTwin(dci)) SetCounterDai(*dci, counted++);
    any_total |= dci->has_total_dai;
  }
  if (!any_total) return;
  // A total DAI counts to the end of its occasion.
  unsigned total = counted;
  const Assignment* later = dcis.back();
  for (auto it = dcis.rbegin(); it != dcis.rend(); later = *it++) {
    if (!InSameOccasion(*it, later)) total = counted;
    if (IsTwin(*it)) continue;
    SetTotalDai(**it, total);
    --counted;
  }
}

void CountDaiByGroup(const std::vector<Assignment*>& by_report, Schedule& schedule) {
  schedule.group_dcis.resize(2);
  const bool both_nfis = schedule.context.nfi_total_dai_included;
  std::array<std::vector<Assignment*>, 2> by_pool;
  for (Assignment* dci : by_report) {
    if (!IsTwin(dci)) by_pool[dci->report.pool].push_back(dci);
  }
  for (std::vector<Assignment*>& dcis : by_pool) {
    std::sort(dcis.begin(), dcis.end(),
              [](const Assignment* a, const Assignment* b) { return IsCountedFirst(a, b); });
    if (both_nfis) FillInOtherNfi(dcis);
  }
  for (Assignment& twin : schedule.twins) twin.group = twin.twin->group;
  const auto in_same_report = [](const Assignment* a, const Assignment* b) {
    return a->report.key() == b->report.key();
  };
  ForEachRun(by_report, in_same_report, [](Dcis report) {
    ShareNfiWithinReport(report);
    std::vector<Assignment*> without_nfi;
    std::copy_if(report.begin(), report.end(), std::back_inserter(without_nfi), HasNoNfi);
    CountDai(without_nfi);
  });
  for (int pool = 0; pool < 2; ++pool) {
    for (const Assignment* dci : by_pool[pool]) {
      for (int group = 0; group < 2; ++group) {
        if (dci->group.index == group || dci->group.nfi[group] >= 0)
          schedule.group_dcis[pool][group].push_back(dci);
      }
    }
    std::erase_if(by_pool[pool], HasNoNfi);
    GroupCounter counter;
    ForEachRun(by_pool[pool], InSameOccasion,
               [&](Dcis occasion) { counter.CountOccasion(occasion, both_nfis); });
  }
}

}  // namespace harq
