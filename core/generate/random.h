// Seeded choices. The standard's distributions differ between libraries, so they are not used.
#ifndef CORE_GENERATE_RANDOM_H_
#define CORE_GENERATE_RANDOM_H_

#include <cstdint>
#include <random>

namespace harq {

class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  // 0 to count - 1.
  int Below(int64_t count) { return static_cast<int>(engine_() % static_cast<uint64_t>(count)); }
  bool Chance(double probability) {
    return static_cast<double>(engine_() >> 11) * 0x1p-53 < probability;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace harq

#endif  // CORE_GENERATE_RANDOM_H_
