// A string of HARQ-ACK bits, kept in machine words.
#ifndef CORE_CODEBOOK_BITS_H_
#define CORE_CODEBOOK_BITS_H_

#include <cstdint>
#include <string>

#include "absl/container/inlined_vector.h"

namespace harq {

class Bits {
 public:
  int size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool operator[](int position) const { return (words_[position / 64] >> position % 64 & 1) != 0; }

  void Clear() {
    words_.assign(1, 0);
    size_ = 0;
  }

  // Pads with NACK up to `size`, which is no less than the present one.
  void Extend(int size) {
    size_ = size;
    while (words_.size() * 64 <= static_cast<size_t>(size)) words_.push_back(0);
  }

  // Appends the low `width` bits of `field`, bit 0 first. The bits above them are 0.
  void Append(uint32_t field, int width) {
    const int position = size_;
    Extend(position + width);
    const int shift = position % 64;
    words_[position / 64] |= uint64_t{field} << shift;
    if (shift + width > 64) words_[position / 64 + 1] |= uint64_t{field} >> (64 - shift);
  }

  // '0' and '1', o_0 first.
  void Print(std::string& text) const {
    text.resize(size_);
    for (int i = 0; i < size_; ++i) text[i] = (*this)[i] ? '1' : '0';
  }

 private:
  absl::InlinedVector<uint64_t, 4> words_ = {0};
  int size_ = 0;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_BITS_H_
