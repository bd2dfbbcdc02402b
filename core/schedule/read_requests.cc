#include "core/schedule/read_requests.h"

#include <algorithm>

namespace harq {
namespace {

absl::Status CheckCanRequest(const FieldPath& path, const Assignment& assignment) {
  if (assignment.format == DciFormat::k1_0)
    return Invalid(path, "DCI 1_0 has no field for this request");
  if (assignment.k1 == kInapplicableK1)
    return Invalid(path, "a request needs a K1 that names a slot (TS 38.213 9.1)");
  return absl::OkStatus();
}

[[gnu::noinline]] absl::Status ReadOneShotRequest(const FieldPath& path, const v1::DlDci& dci,
                                                  const Context& context, Assignment& assignment) {
  const FieldPath request = path.Field(dci.one_shot_request() ? "one_shot_request" : "purpose");
  if (context.type3.empty()) return Invalid(request, "needs rrc.one_shot_feedback");
  if (assignment.count == 0 && assignment.purpose != Purpose::kOneShotRequest) {
    return Invalid(
        request,
        "without PDSCH, a DCI that makes this request does nothing else (TS 38.213 9.1.4)");
  }
  HARQ_RETURN_IF_ERROR(CheckCanRequest(request, assignment));
  const auto form =
      std::find_if(context.type3.begin(), context.type3.end(), [&](const Type3Config& it) {
        return static_cast<uint32_t>(it.index) == dci.enhanced_type3_index();
      });
  if (form == context.type3.end()) {
    return Invalid(path.Field("enhanced_type3_index"), dci.enhanced_type3_index(),
                   " is not an index in rrc.one_shot_feedback.enhanced");
  }
  assignment.type3 = static_cast<int8_t>(form - context.type3.begin());
  return absl::OkStatus();
}

[[gnu::noinline]] absl::Status ReadRetransmissionRequest(const FieldPath& path,
                                                         const v1::DlDci& dci,
                                                         const Context& context,
                                                         Assignment& assignment) {
  if (!context.codebook_retransmission)
    return Invalid(path.Field("purpose"), "needs rrc.codebook_retransmission");
  HARQ_RETURN_IF_ERROR(CheckCanRequest(path.Field("purpose"), assignment));
  assignment.retransmission_offset = static_cast<int8_t>(dci.retransmission_offset());
  return CheckRange(path.Field("retransmission_offset"), dci.retransmission_offset(), -7, 24);
}

[[gnu::noinline]] absl::Status ReadGroupFields(const FieldPath& path,
                                               const v1::PdschGroupFields& fields,
                                               const Context& context, GroupFields& group) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, fields));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("index"), fields.index(), 0, 1));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("nfi"), fields.nfi(), 0, 1));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("other_nfi"), fields.other_nfi(), 0, 1));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("other_total_dai"), fields.other_total_dai(), 0, 3));
  if (!context.nfi_total_dai_included && (fields.has_other_nfi() || fields.has_other_total_dai())) {
    return Invalid(path.Field(fields.has_other_nfi() ? "other_nfi" : "other_total_dai"),
                   "needs rrc.nfi_total_dai_included");
  }
  group.index = static_cast<uint8_t>(fields.index());
  group.request_both = fields.request_both();
  group.nfi[group.index] = static_cast<int8_t>(fields.nfi());
  if (fields.has_other_nfi()) group.nfi[1 - group.index] = static_cast<int8_t>(fields.other_nfi());
  if (fields.has_other_total_dai())
    group.other_total_dai = static_cast<Dai>(fields.other_total_dai());
  return absl::OkStatus();
}

[[gnu::noinline]] absl::Status ReadPucchFields(const FieldPath& path, const v1::DlDci& dci,
                                               PucchFields& pucch) {
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("pucch_resource_indicator"), dci.pucch_resource_indicator(), 0, 7));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("coreset_cces"), dci.coreset_cces(), 0, 135));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("first_cce"), dci.first_cce(), 0,
                                  dci.coreset_cces() == 0 ? 134 : dci.coreset_cces() - 1));
  if (dci.has_pucch_resource_indicator())
    pucch.indicator = static_cast<int8_t>(dci.pucch_resource_indicator());
  pucch.first_cce = static_cast<uint8_t>(dci.first_cce());
  pucch.coreset_cces = static_cast<uint8_t>(dci.coreset_cces());
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadReportFields(const FieldPath& path, const v1::DlDci& dci, const Context& context,
                              Assignment& assignment) {
  if (dci.one_shot_request() || assignment.purpose == Purpose::kOneShotRequest) {
    HARQ_RETURN_IF_ERROR(ReadOneShotRequest(path, dci, context, assignment));
  } else if (dci.enhanced_type3_index() != 0) {
    return Invalid(path.Field("enhanced_type3_index"), "belongs to a one-shot request");
  }
  if (assignment.purpose == Purpose::kCodebookRetransmission) {
    HARQ_RETURN_IF_ERROR(ReadRetransmissionRequest(path, dci, context, assignment));
  } else if (dci.retransmission_offset() != 0) {
    return Invalid(path.Field("retransmission_offset"),
                   "belongs to DCI_PURPOSE_CODEBOOK_RETRANSMISSION");
  }
  if (context.pdsch_groups && assignment.format == DciFormat::k1_1) {
    HARQ_RETURN_IF_ERROR(
        ReadGroupFields(path.Field("group"), dci.group(), context, assignment.group));
  } else if (dci.has_group()) {
    return Invalid(path.Field("group"), "belongs to DCI 1_1 under CODEBOOK_ENHANCED_DYNAMIC");
  }
  return HasPucchFields(dci) ? ReadPucchFields(path, dci, assignment.pucch) : absl::OkStatus();
}

}  // namespace harq
