#include "client/cli/check/dci_csv.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "client/cli/check/log_fields.h"
#include "client/cli/check/ue_config.h"
#include "core/import/rrc_tree.h"
#include "core/refusal.h"
#include "core/request_limits.h"

namespace harq::cli {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using CsvRow = std::map<std::string, std::string>;

bool IsNoteColumn(const std::string& name) {
  return name.starts_with("note") || name.starts_with("comment") || name.starts_with("remark");
}

// "group.nfi" leads through a message of the DCI.
bool NamesField(const google::protobuf::Descriptor& type, const std::string& column) {
  const size_t dot = column.find('.');
  const FieldDescriptor* field = type.FindFieldByName(column.substr(0, dot));
  if (field == nullptr || dot == column.npos) return field != nullptr;
  return field->message_type() != nullptr && !field->is_repeated() &&
         NamesField(*field->message_type(), column.substr(dot + 1));
}

bool IsKnownColumn(const std::string& name) {
  return name == "rnti" || name == "observed" || name == "subslot" || name == "secondary_group" ||
         IsNoteColumn(name) || NamesField(*v1::DlDci::descriptor(), name) ||
         NamesField(*v1::UlDci::descriptor(), name);
}

// RFC 4180 within one line. Empty if a quote stays open.
std::vector<std::string> SplitCells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == separator && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
  for (std::string& cell : cells) {
    absl::StrReplaceAll({{"\xC2\xA0", " "}}, &cell);
    absl::StripAsciiWhitespace(&cell);
  }
  return quoted ? std::vector<std::string>() : cells;
}

// Spreadsheets may write a whole number as "4.0", "4,00" or "4.0E+00". "1,000" could be either of
// two numbers.
bool ReadWholeNumber(absl::string_view text, uint32_t& value) {
  const size_t point = text.find_first_of(".,");
  double number = 0;
  if ((point != text.npos && text.size() - point == 4) ||
      !absl::SimpleAtod(absl::StrReplaceAll(text, {{",", "."}}), &number) ||
      !(number >= 0 && number <= UINT32_MAX) || number != std::floor(number)) {
    return false;
  }
  value = static_cast<uint32_t>(number);
  return true;
}

// Takes "1_1", "sps_release" and the full names.
const google::protobuf::EnumValueDescriptor* FindEnumValue(const FieldDescriptor& field,
                                                           const std::string& text) {
  const std::string name =
      absl::StrReplaceAll(absl::AsciiStrToUpper(text), {{"-", "_"}, {" ", "_"}});
  const std::string first = field.enum_type()->value(0)->name();
  const auto* value = field.enum_type()->FindValueByName(name);
  return value != nullptr
             ? value
             : field.enum_type()->FindValueByName(first.substr(0, first.rfind('_') + 1) + name);
}

bool SetOneValue(const FieldDescriptor& field, const std::string& text, Message& dci) {
  const google::protobuf::Reflection& access = *dci.GetReflection();
  uint32_t number = 0;
  bool flag = false;
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_UINT32:
      if (!ReadWholeNumber(text, number)) return false;
      field.is_repeated() ? access.AddUInt32(&dci, &field, number)
                          : access.SetUInt32(&dci, &field, number);
      return true;
    case FieldDescriptor::CPPTYPE_INT32: {
      const bool negative = text.starts_with('-');
      if (!ReadWholeNumber(text.substr(negative ? 1 : 0), number) || number > INT32_MAX ||
          field.is_repeated()) {
        return false;
      }
      access.SetInt32(&dci, &field, static_cast<int32_t>(number) * (negative ? -1 : 1));
      return true;
    }
    case FieldDescriptor::CPPTYPE_BOOL:
      if (!absl::SimpleAtob(ReadWholeNumber(text, number) ? absl::StrCat(number) : text, &flag))
        return false;
      field.is_repeated() ? access.AddBool(&dci, &field, flag) : access.SetBool(&dci, &field, flag);
      return true;
    case FieldDescriptor::CPPTYPE_ENUM: {
      const auto* value = FindEnumValue(field, text);
      if (value == nullptr || field.is_repeated()) return false;
      access.SetEnum(&dci, &field, value);
      return true;
    }
    default: return false;
  }
}

absl::Status FillFromRow(const CsvRow& row, int64_t line, Message& dci) {
  for (const auto& [column, text] : row) {
    const size_t dot = column.find('.');
    const FieldDescriptor* field = dci.GetDescriptor()->FindFieldByName(column.substr(0, dot));
    if (field != nullptr && dot != column.npos) {
      HARQ_RETURN_IF_ERROR(FillFromRow({{column.substr(dot + 1), text}}, line,
                                       *dci.GetReflection()->MutableMessage(&dci, field)));
      continue;
    }
    if (column == "dai" && field == nullptr)
      field = dci.GetDescriptor()->FindFieldByName("counter_dai");
    if (field == nullptr)
      return LineError(line, "a ", dci.GetDescriptor()->name(), " has no ", column);
    if (field->real_containing_oneof() != nullptr &&
        dci.GetReflection()->HasOneof(dci, field->real_containing_oneof())) {
      return LineError(line, "give one of k1 and timing_indicator");
    }
    std::vector<std::string> values = {text};
    if (field->is_repeated()) values = absl::StrSplit(text, ' ', absl::SkipEmpty());
    for (const std::string& value : values) {
      if (!SetOneValue(*field, value, dci))
        return LineError(line, Excerpt(value), " is no value for ", column);
    }
  }
  return absl::OkStatus();
}

