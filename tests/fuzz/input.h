// What the fuzz targets share.
#ifndef TESTS_FUZZ_INPUT_H_
#define TESTS_FUZZ_INPUT_H_

#include <cstdint>
#include <cstdlib>
#include <string_view>

namespace harq::fuzz {

inline std::string_view AsText(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void Require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace harq::fuzz

#endif  // TESTS_FUZZ_INPUT_H_
