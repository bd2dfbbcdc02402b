#include "core/import/rrc_state.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/import/extract.h"
#include "core/import/merge.h"
#include "core/oracle.h"
#include "core/refusal.h"

namespace harq {
namespace {

// OCTET STRINGs that hold a message which matters.
constexpr auto kContainers = std::to_array<std::pair<std::string_view, UperType>>({
    {"masterCellGroup", UperType::kCellGroupConfig},
    {"secondaryCellGroup", UperType::kCellGroupConfig},
    {"cellGroupConfig", UperType::kCellGroupConfig},
    {"nr-SecondaryCellGroupConfig-r15", UperType::kReconfiguration},
    {"nr-SCG", UperType::kReconfiguration},
    {"nr-SCG-r16", UperType::kReconfiguration},
    {"dedicatedSIB1-Delivery", UperType::kSib1},
    {"sIB1-message", UperType::kSib1},
});

// Configurations that are only stored, or that are another cell's.
constexpr auto kNotInForce = std::to_array<std::string_view>(
    {"conditionalReconfiguration-r16", "ltm-Config-r18", "sourceConfig",
     "ntn-NeighCellConfigList-r17", "ntn-NeighCellConfigListExt-v1720", "satSwitchWithReSync-r18"});

constexpr int kMaxNestedContainers = 4;
constexpr int kMaxMessagesInFile = 2000;

void StampOrigin(int file, int64_t line, RrcNode& node) {
  node.file = file;
  if (line > 0) node.line = line;
  for (RrcNode& child : node.children) StampOrigin(file, line, child);
}

bool HasFullConfig(const RrcNode& message) {
  const RrcNode* extension = message.Find("nonCriticalExtension");
  return message.Find("fullConfig") != nullptr ||
         (extension != nullptr && extension->Find("fullConfig") != nullptr);
}

bool MarksNtnCell(const RrcNode& sib1) {
  for (const RrcNode* part = &sib1; part != nullptr; part = part->Find("nonCriticalExtension")) {
    if (part->Find("cellBarredNTN-r17") != nullptr) return true;
  }
  return false;
}

// srsRAN prints the release arm as nothing at all.
bool ReleasesScg(const RrcNode& node) {
  if (node.Is("mrdc-ReleaseAndAdd")) return true;
  return node.Is("mrdc-SecondaryCellGroupConfig") &&
         (node.empty() || node.value == "release" || node.Find("release") != nullptr);
}

}  // namespace

// Finds messages by their fields, since tools name and wrap them in many ways.
class RrcState::Reader {
 public:
  Reader(RrcState& state, int file, const UperDecoder& decoder)
      : state_(state), file_(file), decoder_(decoder) {}

  // `hex_line` is where the text was in the user's file as hex, or 0.
  absl::Status Read(const RrcBlock& text, int64_t hex_line) {
    return ScanDump(text, [&](DumpItem& item) {
      if (!item.hex.empty()) return Decode(item.type, item.hex, item.line);
      StampOrigin(file_, hex_line, item.tree);
      return Search(item.tree);
    });
  }

  int messages() const { return messages_; }

 private:
  absl::Status Decode(UperType type, const std::string& hex, int64_t line) {
    if (!decoder_) {
      return absl::UnimplementedError(
          absl::StrCat("line ", line,
                       ": this message is UPER hex, which the server does not decode; "
                       "`harq import` does, through tshark"));
    }
    if (hex.empty() || hex.size() % 2 != 0 || nesting_ == kMaxNestedContainers) {
      return LineError(line, "the encoded message is cut short, or is not whole bytes of hex");
    }
    const absl::StatusOr<std::string> text = decoder_(type, hex);
    if (!text.ok()) {
      return {text.status().code(), absl::StrCat("line ", line, ": ", text.status().message())};
    }
    ++nesting_;
    absl::Status status = Read({*text, line}, line);
    --nesting_;
    return status;
  }

  absl::Status Search(const RrcNode& node) {
    const auto is = [&](std::string_view name) { return node.Is(name); };
    if (std::any_of(kNotInForce.begin(), kNotInForce.end(), is)) return absl::OkStatus();
    if (messages_ > kMaxMessagesInFile) {
      return absl::ResourceExhaustedError(absl::StrCat("line ", node.line, ": a file may have ",
                                                       kMaxMessagesInFile, " RRC messages"));
    }
    if (node.Find("cellGroupId") != nullptr) return AddCellGroup(node);
    if (const RrcNode* common = node.Find("servingCellConfigCommon")) {
      state_.broadcast_.ntn_cell = MarksNtnCell(node);
      return Store(nullptr, *common, state_.broadcast_.sib1);
    }
    if (const RrcNode* ntn = node.Find("ntn-Config-r17")) {
      return Store(nullptr, *ntn, state_.broadcast_.sib19_ntn);
    }
    if (ReleasesScg(node)) {
      state_.secondary_group_ = nullptr;
      ++messages_;
    }
    // TS 38.331 5.3.3.4 and 5.3.5.11: both start from nothing.
    const bool setup = node.Find("masterCellGroup") != nullptr &&
                       node.Find("radioBearerConfig") != nullptr && node.Is("rrcSetup");
    if (setup || HasFullConfig(node)) {
      if (!in_scg_) state_.master_group_ = nullptr;
      state_.secondary_group_ = nullptr;
    }
    if (setup) ++state_.setups_;
    const bool outer = std::exchange(in_scg_, in_scg_ || is("nr-SCG") || is("nr-SCG-r16"));
    absl::Status status = SearchInside(node);
    in_scg_ = outer;
    return status;
  }

