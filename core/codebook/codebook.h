// A codebook as a walk writes it: the bits and, on request, where each comes from.
#ifndef CORE_CODEBOOK_CODEBOOK_H_
#define CORE_CODEBOOK_CODEBOOK_H_

#include <optional>
#include <vector>

#include "core/codebook/bits.h"
#include "core/codebook/field.h"
#include "core/schedule/schedule.h"

namespace harq {

// The values are those of v1::CodebookType.
enum class CodebookType : uint8_t { kType1 = 1, kType1Fallback, kType2, kType2Enhanced, kType3 };

// Where in a codebook's structure a field lies.
struct Place {
  const char* clause = "";
  uint8_t sub_codebook = 0;
  int8_t pdsch_group = -1;
  int8_t process = -1;  // Type-3 only
  uint8_t pool = 0;
  const Cell* cell = nullptr;  // Type-1 and Type-3
  Slot occasion_slot = 0;
};

struct BitSource {
  const Assignment* assignment = nullptr;
  Cover cover;
  Reason reason = Reason::kNothingScheduled;
  Place place;
};

// As much of the PUCCH as the trace determines.
struct PucchChoice {
  bool attempted = false;  // the context has resources, and there is a payload
  int payload = 0;
  const PucchSet* set = nullptr;
  const Assignment* chooser = nullptr;  // the last DCI, or else the first SPS PDSCH
  const PucchResource* resource = nullptr;
  Symbols symbols;  // of the resource, in the slot
};

class Codebook {
 public:
  explicit Codebook(bool with_sources) : with_sources_(with_sources) {}

  void Start(CodebookType new_type, const OverlappingPusch* new_pusch) {
    type = new_type;
    pusch = new_pusch;
    power_control_bits = retransmitted_bits = 0;
    cancelled = false;
    ul_dai_due = {kNoDai, kNoDai, kNoDai, kNoDai};
    bits_.Clear();
    sources_.clear();
  }

  // Appends the field of a reception. With `nack` every bit that covers something is NACK for
  // that reason, whatever the CRC results.
  void Append(const Assignment& assignment, FieldShape shape, const Place& place,
              std::optional<Reason> nack = std::nullopt) {
    if (with_sources_ || nack) return AppendBits<true>(assignment, shape, place, nack);
    // Once for each unit, so that the compiler takes the choice out of the loop over the bits.
    const auto append_as = [&](FieldShape::Unit unit) {
      shape.unit = unit;
      AppendBits<false>(assignment, shape, place, std::nullopt);
    };
    switch (shape.unit) {
      case FieldShape::Unit::kWhole: return append_as(FieldShape::Unit::kWhole);
      case FieldShape::Unit::kCbg: return append_as(FieldShape::Unit::kCbg);
      case FieldShape::Unit::kGroup: return append_as(FieldShape::Unit::kGroup);
      case FieldShape::Unit::kPdsch: return append_as(FieldShape::Unit::kPdsch);
    }
  }

  // For a codebook without sources: `received` of the bits count for power control.
  void AppendWord(uint64_t word, int width, int received) {
    bits_.Append(word, width);
    power_control_bits += received;
  }

  void AppendNdi(bool ndi, const Assignment* assignment, Cover cover, const Place& place) {
    bits_.Append(ndi ? 1 : 0, 1);
    if (with_sources_) sources_.push_back({assignment, cover, Reason::kNdi, place});
  }

  void AppendRetransmitted(const Codebook& first) {
    for (int i = 0; i < first.size(); ++i) bits_.Append(first.bits_[i] ? 1 : 0, 1);
    sources_.insert(sources_.end(), first.sources_.begin(), first.sources_.end());
    power_control_bits += first.power_control_bits;
    retransmitted_bits = first.size();
  }

  // Appends NACKs that answer nothing.
  void AppendUnused(int count, const Place& place) {
    bits_.Append(0, count);
    if (with_sources_) sources_.resize(bits_.size(), {.cover = {}, .place = place});
  }

  bool with_sources() const { return with_sources_; }
  int size() const { return bits_.size(); }
  const Bits& bits() const { return bits_; }
  const std::vector<BitSource>& sources() const { return sources_; }
  Channel channel() const { return pusch == nullptr ? Channel::kPucch : Channel::kPusch; }
  const Grant* grant() const { return pusch == nullptr ? nullptr : pusch->grant; }

  CodebookType type = CodebookType::kType2;
  const OverlappingPusch* pusch = nullptr;  // null on PUCCH
  int power_control_bits = 0;               // n_HARQ-ACK, whatever the size

  int retransmitted_bits = 0;
  bool cancelled = false;
  std::array<Dai, 4>
      ul_dai_due{};  // with PDSCH groups, by group and sub-codebook, where one was used

  // Start leaves these as they are.
  PucchChoice pucch;
  int64_t look_back_steps = 0;

 private:
  template <bool kMayHaveSources>
  void AppendBits(const Assignment& assignment, FieldShape shape, const Place& place,
                  std::optional<Reason> nack) {
    uint32_t field = 0;
    int received = 0;
    for (int offset = shape.first_offset; offset < shape.width; ++offset) {
      const Cover cover = CoverOf(assignment, shape, offset);
      Reason reason = OutcomeOf(assignment, cover);
      if (nack && (IsReceived(reason) || *nack == Reason::kDciMissed)) reason = *nack;
      field |= static_cast<uint32_t>(IsAck(reason)) << offset;
      received += static_cast<int>(IsReceived(reason) && !cover.repeat);
      if (kMayHaveSources && with_sources_) sources_.push_back({&assignment, cover, reason, place});
    }
    const bool counts_cbgs_sent = shape.unit == FieldShape::Unit::kCbg && assignment.cbgs_sent != 0;
    power_control_bits +=
        counts_cbgs_sent ? std::min<int>(received, assignment.cbgs_sent) : received;
    bits_.Append(field >> shape.first_offset, shape.width - shape.first_offset);
  }

  bool with_sources_;
  Bits bits_;
  std::vector<BitSource> sources_;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_CODEBOOK_H_
