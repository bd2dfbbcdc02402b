#include "core/config/read_options.h"

#include "core/refusal.h"

namespace harq {
namespace {

static_assert(static_cast<int>(Variant::kNoSimultaneousSi) == v1::Variant_MAX);

const std::string& NameOf(Variant variant) {
  return v1::Variant_Name(static_cast<v1::Variant>(variant));
}

absl::Status CheckAtMostOne(const Options& options, std::initializer_list<Variant> rivals) {
  const Variant* chosen = nullptr;
  for (const Variant& variant : rivals) {
    if (!options.Has(variant)) continue;
    if (chosen != nullptr) {
      return Invalid(FieldPath("options.variants"), NameOf(*chosen), " conflicts with ",
                     NameOf(variant));
    }
    chosen = &variant;
  }
  return absl::OkStatus();
}

absl::Status CheckVariantsOnBwp(const Options& options, const Context& context, const Cell& cell,
                                const Bwp& bwp) {
  const FieldPath cell_path("rrc.cells", cell.request_index);
  const FieldPath path = cell_path.Field("bwps", static_cast<int>(&bwp - cell.bwps.data()));
  if (options.Has(Variant::kMultiTableNeedsMultiRow) && bwp.max_pdschs_per_row == 1) {
    return Invalid(path.Field("multi_pdsch_rows"), "needs a row of several PDSCHs under ",
                   NameOf(Variant::kMultiTableNeedsMultiRow));
  }
  if (!context.HasCodebook(/*semi_static=*/true)) return absl::OkStatus();
  const bool subslots = context.HasSubslots();
  const bool cross_carrier =
      cell.scheduling_position != cell.position || context.SetOf(cell) != nullptr;
  for (const Variant variant :
       {Variant::kType1MergeAggregatedK1, Variant::kType1PruneUnmonitored,
        Variant::kType1PruneUnmonitoredAllBwps, Variant::kType1AllBwps,
        Variant::kType1BundlingRepeatsEveryRow, Variant::kType1AggregatedFallback}) {
    const bool prunes = variant == Variant::kType1PruneUnmonitored ||
                        variant == Variant::kType1PruneUnmonitoredAllBwps;
    if (options.Has(variant) && (subslots || (prunes && cross_carrier))) {
      return NotModelled(FieldPath("options.variants"), NameOf(variant),
                         subslots ? " with sub-slots" : " with cross-carrier scheduling");
    }
  }
  if (options.Has(Variant::kType1MergeAggregatedK1) && bwp.max_pdschs_per_row > 1 &&
      bwp.type1_repetitions > 1) {
    return NotModelled(path.Field("multi_pdsch_rows"), NameOf(Variant::kType1MergeAggregatedK1),
                       " beside rows of several PDSCHs");
  }
  for (const Variant variant : {Variant::kType1AllBwps, Variant::kType1PruneUnmonitoredAllBwps}) {
    if (options.Has(variant) && bwp.downlink.numerology() != cell.downlink().numerology()) {
      return NotModelled(path.Field("scs_khz"), NameOf(variant), " over several numerologies");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckVariants(const Options& options, const Context& context) {
  HARQ_RETURN_IF_ERROR(CheckAtMostOne(
      options, {Variant::kMultiRetransmissionStrict, Variant::kMultiRetransmissionSkip,
                Variant::kMultiRetransmissionFirstSliv, Variant::kMultiRetransmissionLastSliv}));
  HARQ_RETURN_IF_ERROR(CheckAtMostOne(
      options, {Variant::kType1PruneUnmonitored, Variant::kType1PruneUnmonitoredAllBwps}));
  // Each BWP has an aggregation span of its own.
  HARQ_RETURN_IF_ERROR(
      CheckAtMostOne(options, {Variant::kType1MergeAggregatedK1, Variant::kType1AllBwps}));
  for (const Cell& cell : context.cells) {
    for (const Bwp& bwp : cell.bwps) {
      HARQ_RETURN_IF_ERROR(CheckVariantsOnBwp(options, context, cell, bwp));
    }
  }
  if (context.secondary == nullptr) return absl::OkStatus();
  return InSecondaryGroup(CheckVariants(options, *context.secondary));
}

absl::StatusOr<Options> ReadOptions(const v1::Options& options, const Context& context) {
  const FieldPath path("options");
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, options));
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("detail"), options.detail(), v1::Detail_IsValid));
  Options read{.full_detail = options.detail() != v1::DETAIL_BITS};
  for (int i = 0; i < options.variants_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        CheckRange(path.Field("variants", i), options.variants(i), 1, v1::Variant_MAX));
    read.variants |= 1U << options.variants(i);
  }
  const uint32_t symbols = options.dmrs_change_symbols();
  if (read.Has(Variant::kDmrsChangeTime) ? symbols < 1 || symbols > 56 : symbols != 0) {
    return Invalid(path.Field("dmrs_change_symbols"), "must be 1 to 56 with ",
                   NameOf(Variant::kDmrsChangeTime), ", and absent without it");
  }
  read.dmrs_change_symbols = static_cast<int>(symbols);
  if (read.variants != 0) HARQ_RETURN_IF_ERROR(CheckVariants(read, context));
  return read;
}

}  // namespace harq
