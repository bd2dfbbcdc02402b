#include "server/batch_parts.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include "core/request_limits.h"
#include "harq/v1/service.pb.h"

namespace harq::server {

std::optional<BatchParts> SplitBatch(std::string_view wire) {
  using google::protobuf::internal::WireFormatLite;
  constexpr uint32_t kTraceTag = WireFormatLite::MakeTag(
      v1::EvaluateBatchRequest::kTracesFieldNumber, WireFormatLite::WIRETYPE_LENGTH_DELIMITED);
  google::protobuf::io::CodedInputStream in(reinterpret_cast<const uint8_t*>(wire.data()),
                                            static_cast<int>(wire.size()));
  BatchParts parts;
  for (int start = 0; start < std::ssize(wire); start = in.CurrentPosition()) {
    const uint32_t tag = in.ReadTag();
    if (tag != kTraceTag) {
      if (!WireFormatLite::SkipField(&in, tag)) return std::nullopt;
      parts.shared += wire.substr(start, in.CurrentPosition() - start);
      continue;
    }
    int size = 0;
    if (!in.ReadVarintSizeAsInt(&size) || !in.Skip(size)) return std::nullopt;
    if (++parts.trace_count <= kMaxBatchItems)
      parts.traces.push_back(wire.substr(in.CurrentPosition() - size, size));
  }
  return parts;
}

}  // namespace harq::server
