// An empty message is two bytes on the wire and a hundred times that once parsed, so the size on
// the wire does not bound the memory.
#ifndef SERVER_PARSED_SIZE_H_
#define SERVER_PARSED_SIZE_H_

#include <google/protobuf/descriptor.h>

#include <cstdint>
#include <string_view>

namespace harq::server {

// About how many bytes parsing would allocate, found without allocating. It counts a broken
// message as far as a parser would get.
int64_t EstimateParsedSize(std::string_view wire, const google::protobuf::Descriptor& type);

}  // namespace harq::server

#endif  // SERVER_PARSED_SIZE_H_
