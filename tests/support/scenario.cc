#include "tests/support/scenario.h"

#include <google/protobuf/text_format.h>

#include "absl/strings/str_cat.h"

namespace harq::testing {
namespace {

v1::Cell& LastCell(v1::EvaluateRequest& request) {
  return *request.mutable_rrc()->mutable_cells()->rbegin();
}

}  // namespace

void Merge(const std::string& text, google::protobuf::Message& message) {
  EXPECT_TRUE(google::protobuf::TextFormat::MergeFromString(text, &message)) << text;
}

Scenario Scenario::Type1() { return Scenario().Rrc("codebook: CODEBOOK_SEMI_STATIC").AddCell(); }
Scenario Scenario::Type2() { return Scenario().Rrc("codebook: CODEBOOK_DYNAMIC").AddCell(); }

Scenario Scenario::Rrc(const std::string& text) const {
  Scenario copy = *this;
  Merge(text, *copy.request_.mutable_rrc());
  return copy;
}

Scenario Scenario::Cell(const std::string& text) const {
  Scenario copy = *this;
  Merge(text, LastCell(copy.request_));
  return copy;
}

Scenario Scenario::Bwp(const std::string& text) const {
  Scenario copy = *this;
  Merge(text, *LastCell(copy.request_).mutable_bwps()->rbegin());
  return copy;
}

Scenario Scenario::AddCell(const std::string& text) const {
  Scenario copy = *this;
  v1::Cell& cell = *copy.request_.mutable_rrc()->add_cells();
  cell.set_index(request_.rrc().cells_size());
  cell.set_dl_harq_processes(16);
  return copy.AddBwp().Cell(text);
}

Scenario Scenario::AddBwp(const std::string& text) const {
  Scenario copy = *this;
  v1::Cell& cell = LastCell(copy.request_);
  v1::Bwp& bwp = *cell.add_bwps();
  bwp.set_id(cell.bwps_size() - 1);
  bwp.set_scs_khz(30);
  return copy.Bwp(text);
}

Scenario Scenario::Options(const std::string& text) const {
  Scenario copy = *this;
  Merge(text, *copy.request_.mutable_options());
  return copy;
}

Scenario Scenario::Trace(const std::string& text) const {
  Scenario copy = *this;
  Merge(text, *copy.request_.mutable_trace());
  return copy;
}

Scenario Scenario::WithoutDefaultRows() const {
  Scenario copy = *this;
  copy.default_rows_ = false;
  return copy;
}

v1::EvaluateRequest Scenario::Request() const {
  v1::EvaluateRequest request = request_;
  if (request.rrc().dl_data_to_ul_ack().empty()) {
    Merge("dl_data_to_ul_ack: [1, 2, 3, 4, 5, 6, 7, 8]", *request.mutable_rrc());
  }
  if (!default_rows_) return request;
  for (v1::Cell& cell : *request.mutable_rrc()->mutable_cells()) {
    for (v1::Bwp& bwp : *cell.mutable_bwps()) {
      if (bwp.pdsch_rows().empty()) Merge("pdsch_rows { start: 1 length: 13 }", bwp);
      if (bwp.pusch_rows().empty()) Merge("pusch_rows { puschs { k2: 4 length: 14 } }", bwp);
    }
  }
  return request;
}

v1::EvaluateResponse Scenario::Answer() const {
  v1::EvaluateResponse response;
  const absl::Status status = Evaluate(Request(), response);
  EXPECT_TRUE(status.ok()) << status;
  return response;
}

v1::Report Scenario::OnlyReport() const {
  const v1::EvaluateResponse response = Answer();
  EXPECT_EQ(response.reports_size(), 1);
  return response.reports().empty() ? v1::Report() : response.reports(0);
}

std::string Scenario::Bits() const {
  const v1::EvaluateResponse response = Answer();
  std::string text;
  for (const v1::Report& report : response.reports()) {
    absl::StrAppend(&text, text.empty() ? "" : " ", report.slot(),
                    report.has_subslot() ? absl::StrCat(".", report.subslot()) : "",
                    report.priority() == 1 ? "h" : "", report.coreset_pool() == 1 ? "p" : "",
                    report.secondary_group() ? "s" : "", ":", report.bits());
  }
  return text;
}

std::vector<std::string> Scenario::Findings() const {
  const v1::EvaluateResponse response = Answer();
  std::vector<std::string> findings;
  for (const v1::Finding& finding : response.findings()) {
    EXPECT_THAT(finding.clause(), StartsWith("TS 38."));
    EXPECT_FALSE(finding.message().empty());
    findings.push_back(absl::StrCat(v1::Rule_Name(finding.rule()), " ", finding.path(),
                                    finding.severity() == v1::SEVERITY_WARNING ? "?" : ""));
  }
  return findings;
}

std::vector<std::string> Scenario::Explanation() const {
  const v1::Report report = OnlyReport();
  std::vector<std::string> texts;
  for (const v1::BitExplanation& bit : report.explanation()) texts.push_back(bit.text());
  return texts;
}

v1::GetType1LayoutResponse Scenario::Layout(uint32_t slot) const {
  const v1::EvaluateRequest scenario = Request();
  v1::GetType1LayoutRequest request;
  *request.mutable_rrc() = scenario.rrc();
  *request.mutable_options() = scenario.options();
  *request.mutable_bwp_switches() = scenario.trace().bwp_switches();
  request.set_slot(slot);
  v1::GetType1LayoutResponse response;
  const absl::Status status = GetType1Layout(request, response);
  EXPECT_TRUE(status.ok()) << status;
  return response;
}

std::string Scenario::Refusal() const {
  v1::EvaluateResponse response;
  return Evaluate(Request(), response).ToString();
}

}  // namespace harq::testing
