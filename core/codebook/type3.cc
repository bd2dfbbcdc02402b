#include "core/codebook/type3.h"

#include <algorithm>

#include "core/schedule/processing_time.h"

namespace harq {
namespace {

class Type3Walk {
 public:
  Type3Walk(const Schedule& schedule, const FeedbackSlot& slot, const Type3Config& form,
            const View& view, Codebook& codebook)
      : schedule_(schedule),
        slot_(slot),
        form_(form),
        view_(view),
        codebook_(codebook),
        window_(WindowOf(schedule.context, slot)) {}

  void AppendProcess(const Cell& cell, int process) {
    const ProcessUse* use = LatestUse(cell.position * 32 + process);
    const bool activation = use != nullptr && use->assignment->purpose == Purpose::kActivation;
    if ((cell.feedback_disabled >> process & 1) != 0 &&
        !(activation && cell.feedback_for_sps_activation))
      return;
    const bool spatial = !form_.ndi && schedule_.context.BundlesSpatially(codebook_.channel());
    FieldShape shape{
        .bits_per_block = form_.cbg ? std::max<uint8_t>(cell.max_cbgs[0], 1) : uint8_t{1},
        .blocks = static_cast<uint8_t>(spatial ? 1 : cell.max_codewords),
        .spatial = spatial};
    const Place place{
        .clause = "TS 38.213 9.1.4", .process = static_cast<int8_t>(process), .cell = &cell};
    for (int block = 0; block < shape.blocks; ++block) {
      shape.first_offset = static_cast<uint8_t>(block * shape.bits_per_block);
      shape.width = static_cast<uint8_t>(shape.first_offset + shape.bits_per_block);
      AppendBlock(use, block, shape, place);
    }
  }

 private:
  bool WasReceived(const Assignment& pdsch) const {
    return pdsch.is_periodic() ? view_.FateOf(pdsch) == Fate::kKept : view_.Hears(pdsch);
  }

  bool IsDueOrProcessed(const ProcessUse& use) const {
    const Context& context = schedule_.context;
    const Assignment& pdsch = *use.assignment;
    if (pdsch.purpose == Purpose::kInitialState) return true;
    const Assignment* own = pdsch.IsHiddenFrom(view_.side()) ? pdsch.twin : &pdsch;
    if (own != nullptr && own->report.has_slot() &&
        WindowOf(context, own->report).start <= window_.start)
      return true;
    const int bit =
        pdsch.repetitions > 1 ? static_cast<int>(std::bit_width(pdsch.usable)) - 1 : use.item;
    const Processing wait = PdschProcessing(schedule_.options, TransmissionAt(pdsch, bit),
                                            context.pucch().numerology());
    return wait.Available(context.primary(), slot_.slot, SymbolsOf(context, slot_).start) >=
           wait.duration;
  }

  // With none received, `missed_` is the last one whose DCI was missed, for the explanation.
  const ProcessUse* LatestUse(int process) {
    missed_ = nullptr;
    const std::vector<ProcessUse>& uses = schedule_.process_uses;
    auto next = std::partition_point(uses.begin(), uses.end(), [&](const ProcessUse& it) {
      return std::pair(it.process, it.end) <= std::pair(process, window_.end);
    });
    while (next != uses.begin() && std::prev(next)->process == process) {
      --next;
      ++codebook_.look_back_steps;
      const bool received = WasReceived(*next->assignment);
      if (received && IsDueOrProcessed(*next)) return &*next;
      if (!received && missed_ == nullptr && next->assignment->has_dci()) missed_ = &*next;
    }
    return nullptr;
  }

  bool WasReported(const ProcessUse& use) const {
    const auto found = schedule_.first_reports.find({use.assignment, use.item, view_.side()});
    return found != schedule_.first_reports.end() && found->second < slot_.key();
  }

  void AppendBlock(const ProcessUse* use, int block, FieldShape shape, const Place& place) {
    Cover ndi_cover{.blocks = static_cast<uint8_t>(1 << block)};
    if (use == nullptr) {
      if (missed_ == nullptr) {
        codebook_.AppendUnused(shape.bits_per_block, place);
      } else {
        shape.pdschs = static_cast<PdschMask>(1 << missed_->item);
        codebook_.Append(*missed_->assignment, shape, place, Reason::kDciMissed);
      }
      if (form_.ndi) codebook_.AppendNdi(false, nullptr, ndi_cover, place);
      return;
    }
    const Assignment& pdsch = *use->assignment;
    shape.pdschs = ndi_cover.pdschs = static_cast<PdschMask>(1 << use->item);
    if (form_.cbg && pdsch.cbg_based) shape.unit = FieldShape::Unit::kCbg;
    const bool stale = !form_.ndi && WasReported(*use);
    codebook_.Append(pdsch, shape, place,
                     stale ? std::optional(Reason::kAlreadyReported) : std::nullopt);
    if (form_.ndi)
      codebook_.AppendNdi(
          block < pdsch.block_count && (pdsch.blocks[block].ndi & shape.pdschs) != 0, &pdsch,
          ndi_cover, place);
  }

  const Schedule& schedule_;
  const FeedbackSlot& slot_;
  const Type3Config& form_;
  const View& view_;
  Codebook& codebook_;
  TimeSpan window_;
  const ProcessUse* missed_ = nullptr;
};

}  // namespace

[[gnu::noinline]] void AppendType3(const Schedule& schedule, const FeedbackSlot& slot,
                                   const Type3Config& form, const View& view, Codebook& codebook) {
  Type3Walk walk(schedule, slot, form, view, codebook);
  for (const Cell& cell : schedule.context.cells) {
    for (uint32_t rest = form.processes[cell.position]; rest != 0; rest &= rest - 1)
      walk.AppendProcess(cell, std::countr_zero(rest));
  }
  codebook.look_back_steps += codebook.size();
  codebook.power_control_bits = codebook.size();  // TS 38.213 7.2.1
}

}  // namespace harq
