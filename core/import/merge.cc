#include "core/import/merge.h"

#include <algorithm>
#include <array>

#include "core/refusal.h"

namespace harq {
namespace {

// Need M, or a condition that comes to the same. So is every SetupRelease. Any other field is
// Need R or Need S, and goes when its parent is sent without it.
constexpr auto kMaintainedFields = std::to_array<std::string_view>({
    "bwp-Common",
    "bwp-Dedicated",
    "ca-SlotOffset-r16",
    "controlResourceSetId",
    "controlResourceSetId-r16",
    "crossCarrierSchedulingConfig",
    "dl-DataToUL-ACK",
    "dormantBWP-Id-r16",
    "downlinkConfigCommon",
    "firstActiveDownlinkBWP-Id",
    "firstActiveUplinkBWP-Id",
    "frequencyInfoDL",
    "harq-ProcID-Offset2-r16",
    "initialDownlinkBWP",
    "initialUplinkBWP",
    "monitoringSlotPeriodicityAndOffset",
    "monitoringSlotPeriodicityAndOffset-v1710",
    "n1PUCCH-AN",
    "nrofHARQ-Processes-v1700",
    "physicalCellGroupConfig",
    "processingType2Enabled",
    "pucch-Cell",
    "reconfigurationWithSync",
    "sCellConfigCommon",
    "sCellConfigDedicated",
    "searchSpaceType",
    "servCellIndex",
    "spCellConfig",
    "spCellConfigCommon",
    "spCellConfigDedicated",
    "supplementaryUplink",
    "uplinkConfig",
    "uplinkConfigCommon",
});

struct KeyedList {
  std::string_view add;
  std::string_view release;
  std::string_view key;
  // Where a later release made room for more entries, and for larger keys.
  std::string_view add_more = {};
  std::string_view release_more = {};
  std::string_view larger_key = {};
};

constexpr auto kKeyedLists = std::to_array<KeyedList>({
    {"sCellToAddModList", "sCellToReleaseList", "sCellIndex"},
    {"downlinkBWP-ToAddModList", "downlinkBWP-ToReleaseList", "bwp-Id"},
    {"uplinkBWP-ToAddModList", "uplinkBWP-ToReleaseList", "bwp-Id"},
    {"searchSpacesToAddModList", "searchSpacesToReleaseList", "searchSpaceId"},
    {"controlResourceSetToAddModList", "controlResourceSetToReleaseList", "controlResourceSetId",
     "controlResourceSetToAddModListSizeExt-v1610", "controlResourceSetToReleaseListSizeExt-r16",
     "controlResourceSetId-v1610"},
    {"sps-ConfigToAddModList-r16", "sps-ConfigToReleaseList-r16", "sps-ConfigIndex-r16"},
    {"configuredGrantConfigToAddModList-r16", "configuredGrantConfigToReleaseList-r16",
     "configuredGrantConfigIndex-r16"},
    {"slotSpecificConfigurationsToAddModList", "slotSpecificConfigurationsToReleaseList",
     "slotIndex"},
    {"resourceToAddModList", "resourceToReleaseList", "pucch-ResourceId"},
    {"resourceSetToAddModList", "resourceSetToReleaseList", "pucch-ResourceSetId"},
    {"pdsch-HARQ-ACK-EnhType3ToAddModList-r17", "pdsch-HARQ-ACK-EnhType3ToReleaseList-r17",
     "pdsch-HARQ-ACK-EnhType3Index-r17"},
    {"pdsch-HARQ-ACK-EnhType3SecondaryToAddModList-r17",
     "pdsch-HARQ-ACK-EnhType3SecondaryToReleaseList-r17", "pdsch-HARQ-ACK-EnhType3Index-r17"},
    {"mc-DCI-SetOfCellsToAddModList-r18", "mc-DCI-SetOfCellsToReleaseList-r18", "setOfCellsId-r18"},
});

// Need N fields that release another.
constexpr auto kReleasingFields = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"supplementaryUplinkRelease-r16", "supplementaryUplink"},
    {"crossCarrierSchedulingConfigRelease-r17", "crossCarrierSchedulingConfig"},
});

// No keyed list of TS 38.331 above is longer, and no SEQUENCE has more fields.
constexpr size_t kMaxMergedEntries = 512;

bool IsMaintained(const RrcNode& field) {
  return field.set_up || std::any_of(kMaintainedFields.begin(), kMaintainedFields.end(),
                                     [&](std::string_view name) { return field.Is(name); });
}

bool IsKeyedList(const RrcNode& field) {
  return !field.name.empty() &&
         std::any_of(kKeyedLists.begin(), kKeyedLists.end(), [&](const KeyedList& it) {
           return field.Is(it.add) || field.Is(it.release) || field.Is(it.add_more) ||
                  field.Is(it.release_more);
         });
}

const RrcNode* FindIfNamed(const RrcNode& parent, std::string_view name) {
  return name.empty() ? nullptr : parent.Find(name);
}

