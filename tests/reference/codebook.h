// What every codebook procedure takes and gives, and the HARQ-ACK values that they share.
#ifndef TESTS_REFERENCE_CODEBOOK_H_
#define TESTS_REFERENCE_CODEBOOK_H_

#include <optional>
#include <string>
#include <vector>

#include "tests/reference/schedule.h"

namespace harq::reference {

using Bits = std::string;  // '1' is ACK.
using Receptions = std::vector<const Reception*>;

// The PUCCH or PUSCH that one codebook goes on.
struct Carrier {
  Slot slot = 0;
  bool pusch = false;
  bool spatial_bundling = false;
  std::vector<int> ul_dai;  // Raw fields.
  std::vector<int> second_group_dai;
  std::optional<Time> grant;  // The monitoring occasion of the UL DCI.
  uint32_t cell = 0;          // Of the PUSCH.
  Span span;                  // Likewise.
};

struct Codebook {
  Bits o;
  int n_harq_ack = 0;
  std::vector<int> reported;  // The id of each PDSCH whose decoding result is in a bit.
};

void Append(const Codebook& part, Codebook& whole);
void NoteReported(const std::vector<Pdsch>& pdschs, Codebook& codebook);

inline char Bit(bool ack) { return ack ? '1' : '0'; }

// The HARQ-ACK of transport block t over those `pdschs` that are received; NACK if none is.
bool Ack(const Reception& r, const std::vector<Pdsch>& pdschs, int t);

// The same over every transport block that the PDSCHs have.
bool SpatiallyBundledAck(const Reception& r, const std::vector<Pdsch>& pdschs);

// What `pdschs` add to n_HARQ-ACK when they share their bits.
int Received(const Reception& r, const std::vector<Pdsch>& pdschs, bool spatial_bundling);

// N_CBG bits for each of N_TB transport blocks, TS 38.213 9.1.1.
Bits CbgBits(const Reception& r, int N_TB, int N_CBG);

// The SPS PDSCHs among `receptions`, in the order of TS 38.213 9.1.2.
Codebook SpsCodebook(const Receptions& receptions);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_CODEBOOK_H_