absl::Status AddObservedRow(CsvRow row, int64_t line, Window& window) {
  const std::string bits = row.extract("observed").mapped();
  for (const auto& [column, text] : row) {
    if (v1::Observed::descriptor()->FindFieldByName(column) == nullptr) {
      return LineError(line, "a row with observed has its slot and no DCI field");
    }
  }
  v1::Observed& observed = *window.trace.add_observed();
  HARQ_RETURN_IF_ERROR(FillFromRow(row, line, observed));
  if (bits != "-" && bits.find_first_not_of("01 '") != bits.npos) {
    return LineError(line, "observed is ", Excerpt(bits), "; write 0 and 1, or - for nothing");
  }
  if (!window.observed.emplace(ReportPlace::Of(observed), ObservedOrigin{line}).second) {
    return LineError(line, "slot ", observed.slot(), " is observed twice");
  }
  observed.set_bits(absl::StrReplaceAll(bits, {{" ", ""}, {"'", ""}, {"-", ""}}));
  return absl::OkStatus();
}

}  // namespace

std::optional<DciCsv> DciCsv::FromHeader(std::string_view line, int64_t line_number) {
  for (const char separator : {',', ';', '\t', '|'}) {
    DciCsv csv;
    csv.separator_ = separator;
    csv.columns_ = SplitCells(line, separator);
    std::vector<std::string>& columns = csv.columns_;
    for (std::string& name : columns) {
      name = absl::StrReplaceAll(absl::AsciiStrToLower(name), {{" ", "_"}, {"-", "_"}});
    }
    if (std::count(columns.begin(), columns.end(), "slot") == 0 ||
        std::count_if(columns.begin(), columns.end(), IsKnownColumn) < 2) {
      continue;
    }
    for (const std::string& name : columns) {
      if (name.empty()) continue;
      if (!IsKnownColumn(name)) {
        csv.header_status_.Update(LineError(line_number, "column ", Excerpt(name),
                                            " is not rnti, observed, note or a field of a DCI"));
      } else if (std::count(columns.begin(), columns.end(), name) > 1) {
        csv.header_status_.Update(LineError(line_number, "column ", name, " is given twice"));
      }
    }
    return csv;
  }
  return std::nullopt;
}

absl::Status DciCsv::AddRow(std::string_view line, int64_t line_number) {
  HARQ_RETURN_IF_ERROR(header_status_);
  if (line.starts_with("# ") || line.starts_with("```")) return absl::OkStatus();
  const std::vector<std::string> cells = SplitCells(line, separator_);
  if (cells.empty()) return LineError(line_number, "a quote is not closed");
  CsvRow row;
  for (size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].empty()) continue;
    if (i >= columns_.size() || columns_[i].empty()) {
      return LineError(line_number, Excerpt(cells[i]), " is in a column that has no name");
    }
    if (!IsNoteColumn(columns_[i])) row[columns_[i]] = cells[i];
  }
  if (row.empty()) return absl::OkStatus();
  if (++rows_ > kMaxEvents) {
    return absl::ResourceExhaustedError(
        absl::StrCat("line ", line_number, ": a CSV may have ", kMaxEvents, " rows"));
  }
  if (!row.contains("slot")) return LineError(line_number, "slot is empty");
  const std::optional<int> rnti = row.contains("rnti") ? ToNumber(row["rnti"]) : 0;
  if (!rnti)
    return LineError(line_number, Excerpt(row["rnti"]), " is no RNTI; write 17921 or 0x4601");
  row.erase("rnti");
  Window& window = windows_[*rnti];
  if (row.contains("observed")) return AddObservedRow(row, line_number, window);
  const auto* format =
      row.contains("format")
          ? FindEnumValue(*v1::DlDci::descriptor()->FindFieldByName("format"), row["format"])
          : nullptr;
  const bool uplink = format != nullptr && format->name().starts_with("DCI_FORMAT_0");
  (uplink ? window.ul_lines : window.dl_lines).push_back(line_number);
  return uplink ? FillFromRow(row, line_number, *window.trace.add_ul_dcis())
                : FillFromRow(row, line_number, *window.trace.add_dl_dcis());
}

absl::Status DciCsv::Check(const v1::RrcContext& whole, CheckResult& result) {
  HARQ_RETURN_IF_ERROR(header_status_);
  const bool indicated =
      std::count(columns_.begin(), columns_.end(), "pucch_resource_indicator") > 0;
  const v1::RrcContext rrc = indicated ? whole : WithoutPucchResources(whole);
  HARQ_ASSIGN_OR_RETURN(const Oracle oracle, Oracle::Compile(rrc));
  result.dcis_suffice = true;
  for (auto& [rnti, window] : windows_) {
    window.trace.set_crc_unknown(std::count(columns_.begin(), columns_.end(), "tb1_ok") == 0);
    absl::StatusOr<Judgement> judgement = Judge(oracle, window, {0, kEndOfTime});
    if (!judgement.ok()) {
      return {judgement.status().code(),
              WithLines(std::string(judgement.status().message()), window)};
    }
    for (auto& [slot, outcome] : judgement->slots) {  // a sheet lists the reports that it likes
      if (outcome.fate == ReportFate::kAtEdge) outcome.fate = ReportFate::kUnchecked;
    }
    Record(rnti, rrc, window, *judgement, result);
  }
  return absl::OkStatus();
}

}  // namespace harq::cli
