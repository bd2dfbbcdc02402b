// The run of bits that answers one reception: what each bit covers, and its value.
#ifndef CORE_CODEBOOK_FIELD_H_
#define CORE_CODEBOOK_FIELD_H_

#include <cstdint>

#include "core/codebook/bundling.h"
#include "core/schedule/events.h"

namespace harq {

// The values are those of v1::BitReason.
enum class Reason : uint8_t {
  kDecoded = 1,
  kFailed,
  kDciMissed,
  kOnUplinkSymbols,
  kPadding,
  kNoSecondBlock,
  kDciDetected,
  kNothingScheduled,
  kAfterUlGrant,
  kBwpSwitched,
  kSpsCancelled,
  kFeedbackDisabled,
  kAlreadyReported,
  kNdi,
};

inline bool IsAck(Reason reason) {
  return reason == Reason::kDecoded || reason == Reason::kDciDetected;
}

// Whether the bit counts as received for n_HARQ-ACK.
inline bool IsReceived(Reason reason) { return IsAck(reason) || reason == Reason::kFailed; }

// A field holds `bits_per_block` bits for each of `blocks` transport blocks, then NACK up to
// `width`.
struct FieldShape {
  enum class Unit : uint8_t {
    kWhole,  // every bit of a block says the same: the AND over `pdschs`
    kCbg,
    kGroup,
    kPdsch,
  };

  Unit unit = Unit::kWhole;
  PdschMask pdschs = 0xff;
  uint8_t bits_per_block = 1;
  uint8_t blocks = 1;
  uint8_t width = 1;
  uint8_t first_offset = 0;  // where to start, to write one block of several
  bool spatial = false;      // the one block is the AND of both TBs
};

// What one bit stands for.
struct Cover {
  PdschMask pdschs = 0;
  uint8_t blocks = 0;  // a bit for each TB; none for padding
  int8_t cbg = -1;
  int8_t group = -1;
  bool repeat = false;  // a copy of the bit before it
};

inline Cover CoverOf(const Assignment& assignment, FieldShape shape, int offset) {
  const int block = offset >= shape.bits_per_block ? 1 : 0;
  const int unit = offset - block * shape.bits_per_block;
  if (block >= shape.blocks || unit >= shape.bits_per_block) return {};
  Cover cover{.pdschs = static_cast<PdschMask>(shape.pdschs & assignment.all()),
              .blocks = static_cast<uint8_t>(shape.spatial ? 3 : 1 << block)};
  switch (shape.unit) {
    case FieldShape::Unit::kWhole: cover.repeat = unit > 0; break;
    case FieldShape::Unit::kPdsch: cover.pdschs = static_cast<PdschMask>(1 << unit); break;
    case FieldShape::Unit::kCbg:
      if (block < assignment.block_count && unit >= assignment.blocks[block].cbg_count) return {};
      cover.cbg = static_cast<int8_t>(unit);
      break;
    case FieldShape::Unit::kGroup:
      cover.pdschs = PdschsOfGroup(assignment, unit);
      if (cover.pdschs == 0) return {};
      cover.group = static_cast<int8_t>(unit);
      break;
  }
  return cover;
}

// A skipped PDSCH and an absent second TB drop out of an AND, and alone they are NACK
// (TS 38.213 9.1.2.1, 9.1.3.1).
inline Reason OutcomeOf(const Assignment& assignment, Cover cover) {
  if (cover.blocks == 0) return Reason::kPadding;
  const int blocks = cover.blocks & ((1 << assignment.block_count) - 1);
  if (blocks == 0) return Reason::kNoSecondBlock;
  if (assignment.count == 0) return Reason::kDciDetected;
  const int pdschs = cover.pdschs & assignment.valid();
  if (pdschs == 0) return Reason::kOnUplinkSymbols;
  for (int block = 0; block < 2; ++block) {
    if ((blocks >> block & 1) == 0) continue;
    const BlockOutcome& outcome = assignment.blocks[block];
    const bool decoded = cover.cbg >= 0 ? (outcome.cbgs_decoded >> cover.cbg & 1) != 0
                                        : (outcome.decoded & pdschs) == pdschs;
    if (!decoded) return Reason::kFailed;
  }
  return Reason::kDecoded;
}

// The same outcome for all valid PDSCHs at once, a bit for each TB or one for both.
inline unsigned WholeField(const Assignment& assignment, bool spatial) {
  if (!spatial) return assignment.blocks_acked;
  return assignment.blocks_received != 0 && assignment.blocks_acked == assignment.blocks_received
             ? 1
             : 0;
}

inline int WholeFieldReceived(const Assignment& assignment, bool spatial) {
  return (assignment.blocks_received & 1) + (spatial ? 0 : assignment.blocks_received >> 1);
}

}  // namespace harq

#endif  // CORE_CODEBOOK_FIELD_H_
