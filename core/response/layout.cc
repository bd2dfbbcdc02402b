#include "core/response/layout.h"

#include <algorithm>

#include "core/codebook/type1_layout.h"
#include "core/config/read_bwp.h"
#include "core/refusal.h"
#include "core/request_limits.h"
#include "core/response/explanation.h"

namespace harq {
namespace {

static_assert(static_cast<int>(Pruning::kOtherSubslot) == v1::PruneReason_MAX);

void WriteRow(const Type1Candidate& candidate, v1::Type1Row& row) {
  const Type1Entry& entry = *candidate.entry;
  row.set_format(ToProto(entry.format));
  row.set_coreset0(entry.coreset0);
  row.set_tdra_row(entry.row_index);
  row.set_pdsch(entry.pdsch);
  row.set_start(entry.symbols.start);
  row.set_length(entry.symbols.length);
  row.set_k1(candidate.k1);
}

void WriteOccasions(const Type1Layout& layout, bool spatial, v1::GetType1LayoutResponse& response) {
  int size = 0;
  for (const Type1Layout::CellPart& part : layout.parts()) {
    const int width = Type1Layout::ShapeOf(part, spatial).width;
    for (const Type1Layout::CandidateSlot& slot : layout.SlotsOf(part)) {
      for (int i = 0; i < slot.occasions(); ++i) {
        v1::Type1Occasion& occasion = *response.add_occasions();
        occasion.set_cell(part.cell->index);
        occasion.set_slot(WrapSlot(slot.slot, *part.cell));
        occasion.set_coreset_pool(part.pool);
        occasion.set_first_bit(size);
        occasion.set_bit_count(width);
        size += width;
      }
    }
  }
  response.set_size(size);
}

}  // namespace

absl::Status WriteLayout(const Schedule& schedule, const ReportId& report, Channel channel,
                         WorkMeter& meter, v1::GetType1LayoutResponse& response) {
  const Context& context = schedule.context;
  const int period = context.Period();
  const int64_t steps = Type1Layout::StepsPerBuild(schedule);
  if (steps > kMaxLayoutRows || steps * period > kMaxType1Steps) {
    return TooLarge(FieldPath("rrc"), "its layout has up to ", steps, " rows in each of ", period,
                    " slots; the limits are ", kMaxLayoutRows, " a slot and ", kMaxType1Steps,
                    " in all");
  }
  if (!meter.Spend(steps)) return meter.status();
  const bool spatial = context.BundlesSpatially(channel);
  Type1Layout layout;
  std::vector<Type1Candidate> candidates;
  layout.Build(schedule, report, &candidates);
  WriteOccasions(layout, spatial, response);

  std::stable_sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
    return std::tuple(a.cell, a.slot, -a.k1) < std::tuple(b.cell, b.slot, -b.k1);
  });
  for (const Type1Candidate& candidate : candidates) {
    if (candidate.pruning != Pruning::kKept) {
      v1::PrunedRow& pruned = *response.add_pruned_rows();
      pruned.set_cell(candidate.cell->index);
      pruned.set_slot(WrapSlot(candidate.slot, *candidate.cell));
      pruned.set_reason(static_cast<v1::PruneReason>(candidate.pruning));
      WriteRow(candidate, *pruned.mutable_row());
    } else if (const auto at = layout.Locate(*candidate.cell, candidate.pool, candidate.slot,
                                             candidate.entry->symbols)) {
      WriteRow(candidate, *response.mutable_occasions(*at)->add_rows());
    }
  }

  response.set_period_slots(period);
  const Schedule unswitched(context, schedule.options);
  for (int in_period = 0; in_period < period; ++in_period) {
    ReportId other = report;
    other.slot = in_period;
    if (IsWhollyDownlink(context, other)) continue;
    if (!meter.Spend(steps)) return meter.status();
    layout.Build(unswitched, other);
    v1::Type1SlotSize& size = *response.add_period_sizes();
    size.set_slot(in_period);
    size.set_size(layout.SizeInBits(spatial));
  }
  return absl::OkStatus();
}

}  // namespace harq
