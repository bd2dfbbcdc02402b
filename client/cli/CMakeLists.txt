find_package(CLI11 CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")

# The picture's page goes into the program, so that it needs no file beside it.
set(SCRIPT "")
foreach(script IN ITEMS model grid page)
  file(READ picture/${script}.js text)
  string(APPEND SCRIPT "${text}")
endforeach()
file(READ picture/page.css STYLE)
file(READ picture/page.html PAGE)
string(REPLACE "@STYLE@" "${STYLE}" PAGE "${PAGE}")
string(REPLACE "@SCRIPT@" "${SCRIPT}" PAGE "${PAGE}")
configure_file(picture/page_text.cc.in page_text.cc @ONLY)
file(GLOB page_parts picture/*.js picture/*.css picture/*.html)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_parts})

add_library(harq_cli ${sources} ${CMAKE_CURRENT_BINARY_DIR}/page_text.cc)
target_link_libraries(harq_cli PUBLIC harq_core harq_grpc absl::str_format
                      PRIVATE harq_health_proto nlohmann_json::nlohmann_json PkgConfig::RE2)

add_executable(harq main.cc)
target_compile_definitions(harq PRIVATE HARQ_VERSION="${PROJECT_VERSION}")
target_link_libraries(harq PRIVATE harq_cli CLI11::CLI11)
