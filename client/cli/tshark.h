// Decodes UPER and captures through tshark, which only ever reads the bytes it is given.
#ifndef CLIENT_CLI_TSHARK_H_
#define CLIENT_CLI_TSHARK_H_

#include <map>
#include <string>

#include "core/import/rrc_state.h"

namespace harq::cli {

// The values of --message-type.
const std::map<std::string, UperType>& UperTypesByName();

// `stated` is the type of hex that does not say; if that is kUnknown too, every type is tried.
UperDecoder TsharkDecoder(UperType stated);

// Whether the bytes start as pcap or pcapng do.
bool IsCapture(std::string_view bytes);

// Wireshark's text for the packets that hold a SIB1 or a CellGroupConfig.
absl::StatusOr<std::string> DecodeCapture(std::string_view bytes);

}  // namespace harq::cli

#endif  // CLIENT_CLI_TSHARK_H_
