// The fields by which a DCI steers a report: requests, PDSCH groups and the PUCCH resource.
#ifndef CORE_SCHEDULE_READ_REQUESTS_H_
#define CORE_SCHEDULE_READ_REQUESTS_H_

#include "core/refusal.h"
#include "core/schedule/events.h"
#include "harq/v1/trace.pb.h"

namespace harq {

inline bool HasPucchFields(const v1::DlDci& dci) {
  return dci.has_pucch_resource_indicator() || (dci.first_cce() | dci.coreset_cces()) != 0;
}

// For an assignment whose K1 has been read.
absl::Status ReadReportFields(const FieldPath& path, const v1::DlDci& dci, const Context& context,
                              Assignment& assignment);

// Slot m of TS 38.213 9.1.5.
inline ReportId RetransmittedReport(const Context& context, const Assignment& request) {
  return MovedTo(
      context, request.report,
      UnitAt(context, request.priority, request.pdcch.end - 1) - request.retransmission_offset);
}

}  // namespace harq

#endif  // CORE_SCHEDULE_READ_REQUESTS_H_
