#include "client/cli/check/log_configs.h"

#include <algorithm>

namespace harq::cli {
namespace {

constexpr size_t kMaxUesWithOwnRrc = 1024;
constexpr size_t kMaxCompiledConfigs = 64;

}  // namespace

LogConfigs::LogConfigs(RrcSource source, UperDecoder decoder)
    : decoder_(std::move(decoder)), shared_{std::move(source), {}} {
  Refresh(shared_, 0);
}

void LogConfigs::Refresh(Holder& holder, int64_t frame) {
  const auto compile = [&]() -> decltype(Current::config) {
    if (!holder.broken.ok()) return holder.broken;
    if (!holder.source.has_messages && holder.source.written.cells().empty()) {
      return absl::InvalidArgumentError("the log has no RRC messages for this UE; give --rrc");
    }
    const absl::StatusOr<v1::RrcContext> rrc = holder.source.Complete();
    if (!rrc.ok()) return rrc.status();
    const std::string key = rrc->SerializeAsString();
    if (const auto known = compiled_.find(key); known != compiled_.end()) return known->second;
    auto config = UeConfig::Compile(*rrc);
    if (compiled_.size() == kMaxCompiledConfigs) compiled_.clear();
    if (config.ok()) compiled_[key] = *config;
    return config;
  };
  auto config = compile();
  if (config != holder.current.config) holder.current = {std::move(config), frame};
}

absl::Status LogConfigs::AddMessage(const LogEntry& entry, std::optional<int> ue, int64_t frame) {
  const bool sib1 = !ue && entry.header.find("SIB1") != entry.header.npos;
  if (sib1 && entry.body == last_sib1_) return absl::OkStatus();
  if (sib1) last_sib1_ = entry.body;
  const auto own = ue ? own_.find(*ue) : own_.end();
  Holder changed = own == own_.end() ? shared_ : own->second;
  const absl::StatusOr<int> count =
      changed.source.messages.Add("the log", {entry.text, entry.line}, decoder_);
  if (count.ok() && *count == 0) return absl::OkStatus();
  // A SIB1 is repeated, so one that cannot be read changes nothing.
  if (sib1 && !count.ok()) return count.status();
  const bool setup = entry.header.find("etup") != entry.header.npos;  // "RRC setup", "rrcSetup"
  if (!count.ok() || setup) changed.broken = count.status();
  changed.source.has_messages = true;
  changed.last_use = ++uses_;
  Refresh(changed, frame);
  if (ue && own == own_.end() && own_.size() == kMaxUesWithOwnRrc) {
    own_.erase(std::min_element(own_.begin(), own_.end(), [](const auto& a, const auto& b) {
      return a.second.last_use < b.second.last_use;
    }));
  }
  (ue ? own_[*ue] : shared_) = std::move(changed);
  if (!sib1) return count.status();
  for (auto& [id, holder] : own_) {
    holder.source.messages.ShareSib1(shared_.source.messages);
    Refresh(holder, frame);
  }
  return absl::OkStatus();
}

const LogConfigs::Current& LogConfigs::Of(std::optional<int> ue) {
  const auto own = ue ? own_.find(*ue) : own_.end();
  if (own == own_.end()) return shared_.current;
  own->second.last_use = ++uses_;
  return own->second.current;
}

}  // namespace harq::cli
