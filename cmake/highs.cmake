# HiGHS, if there is one. The Python extension calls highspy instead: see cpp/bindings/highs.cpp.

set(system_highs ${PROJECT_SOURCE_DIR}/cpp/src/lp/system_highs.cpp)
set_source_files_properties(${system_highs} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(BQPGAP_PYTHON)
  set_source_files_properties(${system_highs} PROPERTIES HEADER_FILE_ONLY ON)
  return()
endif()

find_package(highs 1.7 CONFIG QUIET)
if(highs_FOUND)
  message(STATUS "Found HiGHS ${highs_VERSION}")
  set_source_files_properties(${system_highs} PROPERTIES COMPILE_DEFINITIONS BQPGAP_HIGHS)
  target_link_libraries(bqpgap PRIVATE highs::highs)
else()
  message(STATUS "No HiGHS: the cycle engine will do without the simplex method")
endif()
