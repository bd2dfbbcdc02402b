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
enum class CodebookType : uint8_t { kType1 = 1, kType1Fallback, kType2 };

// Where in a codebook's structure a field lies.
struct Place {
  const char* clause = "";
  uint8_t sub_codebook = 0;
  const Cell* occasion_cell = nullptr;  // Type-1 only
  Slot occasion_slot = 0;
};

struct BitSource {
  const Assignment* assignment = nullptr;
  Cover cover;
  Reason reason = Reason::kNothingScheduled;
  Place place;
};

class Codebook {
 public:
  explicit Codebook(bool with_sources) : with_sources_(with_sources) {}

  void Start(CodebookType new_type, const OverlappingPusch* new_pusch) {
    type = new_type;
    pusch = new_pusch;
    power_control_bits = 0;
    bits_.Clear();
    sources_.clear();
  }

  // Appends the field of a reception. With `nack` every bit that covers something is NACK for
  // that reason, whatever the CRC results.
  void Append(const Assignment& assignment, FieldShape shape, const Place& place,
              std::optional<Reason> nack = std::nullopt) {
    uint32_t field = 0;
    int received = 0;
    for (int offset = 0; offset < shape.width; ++offset) {
      const Cover cover = CoverOf(assignment, shape, offset);
      Reason reason = OutcomeOf(assignment, cover);
      if (nack && (IsReceived(reason) || *nack == Reason::kDciMissed)) reason = *nack;
      field |= static_cast<uint32_t>(IsAck(reason)) << offset;
      received += static_cast<int>(IsReceived(reason) && !cover.repeat);
      if (with_sources_) sources_.push_back({&assignment, cover, reason, place});
    }
    const bool counts_cbgs_sent = shape.unit == FieldShape::Unit::kCbg && assignment.cbgs_sent != 0;
    power_control_bits +=
        counts_cbgs_sent ? std::min<int>(received, assignment.cbgs_sent) : received;
    bits_.Append(field, shape.width);
  }

  // Appends NACKs that answer nothing.
  void AppendUnused(int count, const Place& place) {
    bits_.Extend(bits_.size() + count);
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

 private:
  bool with_sources_;
  Bits bits_;
  std::vector<BitSource> sources_;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_CODEBOOK_H_
