#include "client/cli/json.h"

#include <google/protobuf/util/json_util.h>

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace harq::cli {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using nlohmann::json;

constexpr int kMaxDepth = 32;

std::string Dump(const json& value) {
  return value.dump(-1, ' ', false, json::error_handler_t::replace);
}

absl::Status Wrong(const std::string& path, const json& value, const std::string& expected) {
  std::string shown = value.is_structured() ? absl::StrCat("an ", value.type_name()) : Dump(value);
  if (shown.size() > 60) shown = "a long string";
  return absl::InvalidArgumentError(
      absl::StrCat(path.empty() ? "the request" : path, ": is ", shown, " and must be ", expected));
}

absl::Status CheckMessage(const std::string& path, const json& value, const Descriptor& type);

template <typename Integer>
absl::Status CheckInteger(const std::string& path, const json& value) {
  double number = NAN;
  if (value.is_number()) number = value.get<double>();
  if (value.is_string() && !absl::SimpleAtod(value.get<std::string>(), &number)) number = NAN;
  using Limits = std::numeric_limits<Integer>;
  if (number >= Limits::min() && number <= Limits::max() && number == std::floor(number)) {
    return absl::OkStatus();
  }
  return Wrong(path, value,
               absl::StrCat("a whole number from ", Limits::min(), " to ", Limits::max()));
}

absl::Status CheckValue(const std::string& path, const json& value, const FieldDescriptor& field) {
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_MESSAGE: return CheckMessage(path, value, *field.message_type());
    case FieldDescriptor::CPPTYPE_INT32: return CheckInteger<int32_t>(path, value);
    case FieldDescriptor::CPPTYPE_UINT32: return CheckInteger<uint32_t>(path, value);
    case FieldDescriptor::CPPTYPE_BOOL:
      return value.is_boolean() ? absl::OkStatus() : Wrong(path, value, "true or false");
    case FieldDescriptor::CPPTYPE_STRING:
      return value.is_string() ? absl::OkStatus() : Wrong(path, value, "a string in quotes");
    case FieldDescriptor::CPPTYPE_ENUM: {
      const auto& type = *field.enum_type();
      if (value.is_number()) return CheckInteger<int32_t>(path, value);
      if (value.is_string() && type.FindValueByName(value.get<std::string>()) != nullptr) {
        return absl::OkStatus();
      }
      std::vector<std::string> names;
      for (int i = 1; i < type.value_count(); ++i) names.push_back(type.value(i)->name());
      return Wrong(path, value, "one of " + absl::StrJoin(names, ", "));
    }
    default:
      return value.is_number() || value.is_string() ? absl::OkStatus()
                                                    : Wrong(path, value, "a number");
  }
}

absl::Status CheckField(const std::string& path, const json& value, const FieldDescriptor& field) {
  if (value.is_null()) return absl::OkStatus();
  if (!field.is_repeated()) return CheckValue(path, value, field);
  if (!value.is_array()) return Wrong(path, value, "a list in [ ]");
  for (size_t i = 0; i < value.size(); ++i) {
    absl::Status status = CheckValue(absl::StrCat(path, "[", i, "]"), value[i], field);
    if (!status.ok()) return status;
  }
  return absl::OkStatus();
}

// Protobuf's parser lets some mistakes through, and does not say what would be right.
absl::Status CheckMessage(const std::string& path, const json& value, const Descriptor& type) {
  if (!value.is_object()) return Wrong(path, value, "an object in { }");
  std::set<const void*> seen;
  for (const auto& [key, member] : value.items()) {
    const std::string member_path = absl::StrCat(path, path.empty() ? "" : ".", key.substr(0, 80));
    const FieldDescriptor* field = type.FindFieldByName(key);
    if (field == nullptr) field = type.FindFieldByCamelcaseName(key);
    if (field == nullptr) {
      std::vector<std::string> names;
      names.reserve(type.field_count());
      for (int i = 0; i < type.field_count(); ++i) names.push_back(type.field(i)->name());
      return absl::InvalidArgumentError(absl::StrCat(member_path, ": is not a field; ", type.name(),
                                                     " has ", absl::StrJoin(names, ", ")));
    }
    const auto* oneof = field->real_containing_oneof();
    if (!member.is_null() &&
        !seen.insert(oneof == nullptr ? static_cast<const void*>(field) : oneof).second) {
      return absl::InvalidArgumentError(
          oneof == nullptr ? member_path + ": is given twice"
                           : absl::StrCat(member_path, ": give ", oneof->field(0)->name(), " or ",
                                          oneof->field(1)->name(), ", not both"));
    }
    if (absl::Status status = CheckField(member_path, member, *field); !status.ok()) return status;
  }
  return absl::OkStatus();
}

