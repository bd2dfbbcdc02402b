// The front door of RRC import: dumps in, an RrcContext out. Nothing here does I/O.
#ifndef CORE_IMPORT_RRC_STATE_H_
#define CORE_IMPORT_RRC_STATE_H_

#include <memory>

#include "core/import/dump_scanner.h"
#include "harq/v1/import.pb.h"

namespace harq {

// Turns the hex digits of a UPER message into Wireshark's text. The core has no decoder of its own.
using UperDecoder = std::function<absl::StatusOr<std::string>(UperType, const std::string& hex)>;

// What one UE has been told so far. Copies are cheap and independent.
class RrcState {
 public:
  // Merges the messages of a file, or of a part of one, and returns how many there were. Without a
  // decoder, an encoded message is refused. After a failure the state is of no use.
  absl::StatusOr<int> Add(const std::string& file_name, const RrcBlock& bytes,
                          const UperDecoder& decoder);

  // The same for a whole file, which must hold a message.
  absl::Status AddFile(const std::string& name, std::string_view bytes, const UperDecoder& decoder);

  // Takes over the system information of a state that has read the same files.
  void ShareSib1(const RrcState& cell) { broadcast_ = cell.broadcast_; }

  // Leaves the response empty on a refusal.
  absl::Status Extract(v1::ImportRrcResponse& response) const;

 private:
  class Reader;

  struct SystemInformation {
    std::shared_ptr<const RrcNode> sib1;
    std::shared_ptr<const RrcNode> sib19_ntn;
    bool ntn_cell = false;
  };

  std::vector<std::string> files_;
  SystemInformation broadcast_;
  std::shared_ptr<const RrcNode> master_group_;
  std::shared_ptr<const RrcNode> secondary_group_;
  int setups_ = 0;
};

// The RPC, in process.
absl::Status ImportRrc(const v1::ImportRrcRequest& request, v1::ImportRrcResponse& response);

}  // namespace harq

#endif  // CORE_IMPORT_RRC_STATE_H_
