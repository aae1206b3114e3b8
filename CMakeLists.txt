cmake_minimum_required(VERSION 3.21)
project(bqpgap VERSION 0.2.0 LANGUAGES CXX)

option(BQPGAP_PYTHON "Build the Python extension, which takes its LAPACK from SciPy" OFF)
option(BQPGAP_TESTS "Build the tests of the core" OFF)
option(BQPGAP_ASSERTIONS "Check invariants. The tests and the sanitizers turn this on" OFF)
option(BQPGAP_WERROR "Treat compiler warnings as errors" OFF)
set(BQPGAP_SANITIZE "" CACHE STRING "The value of -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()

include(cmake/core.cmake)
include(cmake/highs.cmake)

if(BQPGAP_PYTHON)
  include(cmake/python.cmake)
else()
  include(cmake/install.cmake)
endif()

if(BQPGAP_TESTS)
  enable_testing()
  add_subdirectory(cpp/tests)
endif()
