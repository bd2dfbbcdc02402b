# A program that knows the oracle only as an installed package.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

find_package(harq 0.1 REQUIRED)
add_executable(consumer main.cc)
target_link_libraries(consumer PRIVATE harq::core)
