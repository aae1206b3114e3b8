# The core library, bqpgap::bqpgap. It knows nothing of Python.

include(${CMAKE_CURRENT_LIST_DIR}/float_flags.cmake)
# A project that includes this one hands its own options down.
foreach(property COMPILE_OPTIONS LINK_OPTIONS)
  get_directory_property(options ${property})
  bqpgap_refuse_unsafe_flags(${property} "${options}")
endforeach()

find_package(Threads REQUIRED)
find_path(BQPGAP_BOOST_INCLUDE_DIR boost/multiprecision/cpp_int.hpp
          PATH_SUFFIXES cmeel.prefix/include REQUIRED)

# What every target compiled from this tree shares.
function(bqpgap_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cpp/include
                                               ${PROJECT_SOURCE_DIR}/cpp/src)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-sign-compare -Wno-psabi
                                           -fno-math-errno $<$<BOOL:${BQPGAP_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_SCAN_FOR_MODULES OFF)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_definitions(${target} PRIVATE BQPGAP_X86)
  endif()
  if(BQPGAP_ASSERTIONS OR BQPGAP_TESTS OR BQPGAP_SANITIZE)
    target_compile_definitions(${target} PRIVATE BQPGAP_ASSERTIONS)
  endif()
  if(BQPGAP_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${BQPGAP_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=${BQPGAP_SANITIZE})
  endif()
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cpp/src/*.cpp)
set(kernels ${sources})
list(FILTER kernels INCLUDE REGEX "/kernels/[^/]+$")
set(system_lapack ${PROJECT_SOURCE_DIR}/cpp/src/linalg/system_lapack.cpp)
list(REMOVE_ITEM sources ${kernels} ${system_lapack})

add_library(bqpgap STATIC ${sources})
add_library(bqpgap::bqpgap ALIAS bqpgap)
bqpgap_configure(bqpgap)
target_include_directories(bqpgap PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
                                         $<INSTALL_INTERFACE:include>)
target_include_directories(bqpgap SYSTEM PRIVATE ${BQPGAP_BOOST_INCLUDE_DIR})
# The error-free transformations rely on each operation being rounded as it is written.
target_compile_options(bqpgap PRIVATE -ffp-contract=off)
target_link_libraries(bqpgap PUBLIC Threads::Threads)

if(NOT BQPGAP_PYTHON)
  find_package(LAPACK REQUIRED)
  target_sources(bqpgap PRIVATE ${system_lapack})
  target_link_libraries(bqpgap PRIVATE LAPACK::LAPACK)
endif()

# Most of a file's compile time goes to the standard headers. With CMAKE_UNITY_BUILD each folder is
# one unit, so no two files of a folder may define the same name, even in an unnamed namespace.
set_target_properties(bqpgap PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME unit)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
endforeach()
set(bqpgap_common_headers <algorithm> <atomic> <chrono> <cmath> <functional> <map> <memory> <mutex>
                          <numeric> <optional> <random> <set> <span> <string> <thread> <vector>)
target_precompile_headers(bqpgap PRIVATE ${bqpgap_common_headers})

# What is in a folder named kernels, and nothing else, is compiled once for each instruction set.
function(bqpgap_add_kernels isa bytes)
  add_library(bqpgap_${isa} OBJECT ${kernels})
  bqpgap_configure(bqpgap_${isa})
  target_compile_options(bqpgap_${isa} PRIVATE -ffp-contract=fast ${ARGN})
  target_compile_definitions(bqpgap_${isa} PRIVATE BQPGAP_KERNEL_ISA=${isa}
                                                   BQPGAP_VECTOR_BYTES=${bytes})
  set_target_properties(bqpgap_${isa} PROPERTIES UNITY_BUILD OFF)
  target_sources(bqpgap PRIVATE $<TARGET_OBJECTS:bqpgap_${isa}>)
endfunction()

bqpgap_add_kernels(portable 16)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2_flags -mavx2 -mfma -mpopcnt)
  bqpgap_add_kernels(avx2 32 ${avx2_flags})
  bqpgap_add_kernels(avx512 64 ${avx2_flags} -mavx512f -mavx512dq -mavx512bw -mavx512vl)
endif()