const RrcNode* KeyOfEntry(const KeyedList& list, const RrcNode& entry) {
  const RrcNode* larger = FindIfNamed(entry, list.larger_key);
  return larger != nullptr ? larger : entry.Find(list.key);
}

// An entry with the fields of its twins in lists such as searchSpacesToAddModListExt-r16.
RrcNode WithExtensions(const RrcNode& parent, const RrcNode& list, size_t position) {
  RrcNode entry = list.children[position];
  for (const RrcNode& twin : parent.children) {
    if (!twin.name.starts_with(list.name + "Ext-") || position >= twin.children.size()) continue;
    const std::vector<RrcNode>& fields = twin.children[position].children;
    entry.children.insert(entry.children.end(), fields.begin(), fields.end());
  }
  return entry;
}

auto HasKey(const KeyedList& list, std::string_view key) {
  return [&list, key](const RrcNode& it) { return KeyOfEntry(list, it)->Text() == key; };
}

absl::Status AddOrModify(const KeyedList& list, const RrcNode& delta, const RrcNode& added,
                         std::vector<RrcNode>& entries) {
  for (size_t i = 0; i < added.children.size(); ++i) {
    const RrcNode entry = WithExtensions(delta, added, i);
    const RrcNode* key = KeyOfEntry(list, entry);
    const auto same = key == nullptr
                          ? entries.end()
                          : std::find_if(entries.begin(), entries.end(), HasKey(list, key->Text()));
    HARQ_ASSIGN_OR_RETURN(RrcNode changed,
                          MergeRrc(same == entries.end() ? nullptr : &*same, entry));
    if (key == nullptr || KeyOfEntry(list, changed) == nullptr) {
      return LineError(entry.line, "an entry of ", added.name, " has no ", ToAbsl(list.key));
    }
    (same == entries.end() ? entries.emplace_back() : *same) = std::move(changed);
    if (entries.size() > kMaxMergedEntries)
      return LineError(entry.line, added.name, " is too long");
  }
  return absl::OkStatus();
}

absl::Status MergeList(const KeyedList& list, const RrcNode* stored, const RrcNode& delta,
                       RrcNode& merged) {
  const RrcNode* before = stored == nullptr ? nullptr : stored->Find(list.add);
  std::vector<RrcNode> entries;
  if (before != nullptr) entries = before->children;
  for (const std::string_view name : {list.release, list.release_more}) {
    const RrcNode* released = FindIfNamed(delta, name);
    if (released == nullptr) continue;
    for (const RrcNode& key : released->children) std::erase_if(entries, HasKey(list, key.Text()));
  }
  for (const std::string_view name : {list.add, list.add_more}) {
    const RrcNode* added = FindIfNamed(delta, name);
    if (added != nullptr) HARQ_RETURN_IF_ERROR(AddOrModify(list, delta, *added, entries));
  }
  if (entries.empty()) return absl::OkStatus();
  RrcNode& result = merged.Add(list.add, entries[0].line);
  result.file = entries[0].file;
  result.children = std::move(entries);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<RrcNode> MergeRrc(const RrcNode* stored, const RrcNode& delta) {
  RrcNode merged{delta.name, delta.value, {}, delta.line, delta.file, delta.numbered, false};
  if (delta.children.size() > kMaxMergedEntries) {
    return LineError(delta.line, Excerpt(delta.name), " has more than ", kMaxMergedEntries,
                     " entries");
  }
  for (const RrcNode& field : delta.children) {
    if (IsKeyedList(field) || field.name.find("ToAddModListExt-") != field.name.npos) continue;
    const RrcNode* before = stored == nullptr ? nullptr : stored->Find(field.name);
    if (before != nullptr && !IsMaintained(*before)) before = nullptr;
    // srsRAN prints the release arm as nothing at all.
    if (field.Find("release") != nullptr || field.value == "release" ||
        (field.empty() && before != nullptr && before->set_up)) {
      continue;
    }
    const RrcNode* setup = field.Find("setup");
    HARQ_ASSIGN_OR_RETURN(RrcNode changed, MergeRrc(before, setup != nullptr ? *setup : field));
    changed.name = field.name;
    changed.set_up = setup != nullptr;
    merged.children.push_back(std::move(changed));
  }
  for (const KeyedList& list : kKeyedLists)
    HARQ_RETURN_IF_ERROR(MergeList(list, stored, delta, merged));
  if (stored == nullptr) return merged;
  for (const RrcNode& field : stored->children) {
    const bool released = std::any_of(
        kReleasingFields.begin(), kReleasingFields.end(),
        [&](const auto& it) { return field.Is(it.second) && delta.Find(it.first) != nullptr; });
    if (IsMaintained(field) && !released && delta.Find(field.name) == nullptr) {
      merged.children.push_back(field);
    }
  }
  if (merged.children.size() > kMaxMergedEntries) {
    return LineError(delta.line, Excerpt(delta.name), " has gathered too many fields");
  }
  return merged;
}

}  // namespace harq
