// The Type-1 layouts of one schedule. They recur with the TDD patterns, so each is built once.
#ifndef CORE_CODEBOOK_TYPE1_LAYOUTS_H_
#define CORE_CODEBOOK_TYPE1_LAYOUTS_H_

#include <vector>

#include "core/codebook/type1_layout.h"

namespace harq {

class Type1Layouts {
 public:
  explicit Type1Layouts(const Schedule& schedule) : schedule_(schedule) {}
  Type1Layouts(const Type1Layouts&) = delete;
  Type1Layouts& operator=(const Type1Layouts&) = delete;

  void MoveTo(const ReportId& report);

  // Empty before the first move.
  const Type1Layout& current() const { return *current_; }

 private:
  struct Kept {
    Kept(int64_t key_in_period, Slot slot, const Type1Layout& layout)
        : key_in_period(key_in_period), slot(slot), layout(layout) {}

    int64_t key_in_period;
    Slot slot;  // of the report that it was last used for
    Type1Layout layout;
  };

  const Schedule& schedule_;
  int period_ = -1;  // 0 if layouts do not recur; negative until that is known
  std::vector<Kept> kept_;
  Type1Layout unkept_;
  const Type1Layout* current_ = &unkept_;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_TYPE1_LAYOUTS_H_
