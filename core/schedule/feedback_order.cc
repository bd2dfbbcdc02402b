#include "core/schedule/feedback_order.h"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "core/schedule/counting.h"
#include "core/schedule/transmissions.h"

namespace harq {
namespace {

// Places that an assignment may move on average before a general sort is quicker than insertion.
constexpr size_t kMovesEach = 16;

// TS 38.213 9.1.2.
[[gnu::noinline]] bool IsFirstSps(const Assignment* a, const Assignment* b) {
  return std::tuple(a->cell, a->configs, a->first_slot, a->SymbolsOf(0).start) <
         std::tuple(b->cell, b->configs, b->first_slot, b->SymbolsOf(0).start);
}

bool ComesFirst(const Assignment* a, const Assignment* b) {
  if (a->list_key != b->list_key) return a->list_key < b->list_key;
  return (a->list_key & (kParts - 1)) == kSpsPart ? IsFirstSps(a, b) : IsCountedFirst(a, b);
}

// By keys first: following two pointers for each comparison would miss the cache.
[[gnu::noinline]] void SortInGeneral(absl::Span<Assignment*> order) {
  std::vector<std::pair<int64_t, Assignment*>> by_list;
  by_list.reserve(order.size());
  for (Assignment* it : order) by_list.emplace_back(it->list_key, it);
  std::stable_sort(by_list.begin(), by_list.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  Assignment** end = order.begin();
  ForEachRun(
      by_list, [](const auto& a, const auto& b) { return a.first == b.first; },
      [&](auto list) {
        for (const auto& [key, it] : list) *end++ = it;
        std::sort(end - list.size(), end, ComesFirst);
      });
}

[[gnu::noinline, gnu::flatten]] void Merge(absl::Span<Assignment*> order, size_t second_run) {
  std::inplace_merge(order.begin(), order.begin() + second_run, order.end(),
                     [](const Assignment* a, const Assignment* b) { return ComesFirst(a, b); });
}

}  // namespace

void FeedbackOrder::Start(size_t count) {
  order_.clear();
  order_.reserve(count);
  moves_left_ = kMovesEach * count;
  run_start_ = 0;
}

void FeedbackOrder::Insert(Assignment& assignment) {
  assignment.list_key = assignment.report.key() * kParts + PartOf(assignment);
  Assignment** place = &order_.emplace_back(&assignment);
  for (; place != order_.data() + run_start_ && ComesFirst(&assignment, place[-1]); --place) {
    if (moves_left_ == 0) return;
    --moves_left_;
    std::swap(place[0], place[-1]);
  }
}

void FeedbackOrder::Finish() {
  if (moves_left_ == 0) {
    SortInGeneral(absl::MakeSpan(order_));
  } else if (run_start_ > 0) {
    Merge(absl::MakeSpan(order_), run_start_);
  }
}

}  // namespace harq
