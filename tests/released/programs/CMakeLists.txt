# Programs written for version 0.1.0. They are never edited: the library has to go on fitting them.
cmake_minimum_required(VERSION 3.21)
project(released LANGUAGES C CXX)
find_package(bqpgap 0.1 REQUIRED)
enable_testing()

foreach(source from_c.c from_cpp.cpp other_headers.cpp)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE bqpgap::bqpgap)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

target_compile_definitions(other_headers PRIVATE STATES="${PROJECT_SOURCE_DIR}/../states")