// Finds what the parser itself would accept: repeated keys, and depth.
class StructureCheck : public nlohmann::detail::json_sax_acceptor<json> {
 public:
  explicit StructureCheck(const JsonRecord& record) : record_(record) {}

  const absl::Status& status() const { return status_; }

  // NOLINTBEGIN(readability-identifier-naming): the library's names
  bool start_object(size_t /*size*/) { return Enter(); }
  bool start_array(size_t /*size*/) { return Enter(); }
  bool end_object() { return Leave(); }
  bool end_array() { return Leave(); }

  bool key(const std::string& name) {
    return keys_.back().insert(name).second ||
           Fail(record_.first_line,
                "the record gives \"" + name.substr(0, 80) + "\" twice in one object");
  }

  bool parse_error(size_t position, const std::string& /*token*/, const json::exception& error) {
    const std::string& text = record_.text;
    const auto end = text.begin() + static_cast<int64_t>(std::min(position, text.size())) - 1;
    std::string reason = error.what();
    const size_t dash = reason.find(" - ");
    if (dash != std::string::npos) reason.erase(0, dash + 3);
    return Fail(record_.first_line + std::count(text.begin(), end, '\n'),
                "not JSON: " + reason.substr(0, 160));
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  bool Enter() {
    keys_.emplace_back();
    return keys_.size() <= kMaxDepth ||
           Fail(record_.first_line, absl::StrCat("the record nests deeper than ", kMaxDepth));
  }

  bool Leave() {
    keys_.pop_back();
    return true;
  }

  bool Fail(int64_t line, const std::string& reason) {
    status_ = absl::InvalidArgumentError(absl::StrCat("line ", line, ": ", reason));
    return false;
  }

  const JsonRecord& record_;
  std::vector<std::set<std::string>> keys_;
  absl::Status status_;
};

}  // namespace

absl::Status ParseJson(const JsonRecord& record, google::protobuf::Message& message) {
  StructureCheck structure(record);
  if (!json::sax_parse(record.text, &structure, json::input_format_t::json, /*strict=*/true,
                       /*ignore_comments=*/true)) {
    return structure.status();
  }
  const json value =
      json::parse(record.text, nullptr, /*allow_exceptions=*/false, /*ignore_comments=*/true);
  if (absl::Status status = CheckMessage("", value, *message.GetDescriptor()); !status.ok())
    return status;
  const auto parsed = google::protobuf::util::JsonStringToMessage(Dump(value), &message);
  return parsed.ok() ? absl::OkStatus() : absl::InvalidArgumentError(parsed.message().ToString());
}

std::string ToJson(const google::protobuf::Message& message, JsonStyle style) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  options.always_print_primitive_fields = style == JsonStyle::kAnswer;
  options.add_whitespace = style == JsonStyle::kFile;
  std::string text;
  const auto printed = google::protobuf::util::MessageToJsonString(message, &text, options);
  if (text.ends_with('\n')) text.pop_back();
  return printed.ok() ? text : ToJson(absl::InternalError(printed.message().ToString()));
}

std::string ToJson(const absl::Status& status) {
  return Dump({{"error",
                {{"code", absl::StatusCodeToString(status.code())},
                 {"message", std::string(status.message())}}}});
}

}  // namespace harq::cli
