#include "server/parsed_size.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format.h>

namespace harq::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::internal::WireFormat;
using google::protobuf::internal::WireFormatLite;
using google::protobuf::io::CodedInputStream;

// The most common message of a large request, DlDci, with the pointer to it.
constexpr int64_t kBytesPerMessage = 288;
// For each byte on the wire. A list holds 4-byte numbers and leaves its smaller copies behind as it
// doubles; an unknown field of two bytes is an entry and a string of its own.
constexpr int64_t kListGrowth = 16;
constexpr int64_t kUnknownGrowth = 40;

int64_t GrowthOf(const FieldDescriptor* field, WireFormatLite::WireType wire_type) {
  if (field == nullptr) return kUnknownGrowth;
  const bool packed =
      field->is_packable() && wire_type == WireFormatLite::WIRETYPE_LENGTH_DELIMITED;
  if (!packed && wire_type != WireFormat::WireTypeForFieldType(field->type())) {
    return kUnknownGrowth;
  }
  return field->is_repeated() ? kListGrowth : 1;
}

// It stops at the depth at which parsing does.
bool AddFields(CodedInputStream& in, const Descriptor& type, int64_t& size) {
  while (true) {
    const int start = in.CurrentPosition();
    const uint32_t tag = in.ReadTag();
    if (tag == 0) return in.ConsumedEntireMessage();
    const FieldDescriptor* field = type.FindFieldByNumber(WireFormatLite::GetTagFieldNumber(tag));
    const WireFormatLite::WireType wire_type = WireFormatLite::GetTagWireType(tag);
    if (field != nullptr && field->message_type() != nullptr &&
        wire_type == WireFormatLite::WIRETYPE_LENGTH_DELIMITED) {
      size += kBytesPerMessage;
      const CodedInputStream::Limit outer = in.ReadLengthAndPushLimit();
      if (!in.IncrementRecursionDepth() || !AddFields(in, *field->message_type(), size))
        return false;
      in.DecrementRecursionDepth();
      in.PopLimit(outer);
    } else {
      const bool whole = WireFormatLite::SkipField(&in, tag);
      size += GrowthOf(field, wire_type) * (in.CurrentPosition() - start);
      if (!whole) return false;
    }
  }
}

}  // namespace

int64_t EstimateParsedSize(std::string_view wire, const Descriptor& type) {
  CodedInputStream in(reinterpret_cast<const uint8_t*>(wire.data()), static_cast<int>(wire.size()));
  int64_t size = 0;
  AddFields(in, type, size);
  return size;
}

}  // namespace harq::server
