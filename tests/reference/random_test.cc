// The core against the reference on random scenarios, and what those scenarios reach.
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "tests/reference/compare.h"
#include "tests/reference/multiplexing.h"
#include "tests/reference/random/scenario.h"
#include "tests/reference/schedule.h"
#include "tests/reference/type1.h"
#include "tests/reference/type2.h"

namespace harq::reference {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

TEST(RandomScenarios, CoreAgreesWithReference) {
  for (uint64_t seed = 0; seed < RandomCases(); ++seed) {
    ASSERT_TRUE(CoreAgrees(RandomScenario(seed))) << "seed " << seed;
  }
}

TEST(RandomScenarios, DependOnTheSeedAlone) {
  EXPECT_TRUE(Same(RandomScenario(7), RandomScenario(7)));
  EXPECT_FALSE(Same(RandomScenario(7), RandomScenario(8)));
}

// Collects "Message.field" for each field that is set, and the name of each enum value.
void NoteFields(const Message& message, std::set<std::string>& seen) {
  const auto& reflection = *message.GetReflection();
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(message, &fields);
  for (const FieldDescriptor* field : fields) {
    seen.insert(message.GetDescriptor()->name() + "." + field->name());
    if (field->enum_type() != nullptr && !field->is_repeated()) {
      seen.insert(reflection.GetEnum(message, field)->name());
    }
    if (field->message_type() == nullptr) continue;
    if (!field->is_repeated()) NoteFields(reflection.GetMessage(message, field), seen);
    for (int i = 0; field->is_repeated() && i < reflection.FieldSize(message, field); ++i) {
      NoteFields(reflection.GetRepeatedMessage(message, field, i), seen);
    }
  }
}

// How often each situation arose; one that never did is there with 0.
using Tally = std::map<std::string, int>;

void TallyContext(const Config& config, Tally& tally) {
  tally["gaps in cell indexes"] +=
      config.cells().rbegin()->first - config.primary() >= config.cells().size();
  for (const auto& [c, cell] : config.cells()) {
    const int mu = config.Downlink(c).mu;
    for (const int each : {0, 1, 2, 3, 5, 6}) tally["mu " + std::to_string(each)] += mu == each;
    tally["FDD"] += !cell->has_tdd();
    tally["one TDD pattern"] += cell->has_tdd() && !cell->tdd().has_pattern2();
    tally["faster downlink"] += mu > config.Pucch().mu;
    tally["faster uplink"] += mu < config.Pucch().mu;
    const v1::Bwp& bwp = config.DlBwp(c, 0);
    tally["default table"] += bwp.pdsch_rows().empty() && bwp.common_pdsch_rows().empty();
    tally["common table"] += bwp.pdsch_rows().empty() && !bwp.common_pdsch_rows().empty();
    tally["dormant"] += cell->has_dormant_bwp_id() && cell->dormant_bwp_id() == bwp.id();
  }
  for (const BwpChange& change : config.changes()) {
    tally["BWP change by DCI"] += change.trigger.has_value();
    tally["BWP change without DCI"] += !change.trigger.has_value();
  }
}

void TallyReception(const Config& config, const Schedule& schedule, const Reception& r,
                    Tally& tally) {
  const bool several = r.pdschs.size() > 1;
  const v1::Cell& cell = config.cell(r.cell);
  tally["Type-1 multi-PDSCH"] += several && config.type1() && !cell.type1_time_bundling();
  tally["Type-1 time bundling"] += several && cell.type1_time_bundling();
  tally["Type-2 multi-PDSCH"] += several && !config.type1() && cell.bundling_groups() == 0;
  tally["one bundling group"] += several && cell.bundling_groups() == 1;
  tally["several bundling groups"] += several && cell.bundling_groups() > 1;
  tally["one-bit counter"] += r.T_D == 2;
  tally["dropped from Type-1"] += config.type1() && Type1Drops(config, r);
  tally["dropped from Type-2"] += !config.type1() && Type2Drops(config, r);
  tally["SPS without a bit"] += !r.has_dci && !r.answered;
  tally["release of several"] += r.sps_indexes.size() > 1;
  for (const Pdsch& pdsch : r.pdschs) {
    tally["skipped PDSCH"] += pdsch.skipped();
    tally["repeated PDSCH"] += pdsch.repetitions > 1;
    tally["displaced SPS"] += pdsch.displaced;
  }
  for (const Reception& other : schedule.receptions) {
    tally["several DCIs in an occasion"] += &other != &r && r.has_dci && other.has_dci &&
                                            other.cell == r.cell && other.occasion == r.occasion;
  }
  const Carrier carrier = ChooseCarrier(config, schedule.grants, r.feedback_slot, true);
  tally["on a configured grant"] += carrier.pusch && !carrier.grant;
  tally["DL DCI after the grant"] += carrier.grant && r.occasion > carrier.grant;
  for (const size_t fields : {0, 1, 2}) {
    tally[std::to_string(fields) + " UL DAI fields"] +=
        carrier.grant && carrier.ul_dai.size() == fields;
  }
}

void TallyGrant(const Grant& grant, Tally& tally) {
  tally["multi-PUSCH"] += grant.puschs.size() > 1;
  for (const Pusch& pusch : grant.puschs) {
    tally["skipped PUSCH"] += pusch.skipped();
    tally["cancelled PUSCH"] += pusch.cancelled;
  }
}

constexpr uint64_t kSample = 2000;

TEST(RandomScenarios, SetEveryFieldThatChangesBits) {
  std::set<std::string> seen;
  for (uint64_t seed = 0; seed < kSample; ++seed) NoteFields(RandomScenario(seed), seen);
  std::istringstream wanted(R"(
      CODEBOOK_SEMI_STATIC CODEBOOK_DYNAMIC RrcContext.pucch_scs_khz
      RrcContext.dl_data_to_ul_ack_dci_1_2 RrcContext.spatial_bundling_pucch
      RrcContext.spatial_bundling_pusch UeCapabilities.multiple_pdschs_per_slot
      UeCapabilities.max_pdschs_per_slot UeCapabilities.harq_ack_on_pusch_without_pucch
      Cell.max_cbgs Cell.active_bwp_id Cell.deactivated Cell.type1_multiple_pdschs_per_slot
      Cell.dmrs_type_a_position Tdd.pattern2 Tdd.dedicated_slots SSB_PATTERN_CASE_A
      SSB_PATTERN_CASE_B SSB_PATTERN_CASE_C SSB_PATTERN_CASE_D SSB_PATTERN_CASE_E
      SSB_PATTERN_CASE_F SSB_PATTERN_CASE_G Bwp.extended_cp Bwp.aggregation_factor
      Bwp.monitors_coreset0 Bwp.pdsch_rows_dci_1_2 Bwp.dl_data_to_ul_ack Bwp.common_pusch_rows
      Bwp.pusch_aggregation_factor PdschAllocation.sliv PdschAllocation.repetition_number
      SpsConfig.aggregation_factor DCI_FORMAT_1_0 DCI_FORMAT_1_1 DCI_FORMAT_1_2 DCI_FORMAT_0_0
      DCI_FORMAT_0_1 DCI_FORMAT_0_2 DCI_PURPOSE_SPS_ACTIVATION DCI_PURPOSE_SPS_RELEASE
      DCI_PURPOSE_SPS_RETRANSMISSION DCI_PURPOSE_SCELL_DORMANCY DCI_PURPOSE_TCI_UPDATE
      DCI_PURPOSE_CG_ACTIVATION DCI_PURPOSE_CG_RELEASE DCI_PURPOSE_CG_RETRANSMISSION
      DlDci.timing_indicator DlDci.counter_dai DlDci.total_dai DlDci.missed DlDci.tb2_ok
      DlDci.tb1_cbg_ok DlDci.tb2_cbg_ok DlDci.cbgs_sent DlDci.bwp_id DlDci.coreset0 UlDci.missed
      UlDci.bwp_id Trace.sps_pdschs Trace.cg_puschs LINK_DOWNLINK LINK_UPLINK)");
  for (std::string name; wanted >> name;) EXPECT_TRUE(seen.contains(name)) << name;
}

TEST(RandomScenarios, ReachEverySituation) {
  Tally tally;
  for (uint64_t seed = 0; seed < kSample; ++seed) {
    const v1::EvaluateRequest request = RandomScenario(seed);
    const Config config(request.rrc(), request.trace());
    const Schedule schedule = Resolve(config, request.trace(), View::kUe);
    TallyContext(config, tally);
    for (const Reception& r : schedule.receptions) TallyReception(config, schedule, r, tally);
    for (const Grant& grant : schedule.grants) TallyGrant(grant, tally);
  }
  // A situation is listed only once its loop has run, so check that the innermost ones have.
  for (const char* name : {"BWP change by DCI", "skipped PDSCH", "skipped PUSCH"}) {
    EXPECT_TRUE(tally.contains(name)) << name;
  }
  for (const auto& [situation, count] : tally) EXPECT_GE(count, 5) << situation;
}

}  // namespace
}  // namespace harq::reference
