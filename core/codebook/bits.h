// A string of HARQ-ACK bits, kept in machine words.
#ifndef CORE_CODEBOOK_BITS_H_
#define CORE_CODEBOOK_BITS_H_

#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>

#include "absl/container/inlined_vector.h"

namespace harq {

class Bits {
 public:
  int size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool operator[](int position) const {
    const size_t word = position / 64;
    return ((word < full_.size() ? full_[word] : tail_) >> position % 64 & 1) != 0;
  }

  void Clear() {
    if (size_ >= 64) full_.clear();
    tail_ = 0;
    size_ = 0;
  }

  // Appends the low `width` bits of `field`, bit 0 first. The bits above them are 0, and `width`
  // may be anything: what lies past the field is NACK.
  void Append(uint64_t field, int width) {
    const unsigned shift = static_cast<unsigned>(size_) % 64;
    tail_ |= field << shift;
    size_ += width;
    if (shift + width >= 64) Spill(shift == 0 ? 0 : field >> (64 - shift));
  }

  // '0' and '1', o_0 first.
  void Print(std::string& text) const {
    if (size_ < 8) {
      // Quicker than resize(), which is a call.
      text.clear();
      for (int i = 0; i < size_; ++i) text.push_back(static_cast<char>('0' + (tail_ >> i & 1)));
      return;
    }
    text.resize(size_);
    char* out = text.data();
    for (const uint64_t word : full_) out = PrintWord(word, 64, out);
    PrintWord(tail_, size_ % 64, out);
  }

 private:
  static char* PrintWord(uint64_t word, int count, char* out) {
    static constexpr auto kDigitsOfByte = [] {
      std::array<std::array<char, 8>, 256> digits{};
      for (int i = 0; i < 256 * 8; ++i)
        digits[i / 8][i % 8] = (i / 8 >> i % 8 & 1) != 0 ? '1' : '0';
      return digits;
    }();
    for (; count >= 8; count -= 8, word >>= 8, out += 8)
      std::memcpy(out, kDigitsOfByte[word & 0xff].data(), 8);
    for (; count > 0; --count, word >>= 1) *out++ = static_cast<char>('0' + (word & 1));
    return out;
  }

  [[gnu::noinline]] void Spill(uint64_t overflow) {
    while (full_.size() < static_cast<size_t>(size_) / 64) {
      full_.push_back(std::exchange(tail_, std::exchange(overflow, 0)));
    }
  }

  absl::InlinedVector<uint64_t, 4> full_;
  uint64_t tail_ = 0;
  int size_ = 0;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_BITS_H_
