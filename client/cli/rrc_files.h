// The --rrc flag: RRC dumps, captures and context files, read into one context.
#ifndef CLIENT_CLI_RRC_FILES_H_
#define CLIENT_CLI_RRC_FILES_H_

#include <optional>
#include <string>
#include <vector>

#include "core/import/rrc_state.h"

namespace harq::cli {

struct RrcFlags {
  std::vector<std::string> files;
  UperType message_type = UperType::kUnknown;
};

// The files as read, to which a log may add messages.
struct RrcSource {
  // The context, complete or not, with its remarks.
  absl::StatusOr<v1::ImportRrcResponse> Import() const;

  // Refuses a context that lacks something, saying what.
  absl::StatusOr<v1::RrcContext> Complete() const;

  RrcState messages;
  bool has_messages = false;
  v1::RrcContext written;  // from context files: all of it, or what RRC does not carry
};

absl::StatusOr<RrcSource> ReadRrcFiles(const RrcFlags& flags);

// The complete context of the files; empty if there are no files.
absl::StatusOr<std::optional<v1::RrcContext>> ReadRrcFlag(const RrcFlags& flags);

}  // namespace harq::cli

#endif  // CLIENT_CLI_RRC_FILES_H_
