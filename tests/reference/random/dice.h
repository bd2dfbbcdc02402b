// Random choices that are the same under every standard library. Roll at most once in a list of
// arguments or operands: C++ leaves their order open.
#ifndef TESTS_REFERENCE_RANDOM_DICE_H_
#define TESTS_REFERENCE_RANDOM_DICE_H_

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>

namespace harq::reference {

class Dice {
 public:
  explicit Dice(uint64_t seed) : engine_(seed) {}

  // Both ends included.
  int Between(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<uint64_t>(high - low + 1));
  }

  bool Percent(int chance) { return Between(0, 99) < chance; }

  template <typename List>
  int IndexIn(const List& list) {
    return Between(0, static_cast<int>(std::size(list)) - 1);
  }

  template <typename List>
  const auto& Among(const List& list) {
    return *std::next(list.begin(), IndexIn(list));
  }

  template <typename T>
  T OneOf(std::initializer_list<T> values) {
    return Among(values);
  }

  template <typename Repeated>
  void Shuffle(Repeated& list) {
    for (int i = list.size() - 1; i > 0; --i) list.SwapElements(i, Between(0, i));
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_RANDOM_DICE_H_
