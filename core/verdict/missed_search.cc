#include "core/verdict/missed_search.h"

#include <algorithm>
#include <numeric>

#include "absl/container/flat_hash_set.h"
#include "core/request_limits.h"

namespace harq {
namespace {

// Latest first. At the gNB's size the fields are where the gNB has them, so a DCI with an ACK in
// its field was detected.
std::vector<const Assignment*> ListSuspects(const FeedbackSlot& slot, const Codebook& gnb,
                                            std::string_view observed) {
  absl::flat_hash_set<const Assignment*> acknowledged;
  for (int i = 0; gnb.size() == std::ssize(observed) && i < gnb.size(); ++i) {
    const BitSource& source = gnb.sources()[i];
    if (observed[i] == '1' && source.assignment != nullptr && !slot.has_request)
      acknowledged.insert(&source.assignment->leader());
  }
  std::vector<const Assignment*> suspects;
  std::copy_if(slot.all.rbegin(), slot.all.rend(), std::back_inserter(suspects),
               [&](const Assignment* it) {
                 return it->has_dci() && it->behind_leader == 0 && !it->IsHiddenFrom(Side::kUe) &&
                        !acknowledged.contains(it);
               });
  return suspects;
}

// Steps to the next choice of as many indexes below `count`; false after the last.
bool NextChoice(std::vector<int>& chosen, int count) {
  const int size = static_cast<int>(chosen.size());
  for (int i = size - 1; i >= 0; --i) {
    if (chosen[i] == count - size + i) continue;
    std::iota(chosen.begin() + i, chosen.end(), chosen[i] + 1);
    return true;
  }
  return false;
}

}  // namespace

bool BitFits(const Codebook& codebook, std::string_view observed, int position, Match match) {
  if (match == Match::kAnyCrc) {
    const BitSource& source = codebook.sources()[position];
    if (source.reason == Reason::kDecoded || source.reason == Reason::kFailed) {
      return !source.cover.repeat || observed[position] == observed[position - 1];
    }
  }
  return codebook.bits()[position] == (observed[position] == '1');
}

bool Fits(const Codebook& codebook, std::string_view observed, Match match) {
  if (codebook.size() != std::ssize(observed)) return false;
  for (int i = 0; i < codebook.size(); ++i) {
    if (!BitFits(codebook, observed, i, match)) return false;
  }
  return true;
}

MissedSearch FindMissedDcis(const Reporter& reporter, const Codebook& gnb,
                            std::string_view observed, Match match, int64_t& steps_left,
                            WorkMeter& meter) {
  const std::vector<const Assignment*> suspects = ListSuspects(reporter.slot(), gnb, observed);
  const int count = static_cast<int>(suspects.size());
  const int64_t steps_per_try = std::ssize(reporter.slot().all) +
                                std::ssize(reporter.slot().puschs) + gnb.size() +
                                reporter.type1_layout().occasions() + 1;
  const int64_t stop_at = std::max<int64_t>(steps_left - kMaxSearchStepsPerReport, 0);
  Codebook supposed(match == Match::kAnyCrc);
  std::vector<const Assignment*> missed;
  for (int size = 0; size <= count; ++size) {
    std::vector<int> chosen(size);
    std::iota(chosen.begin(), chosen.end(), 0);
    do {
      if (steps_left - steps_per_try < stop_at || !meter.Spend(steps_per_try)) {
        return {.missed = {}, .cut_short = true};
      }
      steps_left -= steps_per_try;
      missed.clear();
      for (const int index : chosen) missed.push_back(suspects[index]);
      std::sort(missed.begin(), missed.end());
      reporter.Build(View::Missing(reporter.slot(), missed), supposed);
      steps_left -= supposed.look_back_steps;
      if (Fits(supposed, observed, match)) return {.missed = std::move(missed)};
    } while (NextChoice(chosen, count));
  }
  return {};
}

}  // namespace harq
