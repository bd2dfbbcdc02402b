#include "core/schedule/special_fields.h"

#include <array>

namespace harq {
namespace {

struct RawField {
  const char* name;
  bool given;
  uint32_t value;
  int bits;

  uint32_t all_ones() const { return (1U << bits) - 1; }
};

// In the order of the dormancy bitmap.
enum FieldName : uint8_t { kMcs, kNdi, kRv, kHarqProcess, kAntennaPorts, kDmrsInit, kFieldCount };
using RawFields = std::array<RawField, kFieldCount>;

// The widths are those of TS 38.212 7.3.1.1.2 and 7.3.1.2.2.
RawFields ListFields(const v1::DciFields& fields, const Event& event) {
  const bool multi = event.table_slivs > 1;
  const int longest = event.uplink ? event.bwp->max_puschs_per_row : event.bwp->max_pdschs_per_row;
  const int default_process_bits = event.harq_processes() == 32 ? 5 : 4;
  const int process_bits = static_cast<int>(fields.harq_process_bits());
  return {
      {{"mcs", fields.has_mcs(), fields.mcs(), 5},
       {"ndi", fields.has_ndi(), fields.ndi(), multi ? longest : 1},
       {"rv", fields.has_rv(), fields.rv(), multi ? longest : 2},
       {"harq_process", true, event.harq_process,
        process_bits == 0 ? default_process_bits : process_bits},
       {"antenna_ports", fields.has_antenna_ports(), fields.antenna_ports(),
        std::max(static_cast<int>(fields.antenna_ports_bits()), 4)},
       {"dmrs_sequence_init", fields.has_dmrs_sequence_init(), fields.dmrs_sequence_init(), 1}}};
}

struct AllowedAssignments {
  bool zeros;
  bool ones;
};

AllowedAssignments AssignmentsFor(const Event& event) {
  // All zeros is for uplink resource allocation type 2, at 30 kHz.
  if (event.uplink) return {.zeros = event.numerology().mu == 1, .ones = true};
  if (event.format == DciFormat::k1_0) return {.zeros = false, .ones = true};
  switch (event.bwp->pdsch_resource_allocation) {
    case ResourceAllocation::kType0: return {.zeros = true, .ones = false};
    case ResourceAllocation::kType1: return {.zeros = false, .ones = true};
    case ResourceAllocation::kDynamicSwitch:
      return {.zeros = true, .ones = event.purpose == Purpose::kDormancy};
    default: return {.zeros = true, .ones = true};
  }
}

class Validator {
 public:
  Validator(const v1::DciFields& fields, Schedule& schedule, Event& event)
      : fields_(fields), raw_(ListFields(fields, event)), schedule_(schedule), event_(event) {}

  void Run() {
    switch (event_.purpose) {
      case Purpose::kRelease:
        Expect(kMcs, raw_[kMcs].all_ones());
        ExpectEmptyAssignment();
        [[fallthrough]];
      case Purpose::kActivation:
        Expect(kNdi, 0);
        Expect(kRv, 0);
        ExpectProcessField();
        break;
      case Purpose::kRetransmission:
        if (event_.table_slivs == 1) Expect(kNdi, 1);
        break;
      case Purpose::kTciUpdate:
        clause_ = "TS 38.214 5.1.5";
        Expect(kMcs, raw_[kMcs].all_ones());
        Expect(kNdi, 0);
        Expect(kRv, raw_[kRv].all_ones());
        ExpectEmptyAssignment();
        break;
      case Purpose::kDormancy:
        clause_ = "TS 38.213 10.3";
        ExpectEmptyAssignment();
        break;
      default: break;
    }
  }

 private:
  void Reject(std::string description) {
    event_.discarded = true;
    schedule_.wrong_fields.push_back({&event_, std::move(description), clause_});
  }

  void Expect(FieldName name, uint32_t right) {
    const RawField& field = raw_[name];
    if (field.given && field.value != right) {
      Reject(absl::StrCat(field.name, " is ", field.value, " and must be ", right));
    }
  }

  // With several configurations, a release's field may index a list of states instead.
  void ExpectProcessField() {
    const Bwp& bwp = *event_.bwp;
    if ((event_.uplink ? bwp.configured_grants : bwp.sps).size() == 1) {
      Expect(kHarqProcess, 0);
    } else if (event_.purpose == Purpose::kActivation) {
      Expect(kHarqProcess, event_.config_index());
    }
  }

  void ExpectEmptyAssignment() {
    const AllowedAssignments allowed = AssignmentsFor(event_);
    const v1::FrequencyAssignment actual = fields_.frequency_assignment();
    if (actual == v1::FREQUENCY_ASSIGNMENT_UNSPECIFIED ||
        (actual == v1::FREQUENCY_ASSIGNMENT_ALL_ZEROS && allowed.zeros) ||
        (actual == v1::FREQUENCY_ASSIGNMENT_ALL_ONES && allowed.ones)) {
      return;
    }
    Reject(absl::StrCat("frequency_assignment is ", v1::FrequencyAssignment_Name(actual),
                        " and must be ", allowed.zeros ? "all zeros" : "",
                        allowed.zeros && allowed.ones ? " or " : "",
                        allowed.ones ? "all ones" : ""));
  }

  const v1::DciFields& fields_;
  RawFields raw_;
  Schedule& schedule_;
  Event& event_;
  const char* clause_ = "TS 38.213 10.2";
};

}  // namespace

[[gnu::noinline]] absl::Status ReadSpecialFields(const FieldPath& path, const v1::DciFields& fields,
                                                 Schedule& schedule, Event& event) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, fields));
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("frequency_assignment"), fields.frequency_assignment(),
                                 v1::FrequencyAssignment_IsValid));
  HARQ_RETURN_IF_ERROR(CheckZeroOrOneOf(path.Field("antenna_ports_bits"),
                                        fields.antenna_ports_bits(), {4, 5, 6, 7, 8}));
  HARQ_RETURN_IF_ERROR(
      CheckZeroOrOneOf(path.Field("harq_process_bits"), fields.harq_process_bits(), {4, 5}));
  for (const RawField& field : ListFields(fields, event)) {
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field(field.name), field.value, 0, field.all_ones()));
  }
  Validator(fields, schedule, event).Run();
  return absl::OkStatus();
}

[[gnu::noinline]] absl::StatusOr<uint32_t> ReadDormancyBitmap(const FieldPath& path,
                                                              const v1::DciFields& fields,
                                                              const Context& context,
                                                              const Event& event) {
  const int cells = static_cast<int>(context.cells.size());
  uint32_t bitmap = 0;
  int position = 1;
  for (const RawField& field : ListFields(fields, event)) {
    if (position < cells && !field.given) {
      return Invalid(path.Field(field.name), "is needed: it holds the dormancy bit of SCell ",
                     context.cells[position].index, " (TS 38.213 10.3)");
    }
    for (int bit = field.bits - 1; bit >= 0 && position < cells; --bit) {
      bitmap |= (field.value >> bit & 1) << position++;
    }
  }
  if (position < cells) {
    return Invalid(path, "has ", position - 1, " dormancy bits for ", cells - 1, " SCells");
  }
  return bitmap;
}

}  // namespace harq
