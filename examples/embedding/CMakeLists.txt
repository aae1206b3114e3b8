cmake_minimum_required(VERSION 3.21)
# The library is C++ inside, so a C project enables CXX too, for the link.
project(embedding LANGUAGES C CXX)

set(BQPGAP_SOURCE_DIR "" CACHE PATH "A checkout of bqpgap to build, in place of an installed one")
if(BQPGAP_SOURCE_DIR)
  add_subdirectory(${BQPGAP_SOURCE_DIR} bqpgap)
else()
  find_package(bqpgap 0.1 REQUIRED)
endif()

enable_testing()

add_executable(from_cpp from_cpp.cpp)
target_link_libraries(from_cpp PRIVATE bqpgap::bqpgap)
add_test(NAME from_cpp COMMAND from_cpp)

add_executable(from_c from_c.c)
target_link_libraries(from_c PRIVATE bqpgap::bqpgap)
add_test(NAME from_c COMMAND from_c)
