set(generated ${CMAKE_CURRENT_BINARY_DIR})

# Runs protoc on `proto`, a path under `root`, and appends the sources to `out_sources`.
function(generate_cpp root proto kind out_sources)
  string(REGEX REPLACE "\\.proto$" "" stem ${generated}/${proto})
  if(kind STREQUAL "grpc")
    set(outputs ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
    set(flags --grpc_out=${generated} --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  else()
    set(outputs ${stem}.pb.cc ${stem}.pb.h)
    set(flags --cpp_out=${generated})
  endif()
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND protobuf::protoc -I ${root} ${flags} ${root}/${proto}
    DEPENDS ${root}/${proto}
    VERBATIM)
  set(${out_sources} ${${out_sources}} ${outputs} PARENT_SCOPE)
endfunction()

file(GLOB protos CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} harq/v1/*.proto)
foreach(proto IN LISTS protos)
  generate_cpp(${CMAKE_CURRENT_SOURCE_DIR} ${proto} messages message_sources)
endforeach()
add_library(harq_proto ${message_sources})
target_include_directories(harq_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
target_link_libraries(harq_proto PUBLIC protobuf::libprotobuf)

# gRPC serves health without its descriptor, which reflection clients need. As objects, so that
# the linker keeps the descriptor although nothing refers to it.
find_path(GRPC_PROTO_DIR grpc/health/v1/health.proto PATH_SUFFIXES share/grpc-proto
          PATHS /usr /usr/local REQUIRED)
generate_cpp(${GRPC_PROTO_DIR} grpc/health/v1/health.proto messages health_sources)
add_library(harq_health_proto OBJECT ${health_sources})
target_link_libraries(harq_health_proto PUBLIC harq_proto)

generate_cpp(${CMAKE_CURRENT_SOURCE_DIR} harq/v1/service.proto grpc service_sources)
add_library(harq_grpc ${service_sources})
target_link_libraries(harq_grpc PUBLIC harq_proto gRPC::grpc++)

add_custom_target(harq_generated_headers DEPENDS ${message_sources} ${health_sources}
                                                 ${service_sources})
set_target_properties(harq_proto harq_grpc PROPERTIES UNITY_BUILD OFF)
