#include "tests/reference/type2_groups.h"

#include <algorithm>

#include "tests/reference/type2.h"

namespace harq::reference {
namespace {

// What the report's DCIs ask for.
struct GroupRequest {
  Receptions dcis;  // In counting order.
  int g = 0;
  bool q = false;
  std::optional<int> V_DAI;  // Of group (g + 1) mod 2.
};

GroupRequest ReadGroupRequest(const Receptions& due) {
  GroupRequest request;
  for (const Reception* r : due) {
    if (r->counted()) request.dcis.push_back(r);
  }
  std::sort(request.dcis.begin(), request.dcis.end(),
            [](const Reception* a, const Reception* b) { return CountedBefore(*a, *b); });
  for (const Reception* r : request.dcis) {
    if (r->group.present) {
      request.g = r->group.g;
      request.q = r->group.q;
      if (r->group.other_total_dai) request.V_DAI = *r->group.other_total_dai + 1;
    } else if (request.g == 1) {
      request.V_DAI.reset();
    }
  }
  return request;
}

// The DCIs of group g that the report holds.
Receptions Held(const Config& config, const Schedule& schedule, const Receptions& dcis, int g) {
  Receptions held;
  if (dcis.empty()) return held;
  for (const Reception* r : dcis) {
    if (g == 0 && !r->group.h) held.push_back(r);
  }
  if (!held.empty()) return held;  // DCIs without any NFI stand for group 0.

  const Reception& last = *dcis.back();
  held = InCountingOrder(schedule.receptions, [&](const Reception& r) {
    return r.counted() && r.detected && r.priority == 0 && r.report_pool == last.report_pool &&
           r.occasion <= last.occasion;
  });
  const int toggles = held.back()->group.toggles.at(g);
  std::erase_if(held, [&](const Reception* r) {
    return !r->group.h || r->group.g != g || r->group.toggles.at(g) != toggles ||
           Type2DropsFrom(config, *r, last.feedback_slot);
  });
  return held;
}

std::vector<int> UlDaiOf(const Config& config, const Carrier& carrier, const GroupRequest& request,
                         int g) {
  if (config.rrc().ul_total_dai_included()) {
    return g == 0 ? carrier.ul_dai : carrier.second_group_dai;
  }
  return g == (request.q ? 0 : request.g) ? carrier.ul_dai : std::vector<int>();
}

Codebook GroupCodebook(const Config& config, const Carrier& carrier, const Schedule& schedule,
                       const GroupRequest& request, int g) {
  const std::vector<int> ul_dai = UlDaiOf(config, carrier, request, g);
  const bool requested = !request.dcis.empty() && (g == request.g || request.q);
  const bool due = std::any_of(request.dcis.begin(), request.dcis.end(),
                               [&](const Reception* r) { return r->group.g == g; });
  const bool signalled = std::any_of(ul_dai.begin(), ul_dai.end(), [](int v) { return v != 3; });
  if (!requested && !signalled && (ul_dai.empty() || !due)) return {};

  const Receptions held = Held(config, schedule, request.dcis, g);
  Codebook codebook;
  for (int sub = 0; sub < SubCodebookCount(config); ++sub) {
    std::optional<int> V_UL_T_DAI;
    if (sub < std::ssize(ul_dai)) V_UL_T_DAI = ul_dai[sub] + 1;
    // The exception of 9.1.3.3 does not cover a group that was requested.
    const bool requested_in_vain = requested && held.empty();
    if (V_UL_T_DAI == 4 && !HasDci(held, sub) && !requested_in_vain) continue;
    Append(SubCodebook(config, carrier, held, sub, V_UL_T_DAI,
                       g == request.g ? std::nullopt : request.V_DAI),
           codebook);
  }
  return codebook;
}

}  // namespace

Codebook EnhancedType2Codebook(const Config& config, const Carrier& carrier,
                               const Schedule& schedule, const Receptions& due) {
  const GroupRequest request = ReadGroupRequest(due);
  Codebook codebook;
  for (const int g : {0, 1}) Append(GroupCodebook(config, carrier, schedule, request, g), codebook);
  Append(SpsCodebook(due), codebook);
  return codebook;
}

}  // namespace harq::reference