  absl::Status SearchInside(const RrcNode& node) {
    for (const auto& [name, type] : kContainers) {
      if (node.Is(name) && node.children.empty() && !node.value.empty()) {
        return Decode(type, HexDigits(node.value), node.line);
      }
    }
    for (const RrcNode& child : node.children) HARQ_RETURN_IF_ERROR(Search(child));
    return absl::OkStatus();
  }

  absl::Status AddCellGroup(const RrcNode& group) {
    const std::string_view id = group.Find("cellGroupId")->Text();
    auto& stored = id == "0" ? state_.master_group_ : state_.secondary_group_;
    const RrcNode* stored_id = stored == nullptr ? nullptr : stored->Find("cellGroupId");
    if (stored_id != nullptr && stored_id->Text() != id) {
      return absl::UnimplementedError(
          absl::StrCat("line ", group.line, ": cellGroupId: a second SCG is not modelled"));
    }
    return Store(stored.get(), group, stored);
  }

  absl::Status Store(const RrcNode* before, const RrcNode& message,
                     std::shared_ptr<const RrcNode>& place) {
    HARQ_ASSIGN_OR_RETURN(RrcNode merged, MergeRrc(before, message));
    place = std::make_shared<RrcNode>(std::move(merged));
    ++messages_;
    return absl::OkStatus();
  }

  RrcState& state_;
  int file_;
  const UperDecoder& decoder_;
  int messages_ = 0;
  int nesting_ = 0;
  bool in_scg_ = false;  // in the message that the secondary node wrote
};

absl::StatusOr<int> RrcState::Add(const std::string& file_name, const RrcBlock& bytes,
                                  const UperDecoder& decoder) {
  if (files_.empty() || files_.back() != file_name) files_.push_back(file_name);
  Reader reader(*this, static_cast<int>(files_.size()) - 1, decoder);
  const absl::StatusOr<std::string> text = CleanDump(bytes.text);
  const absl::Status status = text.ok() ? reader.Read({*text, bytes.first_line}, 0) : text.status();
  if (status.ok()) return reader.messages();
  return absl::Status(status.code(), absl::StrCat(file_name, ": ", status.message()));
}

absl::Status RrcState::AddFile(const std::string& name, std::string_view bytes,
                               const UperDecoder& decoder) {
  HARQ_ASSIGN_OR_RETURN(const int messages, Add(name, {bytes}, decoder));
  if (messages > 0) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      name,
      ": holds no SIB1, SIB19 or CellGroupConfig as XER, JSON, ASN.1 value notation, Wireshark "
      "text or hex"));
}

absl::Status RrcState::Extract(v1::ImportRrcResponse& response) const {
  response.Clear();
  if (files_.empty()) return Invalid(FieldPath("files"), "needs at least one file");
  Extraction extraction(files_, response);
  ExtractUe({{broadcast_.sib1.get(), "servingCellConfigCommon", extraction},
             {broadcast_.sib19_ntn.get(), "SIB19.ntn-Config-r17", extraction},
             broadcast_.ntn_cell,
             {master_group_.get(), "CellGroupConfig", extraction},
             {secondary_group_.get(), "CellGroupConfig", extraction}},
            *response.mutable_rrc());
  if (!extraction.status().ok()) {
    response.Clear();
    return extraction.status();
  }
  if (setups_ > 1) {
    extraction.Note("rrcSetup",
                    absl::StrCat("there are ", setups_, "; the context follows the last"));
  }
  if (response.missing().empty()) {
    const absl::Status compiled = Oracle::Compile(response.rrc()).status();
    if (!compiled.ok()) {
      extraction.Note("rrc", absl::StrCat("an evaluation will refuse it: ", compiled.message()));
    }
  }
  return absl::OkStatus();
}

absl::Status ImportRrc(const v1::ImportRrcRequest& request, v1::ImportRrcResponse& response) {
  response.Clear();
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(FieldPath("request"), request));
  HARQ_RETURN_IF_ERROR(CheckCount(FieldPath("files"), request.files_size(), 1, 64));
  RrcState state;
  for (int i = 0; i < request.files_size(); ++i) {
    const v1::RrcFile& file = request.files(i);
    const FieldPath path("files", i);
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, file));
    HARQ_RETURN_IF_ERROR(state.AddFile(file.name().empty() ? path.ToString() : file.name(),
                                       file.content(), nullptr));
  }
  return state.Extract(response);
}

}  // namespace harq
