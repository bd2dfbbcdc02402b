#include "core/response/variant_effects.h"

#include <algorithm>

#include "core/config/read_options.h"

namespace harq {
namespace {

// Whether a variant can move a bit on the cell at all. It only saves work.
bool CanMoveBits(Variant variant, const Context& context, const Cell& cell) {
  const auto any_bwp = [&](auto has) {
    return std::any_of(cell.bwps.begin(), cell.bwps.end(), has);
  };
  const bool type1 = context.HasCodebook(/*semi_static=*/true);
  const bool type2 = context.HasCodebook(/*semi_static=*/false);
  switch (variant) {
    case Variant::kBundleValidPdschs: return type2 && cell.tdd && cell.bundling_groups > 1;
    case Variant::kJointDaiOnPusch: return type2 && context.cells.size() > 1;
    case Variant::kOrderByFirstValidPdsch: return type2 && cell.tdd;
    case Variant::kType1MergeAggregatedK1:
    case Variant::kType1BundlingRepeatsEveryRow:
    case Variant::kType1AggregatedFallback:
      return type1 && any_bwp([](const Bwp& it) { return it.type1_repetitions > 1; });
    case Variant::kType1PruneUnmonitored: return type1;
    case Variant::kType1PruneUnmonitoredAllBwps:
    case Variant::kType1AllBwps: return type1 && cell.bwps.size() > 1;
    case Variant::kMultiRetransmissionSkip:
    case Variant::kMultiRetransmissionFirstSliv:
    case Variant::kMultiRetransmissionLastSliv:
      return any_bwp(
          [](const Bwp& it) { return it.max_pdschs_per_row > 1 || it.max_puschs_per_row > 1; });
    default: return false;
  }
}

bool CanMoveBits(Variant variant, const Context& context) {
  return std::any_of(context.cells.begin(), context.cells.end(),
                     [&](const Cell& cell) { return CanMoveBits(variant, context, cell); }) ||
         (context.secondary != nullptr && CanMoveBits(variant, *context.secondary));
}

bool IsMismatch(const v1::Report& report) {
  return report.has_verdict() && !report.verdict().matches();
}

// Both have a report, in the same order, for every observed slot.
void NoteWhereItMatches(Variant variant, const v1::EvaluateResponse& other,
                        v1::EvaluateResponse& response) {
  auto theirs = other.reports().begin();
  for (v1::Report& report : *response.mutable_reports()) {
    if (!report.has_verdict()) continue;
    while (!theirs->has_verdict()) ++theirs;
    if (IsMismatch(report) && !IsMismatch(*theirs)) {
      report.mutable_verdict()->add_explaining_variants(static_cast<v1::Variant>(variant));
    }
    ++theirs;
  }
}

}  // namespace

void WriteVariantEffects(const Context& context, const Options& options, Reevaluate reevaluate,
                         v1::EvaluateResponse& response) {
  const bool any_mismatch =
      std::any_of(response.reports().begin(), response.reports().end(), IsMismatch);
  if (options.variants == 0 && !any_mismatch) return;
  const std::string answer = options.variants == 0 ? "" : response.SerializeAsString();
  v1::EvaluateResponse other;
  for (int number = 1; number <= v1::Variant_MAX; ++number) {
    const auto variant = static_cast<Variant>(number);
    Options toggled = options.Toggling(variant);
    other.Clear();
    if (options.Has(variant)) {
      if (!reevaluate(toggled, other).ok() || other.SerializeAsString() != answer) {
        response.add_effective_variants(static_cast<v1::Variant>(variant));
      }
    } else if (any_mismatch && CheckVariants(toggled, context).ok() &&
               CanMoveBits(variant, context)) {
      toggled.full_detail = toggled.find_causes = false;
      if (reevaluate(toggled, other).ok()) NoteWhereItMatches(variant, other, response);
    }
  }
}

}  // namespace harq
