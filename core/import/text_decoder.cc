#include "core/import/text_decoder.h"

#include <array>
#include <cerrno>
#include <cstdint>

namespace harq {
namespace {

using std::string_view_literals::operator""sv;

struct Mark {
  std::string_view bytes;
  const char* encoding;  // null for UTF-8
};

constexpr std::array<Mark, 5> kMarks = {{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                         {"\xFF\xFE"sv, "UTF-16LE"},
                                         {"\xFE\xFF"sv, "UTF-16BE"},
                                         {"\xEF\xBB\xBF"sv, nullptr}}};

const char* EncodingWithoutMark(std::string_view start) {
  if (start.size() < 4) return nullptr;
  if (start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0) return "UTF-16LE";
  if (start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0) return "UTF-16BE";
  return nullptr;
}

}  // namespace

TextDecoder::~TextDecoder() {
  if (converter_ != nullptr) iconv_close(converter_);
}

absl::Status TextDecoder::DetectEncoding() {
  detected_ = true;
  const char* encoding = EncodingWithoutMark(pending_);
  for (const Mark& mark : kMarks) {
    if (!pending_.starts_with(mark.bytes)) continue;
    pending_.erase(0, mark.bytes.size());
    encoding = mark.encoding;
    break;
  }
  if (encoding == nullptr) return absl::OkStatus();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return absl::InvalidArgumentError(std::string("this system cannot convert ") + encoding);
  }
  converter_ = converter;
  return absl::OkStatus();
}

absl::Status TextDecoder::Decode(std::string_view bytes, bool last, std::string& text) {
  if (detected_ && converter_ == nullptr) {
    text.append(bytes);
    return absl::OkStatus();
  }
  pending_.append(bytes);
  if (!detected_) {
    if (pending_.size() < 4 && !last) return absl::OkStatus();
    if (absl::Status status = DetectEncoding(); !status.ok()) return status;
    if (converter_ == nullptr) return Decode(pending_, last, text);
  }
  char* in = pending_.data();
  size_t in_left = pending_.size();
  size_t out_left = in_left * 2;  // two bytes of UTF-16 become three at most
  text.resize(text.size() + out_left);
  char* out = text.data() + text.size() - out_left;
  const bool stopped = iconv(converter_, &in, &in_left, &out, &out_left) == static_cast<size_t>(-1);
  const bool broken = stopped && (errno != EINVAL || last);
  text.resize(text.size() - out_left);
  pending_.erase(0, pending_.size() - in_left);
  if (broken) return absl::InvalidArgumentError("a character is broken UTF-16 or UTF-32");
  return absl::OkStatus();
}

}  // namespace harq
