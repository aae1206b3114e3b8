find_package(doctest REQUIRED)

file(GLOB tests CONFIGURE_DEPENDS *_test.cpp)
add_executable(core_tests main.cpp ${tests})
bqpgap_configure(core_tests)
set_target_properties(core_tests PROPERTIES UNITY_BUILD OFF)
# The test runner is long and needs no speed.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
target_precompile_headers(core_tests PRIVATE ${bqpgap_common_headers} <doctest/doctest.h>)
target_link_libraries(core_tests PRIVATE bqpgap doctest::doctest)

# One test for each file, so that CTest can run several at once.
foreach(source IN LISTS tests)
  cmake_path(GET source STEM name)
  add_test(NAME ${name} COMMAND core_tests --source-file=*/${name}.cpp)
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()
