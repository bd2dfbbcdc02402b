#include "client/cli/compare/compare_command.h"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <map>

#include "absl/strings/str_join.h"
#include "client/cli/compare/present.h"
#include "client/cli/enum_flag.h"
#include "client/cli/json.h"
#include "client/cli/output_file.h"
#include "client/cli/print_evaluation.h"
#include "client/cli/scenario_file.h"
#include "client/cli/table.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

// The standard's, then the variant's.
template <typename Value>
using BothSides = std::array<Value, 2>;

// Rows by subject, with what each side says about it.
class SideBySide {
 public:
  void Add(int side, const v1::EvaluateResponse& response) {
    for (const v1::Report& report : response.reports()) {
      Set(0, report.slot(), "Slot " + PlaceOfReport(report), side,
          absl::StrCat(report.bits().empty() ? "nothing" : report.bits(),
                       report.gnb_size() == report.bits().size()
                           ? ""
                           : absl::StrCat(" (gNB expects ", report.gnb_size(), ")")));
    }
    for (int i = 0; i < response.dl_dcis_size(); ++i) {
      const v1::DlDciResult& dci = response.dl_dcis(i);
      Set(1, i, absl::StrCat("DCI ", i), side, ListPdschs(dci));
      Set(1, i, absl::StrCat("DCI ", i, " earliest K1"), side,
          dci.has_earliest_k1() ? absl::StrCat(dci.earliest_k1()) : "none");
    }
    for (int i = 0; i < response.ul_dcis_size(); ++i)
      Set(2, i, absl::StrCat("UL DCI ", i), side, ListPuschs(response.ul_dcis(i)));
    for (int i = 0; i < response.broadcast_pdschs_size(); ++i) {
      Set(3, i, absl::StrCat("Broadcast PDSCH ", i), side,
          v1::Decoding_Name(response.broadcast_pdschs(i).decoding()));
    }
    for (const v1::Finding& finding : response.findings()) {
      Set(4, 0, absl::StrCat(v1::Rule_Name(finding.rule()), " at ", finding.path()), side,
          finding.severity() == v1::SEVERITY_ERROR ? "error" : "warning");
    }
  }

  // Every report, and of the rest what differs.
  void Print() const {
    Table table;
    table.AddRow("", "", "standard", "variant");
    bool any = false;
    for (const auto& [key, sides] : rows_) {
      const bool differs = sides[0] != sides[1];
      any |= differs;
      if (differs || std::get<0>(key) == 0) {
        table.AddRow(differs ? "*" : "", std::get<2>(key), sides[0].empty() ? "-" : sides[0],
                     sides[1].empty() ? "-" : sides[1]);
      }
    }
    table.Print(std::cout);
    std::cout << (any ? "* differs\n" : "The variant changes nothing here.\n");
  }

 private:
  void Set(int section, int64_t order, std::string subject, int side, std::string value) {
    rows_[{section, order, std::move(subject)}][side] = std::move(value);
  }

  std::map<std::tuple<int, int64_t, std::string>, BothSides<std::string>> rows_;
};

absl::Status CompareScenario(const Oracle& oracle, const v1::Trace& trace,
                             const BothSides<v1::Options>& options, bool json) {
  BothSides<v1::EvaluateResponse> responses;
  SideBySide table;
  for (int side = 0; side < 2; ++side) {
    HARQ_RETURN_IF_ERROR(oracle.Evaluate(trace, options[side], responses[side]));
    table.Add(side, responses[side]);
  }
  if (json) {
    std::cout << R"({"standard":)" << ToJson(responses[0]) << R"(,"variant":)"
              << ToJson(responses[1]) << "}\n";
  } else {
    table.Print();
  }
  return absl::OkStatus();
}

absl::Status CompareTraffic(const Oracle& oracle, const v1::RrcContext& rrc,
                            const BothSides<v1::Options>& options, const CompareFlags& flags) {
  v1::GenerateTraceRequest request;
  *request.mutable_rrc() = rrc;
  *request.mutable_traffic() = flags.traffic;
  std::array<BothSides<std::vector<Ratio>>, kMeasureCount> samples;
  v1::GenerateTraceResponse generated;
  for (int i = 0; i < flags.trials; ++i) {
    // Runs with neighbouring seeds share no trial.
    request.mutable_traffic()->set_seed((flags.traffic.seed() << 32) + i);
    HARQ_RETURN_IF_ERROR(GenerateTrace(request, generated));
    for (int side = 0; side < 2; ++side) {
      HARQ_ASSIGN_OR_RETURN(const Trial trial, RunTrial(oracle, generated.trace(), options[side]));
      for (int measure = 0; measure < kMeasureCount; ++measure)
        samples[measure][side].push_back(trial[measure]);
    }
  }
  const auto name = [](std::string* out, int variant) { out->append(v1::Variant_Name(variant)); };
  Measurement measurement{absl::StrJoin(options[1].variants(), " + ", name), flags.trials, {}};
  for (int i = 0; i < kMeasureCount; ++i)
    measurement.comparisons[i] = Compare(samples[i][0], samples[i][1]);
  const std::vector<Ratio>& sizes = samples[kCodebookSize][0];
  if (std::all_of(sizes.begin(), sizes.end(), [](const Ratio& it) { return it.whole == 0; }))
    return Invalid(FieldPath("traffic"), "leads to no report, so there is nothing to measure");
  std::cout << (flags.json ? AsJson(measurement) : AsText(measurement));
  if (flags.plot.empty()) return absl::OkStatus();
  const absl::Status written = WriteOutput(flags.plot, AsSvg(measurement));
  return written.ok() ? written : Invalid(FieldPath("--plot"), written.message());
}

absl::Status CheckPlotPath(const CompareFlags& flags) {
  if (flags.plot == "-")
    return Invalid(FieldPath("--plot"), "needs a file, as standard output has the figures");
  std::vector<std::string> inputs = flags.rrc.files;
  inputs.push_back(flags.file);
  for (const std::string& input : inputs) {
    std::error_code either_is_absent;
    if (std::filesystem::equivalent(input, flags.plot, either_is_absent))
      return Invalid(FieldPath("--plot"), "would overwrite the input");
  }
  return absl::OkStatus();
}

absl::Status CompareAsAsked(const CompareFlags& flags, const v1::EvaluateRequest& scenario) {
  HARQ_RETURN_IF_ERROR(CheckPlotPath(flags));
  BothSides<v1::Options> options;
  options[1].set_dmrs_change_symbols(flags.dmrs_change_symbols);
  for (const std::string& name : flags.variants) {
    HARQ_ASSIGN_OR_RETURN(const v1::Variant variant, ParseEnumFlag<v1::Variant>("--variant", name));
    options[1].add_variants(variant);
  }
  HARQ_ASSIGN_OR_RETURN(const Oracle oracle, Oracle::Compile(scenario.rrc()));
  if (flags.trials == 0 && !scenario.has_trace())
    return Invalid(FieldPath("trace"), "is absent; give one, or generate some with --trials");
  return flags.trials == 0 ? CompareScenario(oracle, scenario.trace(), options, flags.json)
                           : CompareTraffic(oracle, scenario.rrc(), options, flags);
}

}  // namespace

ExitStatus RunCompare(const CompareFlags& flags) {
  const std::optional<v1::EvaluateRequest> scenario = ReadScenarioOrComplain(flags.file, flags.rrc);
  if (!scenario) return ExitStatus::kBadInput;
  const absl::Status status = CompareAsAsked(flags, *scenario);
  return status.ok() ? ExitStatus::kFine : Fail(status, flags.file);
}

}  // namespace harq::cli
