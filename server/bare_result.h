// The wire form of the usual DETAIL_BITS result of a batch, in one pass. The generated code takes
// two, and checks the bits for UTF-8, which comes to a tenth of an item's cost.
#ifndef SERVER_BARE_RESULT_H_
#define SERVER_BARE_RESULT_H_

#include <array>
#include <cstdint>
#include <string_view>

#include "harq/v1/service.pb.h"

namespace harq::server {

class BareResultWriter {
 public:
  // The bytes that protobuf gives for an EvaluateBatchResponse of this one answer, which last until
  // the next call. Empty unless the answer is a few short reports with just the usual fields.
  std::string_view Write(const v1::EvaluateResponse& answer);

 private:
  std::array<uint8_t, 4096> buffer_;
};

}  // namespace harq::server

#endif  // SERVER_BARE_RESULT_H_
