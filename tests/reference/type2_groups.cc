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

// A DCI that a BWP change drops has no bit, but its fields count.
GroupRequest ReadGroupRequest(const Schedule& schedule, const ReportId& id) {
  GroupRequest request;
  request.dcis = InCountingOrder(schedule.receptions, [&](const Reception& r) {
    return r.IsFor(id) && r.detected && r.counted();
  });
  std::optional<Time> occasion;  // Of the last DCI that provides g and indicates the slot.
  for (const Reception* r : request.dcis) {
    if (r->group.present && !r->inapplicable) {
      occasion = r->occasion;
      request.g = r->group.g;
      request.q = r->group.q;
      if (r->group.other_total_dai) request.V_DAI = *r->group.other_total_dai + 1;
    } else if (!r->group.present && request.g == 1 && r->occasion > occasion) {
      request.V_DAI.reset();
    }
  }
  return request;
}

// The DCIs of group g that the report holds.
Receptions Held(const Schedule& schedule, const Receptions& dcis, int g) {
  Receptions held;
  if (dcis.empty()) return held;
  const Reception& last = *dcis.back();
  for (const Reception* r : dcis) {
    if (g == 0 && !r->group.h) held.push_back(r);  // DCIs without any NFI stand for group 0.
  }
  if (held.empty()) {
    held = InCountingOrder(schedule.receptions, [&](const Reception& r) {
      return r.counted() && r.detected && r.report_pool == last.report_pool &&
             r.occasion <= last.occasion;
    });
    const int toggles = held.back()->group.toggles.at(g);
    std::erase_if(held, [&](const Reception* r) {
      return !r->group.h || r->group.g != g || r->group.toggles.at(g) != toggles;
    });
  }
  return held;
}

std::vector<int> UlDaiOf(const Carrier& carrier, const GroupRequest& request, int g) {
  if (!carrier.second_group_dai.empty()) {
    return g == 0 ? carrier.ul_dai : carrier.second_group_dai;
  }
  return g == (request.q ? 0 : request.g) ? carrier.ul_dai : std::vector<int>();
}

Codebook GroupCodebook(const Config& config, const Carrier& carrier, const Schedule& schedule,
                       const GroupRequest& request, int g) {
  const std::vector<int> ul_dai = UlDaiOf(carrier, request, g);
  const bool requested = !request.dcis.empty() && (g == request.g || request.q);
  const bool due = std::any_of(request.dcis.begin(), request.dcis.end(),
                               [&](const Reception* r) { return r->group.g == g; });
  const bool signalled = std::any_of(ul_dai.begin(), ul_dai.end(), [](int v) { return v != 3; });
  if (!requested && !signalled && (ul_dai.empty() || !due)) return {};

  Receptions held = Held(schedule, request.dcis, g);
  // The exception of 9.1.3.3 does not cover a group that was requested.
  const bool requested_in_vain = requested && held.empty();
  std::erase_if(held, [&](const Reception* r) { return Type2DropsFrom(config, *r, carrier.slot); });
  Codebook codebook;
  for (int sub = 0; sub < SubCodebookCount(config); ++sub) {
    std::optional<int> V_UL_T_DAI;
    if (sub < std::ssize(ul_dai)) V_UL_T_DAI = ul_dai[sub] + 1;
    if (V_UL_T_DAI == 4 && !HasDci(held, sub) && !requested_in_vain) continue;
    Append(SubCodebook(config, carrier, held, sub, V_UL_T_DAI,
                       g == request.g ? std::nullopt : request.V_DAI),
           codebook);
  }
  return codebook;
}

}  // namespace

Codebook EnhancedType2Codebook(const Config& config, const Carrier& carrier,
                               const Schedule& schedule, int pool, const Receptions& due) {
  const GroupRequest request = ReadGroupRequest(schedule, {carrier.slot, 0, pool});
  Codebook codebook;
  for (const int g : {0, 1}) Append(GroupCodebook(config, carrier, schedule, request, g), codebook);
  Append(SpsCodebook(due), codebook);
  return codebook;
}

}  // namespace harq::reference
