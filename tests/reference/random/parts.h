// The parts that RandomScenario is put together from.
#ifndef TESTS_REFERENCE_RANDOM_PARTS_H_
#define TESTS_REFERENCE_RANDOM_PARTS_H_

#include <optional>
#include <vector>

#include "harq/v1/service.pb.h"
#include "tests/reference/config.h"
#include "tests/reference/random/dice.h"

namespace harq::reference {

v1::RrcContext RandomContext(Dice& dice);
void FillK1List(Dice& dice, int mu, google::protobuf::RepeatedField<int32_t>& list);
v1::Tdd RandomTdd(Dice& dice, int max_mu);
v1::Ssb RandomSsb(Dice& dice, int mu);
void AddPdschTables(Dice& dice, bool multi_pdsch, bool repetition, v1::Bwp& bwp);
void AddPuschTables(Dice& dice, int symbols, v1::Bwp& bwp);

// Turns on a few of the features of docs/features.md, and takes out what they are refused with.
void AddFeatures(Dice& dice, v1::RrcContext& rrc);
void AddPucchConfigs(Dice& dice, v1::RrcContext& rrc);

// What the events of one trace share.
struct Stage {
  Dice& dice;
  Config config;
  std::vector<Slot> targets;  // PUCCH slots that events aim at, so that codebooks fill up.
  int missed_percent = 0;
  int wrong_percent = 0;            // Of DAI and K1 values.
  std::vector<int> subslots = {0};  // Those of a target that events aim at, modulo their number.
};

// A cell that is not deactivated.
uint32_t RandomCell(Stage& stage);

// An event on `bwp` that aims at a target, if it then lies at or after slot 0. The caller sees to
// it that the BWP is active.
std::optional<v1::DlDci> RandomDlDci(Stage& stage, uint32_t c, const v1::Bwp& bwp,
                                     v1::DciPurpose purpose);
std::optional<v1::UlDci> RandomUlDci(Stage& stage, uint32_t c, const v1::Bwp& bwp,
                                     v1::DciPurpose purpose);

void AddDlDci(Stage& stage, v1::Trace& trace);
void AddSps(Stage& stage, uint32_t c, v1::Trace& trace);
void AddUlDci(Stage& stage, v1::Trace& trace);
void AddConfiguredGrant(Stage& stage, v1::Trace& trace);

// Fills in what depends on the whole trace: requests, NDIs, groups, resources, initial processes.
void AddFeatureFields(Stage& stage, v1::Trace& trace);

// Whether cell c can be scheduled on `bwp` throughout `span`.
bool StaysOn(const Config& config, uint32_t c, const v1::Bwp& bwp, bool uplink, Span span);

// False if the request holds a case that neither the standard nor docs/coverage.md settles.
bool IsDefined(const v1::RrcContext& rrc, const v1::Trace& trace);

// The same for docs/features.md.
bool FeaturesAreDefined(const v1::RrcContext& rrc, const v1::Trace& trace);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_RANDOM_PARTS_H_
