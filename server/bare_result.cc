#include "server/bare_result.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include <algorithm>

namespace harq::server {
namespace {

using google::protobuf::internal::WireFormatLite;
using google::protobuf::io::CodedOutputStream;

// With these, the length of a report fits one byte.
constexpr size_t kMaxBareBits = 80;
constexpr ptrdiff_t kMaxBareReportBytes = 2 + 127;
// For the tag and length of the result, and of the answer in it.
constexpr int kFrameBytes = 2 * 3;

bool HasReportsAlone(const v1::EvaluateResponse& it) {
  return (it.dl_dcis_size() | it.ul_dcis_size() | it.sps_pdschs_size() | it.cg_puschs_size() |
          it.broadcast_pdschs_size() | it.findings_size() | it.effective_variants_size()) == 0;
}

bool IsBare(const v1::Report& it) {
  return it.bits().size() <= kMaxBareBits && it.explanation().empty() &&
         (it.priority() | it.retransmitted_bits()) == 0 && !it.has_subslot() &&
         !it.has_coreset_pool() && !it.has_verdict() && !it.has_pucch() && !it.secondary_group() &&
         !it.cancelled();
}

uint8_t* WriteUnlessZero(int field, uint32_t value, uint8_t* out) {
  return value == 0 ? out : WireFormatLite::WriteUInt32ToArray(field, value, out);
}

uint8_t* WriteHeader(int field, uint32_t length, uint8_t* out) {
  out = WireFormatLite::WriteTagToArray(field, WireFormatLite::WIRETYPE_LENGTH_DELIMITED, out);
  return CodedOutputStream::WriteVarint32ToArray(length, out);
}

uint8_t* PrependHeader(int field, uint8_t* start, const uint8_t* end) {
  const auto length = static_cast<uint32_t>(end - start);
  start -= 1 + CodedOutputStream::VarintSize32(length);
  WriteHeader(field, length, start);
  return start;
}

uint8_t* WriteFields(const v1::Report& report, uint8_t* out) {
  out = WriteUnlessZero(v1::Report::kSlotFieldNumber, report.slot(), out);
  out = WriteUnlessZero(v1::Report::kChannelFieldNumber, report.channel(), out);
  if (const std::string& bits = report.bits(); !bits.empty())
    out = std::copy(bits.begin(), bits.end(),
                    WriteHeader(v1::Report::kBitsFieldNumber, bits.size(), out));
  out = WriteUnlessZero(v1::Report::kGnbSizeFieldNumber, report.gnb_size(), out);
  if (report.has_power_control_bits())
    out = WireFormatLite::WriteUInt32ToArray(v1::Report::kPowerControlBitsFieldNumber,
                                             report.power_control_bits(), out);
  return WriteUnlessZero(v1::Report::kCodebookTypeFieldNumber, report.codebook_type(), out);
}

}  // namespace

[[gnu::flatten]] std::string_view BareResultWriter::Write(const v1::EvaluateResponse& answer) {
  if (!HasReportsAlone(answer)) return {};
  uint8_t* start = buffer_.data() + kFrameBytes;
  uint8_t* end = start;
  for (const v1::Report& report : answer.reports()) {
    if (!IsBare(report) || buffer_.data() + buffer_.size() - end < kMaxBareReportBytes) return {};
    uint8_t* const header = end;
    end = WriteFields(report, header + 2);
    WriteHeader(v1::EvaluateResponse::kReportsFieldNumber, end - header - 2, header);
  }
  start = PrependHeader(v1::EvaluateResult::kResponseFieldNumber, start, end);
  start = PrependHeader(v1::EvaluateBatchResponse::kResultsFieldNumber, start, end);
  return {reinterpret_cast<const char*>(start), static_cast<size_t>(end - start)};
}

}  // namespace harq::server
