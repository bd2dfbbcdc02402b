#ifndef CLIENT_CLI_PICTURE_PAGE_TEXT_H_
#define CLIENT_CLI_PICTURE_PAGE_TEXT_H_

#include <string_view>

namespace harq::cli {

// page.html with its style and scripts inside, put together by CMake. @DATA@ is still open.
std::string_view PageText();

}  // namespace harq::cli

#endif  // CLIENT_CLI_PICTURE_PAGE_TEXT_H_
