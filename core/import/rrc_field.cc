#include "core/import/rrc_field.h"

#include <algorithm>
#include <bitset>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "core/import/dump_scanner.h"

namespace harq {
namespace {

void AddRemark(const std::string& path, const std::string& text,
               google::protobuf::RepeatedPtrField<v1::ImportRemark>& list) {
  const auto same = [&](const auto& it) { return it.path() == path && it.text() == text; };
  if (std::any_of(list.begin(), list.end(), same)) return;
  v1::ImportRemark& remark = *list.Add();
  remark.set_path(path);
  remark.set_text(text);
}

}  // namespace

void Extraction::Assume(const std::string& path, const std::string& text) {
  AddRemark(path, text, *response_.mutable_assumed());
}

void Extraction::Miss(const std::string& path, const std::string& text) {
  AddRemark(path, text, *response_.mutable_missing());
}

void Extraction::Note(const std::string& path, const std::string& text) {
  AddRemark(path, text, *response_.mutable_notes());
}

void Extraction::Fail(absl::StatusCode code, const RrcNode& place, const std::string& message) {
  status_.Update({code, absl::StrCat(files_[place.file], ": line ", place.line, ": ", message)});
}

RrcField RrcField::Child(const RrcNode* child, std::string path) const {
  RrcField field(child, std::move(path), *extraction_);
  if (child == nullptr) field.nearest_ = nearest_;
  return field;
}

RrcField RrcField::operator[](std::string_view path) const {
  const size_t dot = path.find('.');
  const std::string_view name = path.substr(0, dot);
  const RrcField child =
      Child(node_ == nullptr ? nullptr : node_->Find(name), absl::StrCat(path_, ".", ToAbsl(name)));
  return dot == path.npos ? child : child[path.substr(dot + 1)];
}

RrcField RrcField::Newest(std::string_view name,
                          std::initializer_list<std::string_view> suffixes) const {
  for (const std::string_view suffix : suffixes) {
    if (RrcField field = (*this)[absl::StrCat(ToAbsl(name), ToAbsl(suffix))]) return field;
  }
  return (*this)[name];
}

std::vector<RrcField> RrcField::Items() const {
  std::vector<RrcField> items;
  if (node_ == nullptr) return items;
  if (node_->children.empty() && !node_->value.empty()) Invalid("is a list that shows no entries");
  for (const RrcNode& item : node_->children) {
    items.push_back(Child(&item, absl::StrCat(path_, "[", items.size(), "]")));
  }
  return items;
}

std::vector<RrcField> RrcField::Members() const {
  std::vector<RrcField> members;
  if (node_ == nullptr || node_->children.empty()) return members;
  for (const RrcField& item : Items()) {
    const std::string& name = item.node_->name;
    const bool in_list = name.empty() || name.ends_with("item") || absl::ascii_isupper(name[0]);
    RrcField member = in_list ? item : (*this)[name];
    if (member.node_ == item.node_ && member) members.push_back(std::move(member));
  }
  return members;
}

std::optional<RrcField> RrcField::FindBelow(std::string_view name_start) const {
  for (const RrcField& member : Members()) {
    if (absl::StartsWithIgnoreCase(member.node_->name, ToAbsl(name_start))) return member;
    if (std::optional<RrcField> found = member.FindBelow(name_start)) return found;
  }
  return std::nullopt;
}

std::string_view RrcField::RequiredText() const {
  if (node_ != nullptr) return node_->Text();
  Invalid("is required and absent");
  return "";
}

int RrcField::Integer(int min, int max) const {
  const std::string_view text = RequiredText();
  int value = 0;
  if (absl::SimpleAtoi(ToAbsl(text), &value) && value >= min && value <= max) return value;
  Invalid(absl::StrCat(Excerpt(text), " is not an integer of ", min, " to ", max));
  return min;
}

bool RrcField::Boolean() const {
  bool value = false;
  const std::string_view text = RequiredText();
  if (!absl::SimpleAtob(ToAbsl(text), &value)) Invalid(Excerpt(text) + " is not true or false");
  return value;
}

std::string RrcField::Bits(size_t count) const {
  std::string digits = HexDigits(RequiredText());
  if (digits.size() == count && digits.find_first_not_of("01") == digits.npos) return digits;
  std::string bits;
  if (digits.size() * 4 >= count && digits.size() * 4 < count + 8) {
    for (const char digit : digits) {
      const int value =
          absl::ascii_isdigit(digit) ? digit - '0' : absl::ascii_tolower(digit) - 'a' + 10;
      bits += std::bitset<4>(value).to_string();
    }
  } else {
    Invalid(absl::StrCat(Excerpt(RequiredText()), " is not a string of ", count, " bits"));
  }
  bits.resize(count, '0');
  return bits;
}

int RrcField::Index(std::string_view names) const {
  const std::vector<absl::string_view> values = absl::StrSplit(ToAbsl(names), ' ');
  const std::string text = absl::StrReplaceAll(ToAbsl(RequiredText()), {{"_", "-"}});
  for (int i = 0; node_ != nullptr && i < std::ssize(values); ++i) {
    if (node_->empty() && node_->name == values[i]) return i;  // XER, in a list of such values
    if (text == values[i] || (node_->numbered && text == absl::StrCat(i))) return i;
  }
  Invalid(absl::StrCat(Excerpt(text), " is not one of ", ToAbsl(names)));
  return 0;
}

double RrcField::Number(std::string_view names) const {
  const std::vector<absl::string_view> values = absl::StrSplit(ToAbsl(names), ' ');
  absl::string_view name = values[Index(names)];
  name = name.substr(0, name.find('-'));
  name.remove_prefix(name.find_first_of("0123456789"));
  double product = 1;
  for (const absl::string_view digits : absl::StrSplit(name, 'x')) {
    double factor = 0;
    if (absl::SimpleAtod(absl::StrReplaceAll(digits, {{"p", "."}}), &factor)) product *= factor;
  }
  return product;
}

void RrcField::Invalid(const std::string& reason) const {
  extraction_->Fail(absl::StatusCode::kInvalidArgument, nearest_ != nullptr ? *nearest_ : RrcNode(),
                    absl::StrCat(path_, ": ", reason));
}

void RrcField::NotModelled(const std::string& what) const {
  extraction_->Fail(absl::StatusCode::kUnimplemented, nearest_ != nullptr ? *nearest_ : RrcNode(),
                    absl::StrCat(path_, ": ", what, " is not modelled"));
}

}  // namespace harq
