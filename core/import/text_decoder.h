// Turns a file's bytes into UTF-8, whichever Unicode encoding it was saved in.
#ifndef CORE_IMPORT_TEXT_DECODER_H_
#define CORE_IMPORT_TEXT_DECODER_H_

#include <iconv.h>

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace harq {

// UTF-16 and UTF-32 are told by a byte-order mark, or by the zero bytes of a first ASCII
// character. Anything else passes through unchanged, less a UTF-8 mark.
class TextDecoder {
 public:
  TextDecoder() = default;
  TextDecoder(const TextDecoder&) = delete;
  TextDecoder& operator=(const TextDecoder&) = delete;
  ~TextDecoder();

  // Appends to `text`. The bytes may be cut anywhere; `last` says that no more follow.
  absl::Status Decode(std::string_view bytes, bool last, std::string& text);

 private:
  absl::Status DetectEncoding();

  bool detected_ = false;
  iconv_t converter_ = nullptr;
  std::string pending_;
};

}  // namespace harq

#endif  // CORE_IMPORT_TEXT_DECODER_H_
