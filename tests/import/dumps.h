// Builds small dumps in value notation, and imports them.
#ifndef TESTS_IMPORT_DUMPS_H_
#define TESTS_IMPORT_DUMPS_H_

#include <google/protobuf/text_format.h>

#include "core/import/rrc_state.h"
#include "tests/support/scenario.h"

namespace harq::testing {

inline absl::StatusOr<v1::ImportRrcResponse> Imported(const std::vector<std::string>& files) {
  v1::ImportRrcRequest request;
  for (const std::string& file : files) request.add_files()->set_content(file);
  v1::ImportRrcResponse response;
  absl::Status status = ImportRrc(request, response);
  if (!status.ok()) return status;
  return response;
}

inline v1::RrcContext ImportedContext(const std::vector<std::string>& files) {
  const auto response = Imported(files);
  EXPECT_TRUE(response.ok()) << response.status();
  return response.ok() ? response->rrc() : v1::RrcContext();
}

template <typename Message>
void ExpectImported(const Message& actual, const std::string& text) {
  Message expected;
  ASSERT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &expected));
  EXPECT_EQ(actual.DebugString(), expected.DebugString());
}

inline std::string GroupWith(const std::string& fields) {
  return "{ cellGroupId 0,\n" + fields + " }";
}

inline std::string DedicatedWith(const std::string& fields) {
  return GroupWith("spCellConfig { spCellConfigDedicated { " + fields + " } }");
}

inline std::string InitialBwpWith(const std::string& fields) {
  return DedicatedWith("initialDownlinkBWP { " + fields + " }");
}

inline std::string AddedBwp(int id, const std::string& fields) {
  return absl::StrCat("downlinkBWP-ToAddModList { { bwp-Id ", id, ", ", fields, " } }");
}

}  // namespace harq::testing

#endif  // TESTS_IMPORT_DUMPS_H_
