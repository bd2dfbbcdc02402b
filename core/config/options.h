// The request's options after validation.
#ifndef CORE_CONFIG_OPTIONS_H_
#define CORE_CONFIG_OPTIONS_H_

namespace harq {

struct Options {
  bool full_detail = true;
};

}  // namespace harq

#endif  // CORE_CONFIG_OPTIONS_H_
