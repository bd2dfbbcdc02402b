#include "client/cli/rrc_files.h"

#include <re2/re2.h>

#include <array>
#include <fstream>
#include <memory>
#include <system_error>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "client/cli/json.h"
#include "client/cli/tshark.h"
#include "core/refusal.h"
#include "harq/v1/service.pb.h"

namespace harq::cli {
namespace {

constexpr size_t kMaxCaptureBytes = size_t{512} << 20;

// Stops soon after the limit for its kind of file, which the reader then refuses.
absl::StatusOr<std::string> ReadDumpBytes(const std::string& path) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> chunk;
  while (file && bytes.size() <= (IsCapture(bytes) ? kMaxCaptureBytes : kMaxRrcFileBytes)) {
    file.read(chunk.data(), chunk.size());
    bytes.append(chunk.data(), file.gcount());
  }
  if (!file && !file.eof()) {
    return absl::InvalidArgumentError("cannot be read: " + std::generic_category().message(errno));
  }
  if (bytes.size() > kMaxCaptureBytes) {
    return absl::ResourceExhaustedError("is larger than 512 MiB; filter the capture first");
  }
  return bytes;
}

// By a first key that no RRC message has.
bool IsContextFile(const std::string& text) {
  static const RE2 start(
      R"re(^(?:\s|//[^\n]*|/\*(?s:.*?)\*/)*\{(?:\s|//[^\n]*|/\*(?s:.*?)\*/)*"(\w+)")re",
      RE2::Latin1);
  std::string key;
  if (!RE2::PartialMatch(text, start, &key)) return false;
  const auto has_key = [&](const google::protobuf::Descriptor* type) {
    return type->FindFieldByName(key) != nullptr || type->FindFieldByCamelcaseName(key) != nullptr;
  };
  return has_key(v1::RrcContext::descriptor()) || has_key(v1::EvaluateRequest::descriptor());
}

// Returns the text to read RRC messages from, or nothing if the file was a context.
absl::StatusOr<std::optional<std::string>> ReadDumpOrContext(const std::string& path,
                                                             v1::RrcContext& written) {
  HARQ_ASSIGN_OR_RETURN(std::string bytes, ReadDumpBytes(path));
  if (IsCapture(bytes)) {
    HARQ_ASSIGN_OR_RETURN(bytes, DecodeCapture(bytes));
    return bytes;
  }
  HARQ_ASSIGN_OR_RETURN(const std::string text, CleanDump(bytes));
  if (!IsContextFile(text)) return bytes;
  v1::EvaluateRequest request;
  HARQ_RETURN_IF_ERROR(absl::StrContains(text, "\"rrc\"")
                           ? ParseJson({text, 1}, request)
                           : ParseJson({text, 1}, *request.mutable_rrc()));
  if (!written.cells().empty() && !request.rrc().cells().empty()) {
    return absl::InvalidArgumentError("is a second context with cells; give one");
  }
  LayOver(request.rrc(), written);
  return std::nullopt;
}

// As MergeFrom, but a list on top takes the place of the one below.
void LayOver(const google::protobuf::Message& top, google::protobuf::Message& below) {
  const google::protobuf::Reflection& access = *top.GetReflection();
  const std::unique_ptr<google::protobuf::Message> rest(top.New());
  rest->CopyFrom(top);
  std::vector<const google::protobuf::FieldDescriptor*> given;
  access.ListFields(top, &given);
  for (const auto* field : given) {
    if (field->is_repeated()) {
      access.ClearField(&below, field);
    } else if (field->message_type() != nullptr) {
      LayOver(access.GetMessage(top, field), *access.MutableMessage(&below, field));
      access.ClearField(rest.get(), field);
    }
  }
  below.MergeFrom(*rest);
}

}  // namespace

absl::StatusOr<v1::ImportRrcResponse> RrcSource::Import() const {
  v1::ImportRrcResponse response;
  if (has_messages) HARQ_RETURN_IF_ERROR(messages.Extract(response));
  if (!written.cells().empty()) {
    if (has_messages && response.missing().empty()) return response;  // a log's own RRC
    response.Clear();
  }
  LayOver(written, *response.mutable_rrc());
  std::vector<const google::protobuf::FieldDescriptor*> given;
  v1::RrcContext::GetReflection()->ListFields(written, &given);
  for (auto* remarks : {response.mutable_assumed(), response.mutable_missing()}) {
    for (const auto* field : given) {
      const auto answered = [&](const auto& it) { return it.path() == "rrc." + field->name(); };
      remarks->erase(std::remove_if(remarks->begin(), remarks->end(), answered), remarks->end());
    }
  }
  return response;
}

absl::StatusOr<v1::RrcContext> RrcSource::Complete() const {
  HARQ_ASSIGN_OR_RETURN(const v1::ImportRrcResponse imported, Import());
  if (imported.missing().empty()) return imported.rrc();
  const auto describe = [](std::string* out, const v1::ImportRemark& remark) {
    absl::StrAppend(out, remark.path(), " (", remark.text(), ")");
  };
  return absl::InvalidArgumentError("the RRC messages lack " +
                                    absl::StrJoin(imported.missing(), "; ", describe));
}

absl::StatusOr<RrcSource> ReadRrcFiles(const RrcFlags& flags) {
  RrcSource source;
  const UperDecoder decoder = TsharkDecoder(flags.message_type);
  for (const std::string& path : flags.files) {
    const auto dump = ReadDumpOrContext(path, source.written);
    if (!dump.ok()) {
      return absl::Status(dump.status().code(), absl::StrCat(path, ": ", dump.status().message()));
    }
    if (!dump->has_value()) continue;
    HARQ_RETURN_IF_ERROR(source.messages.AddFile(path, **dump, decoder));
    source.has_messages = true;
  }
  if (source.has_messages && !source.written.cells().empty()) {
    return absl::InvalidArgumentError("a context file with cells cannot be merged with RRC dumps");
  }
  return source;
}

absl::StatusOr<std::optional<v1::RrcContext>> ReadRrcFlag(const RrcFlags& flags) {
  if (flags.files.empty()) return std::nullopt;
  HARQ_ASSIGN_OR_RETURN(const RrcSource source, ReadRrcFiles(flags));
  HARQ_ASSIGN_OR_RETURN(v1::RrcContext rrc, source.Complete());
  return rrc;
}

}  // namespace harq::cli
