#include "core/schedule/events.h"

#include "absl/strings/str_cat.h"

namespace harq {

std::string Event::Path() const {
  if (purpose == Purpose::kInitialState)
    return absl::StrCat("trace.initial_processes[", index, "]");
  const char* downlink_list = has_dci() ? "dl_dcis" : "sps_pdschs";
  const char* uplink_list = has_dci() ? "ul_dcis" : "cg_puschs";
  return absl::StrCat("trace.", uplink ? uplink_list : downlink_list, "[", index, "]");
}

}  // namespace harq
