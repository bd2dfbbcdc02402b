find_package(CLI11 CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
add_library(harq_server ${sources})
target_link_libraries(harq_server PUBLIC harq_core harq_grpc gRPC::grpc++_reflection
                                         prometheus-cpp::pull PRIVATE OpenSSL::Crypto absl::synchronization)

add_executable(harq-server main.cc)
target_compile_definitions(harq-server PRIVATE HARQ_VERSION="${PROJECT_VERSION}")
target_link_libraries(harq-server PRIVATE harq_server harq_health_proto CLI11::CLI11)
