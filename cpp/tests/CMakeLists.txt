find_package(doctest REQUIRED)

file(GLOB tests CONFIGURE_DEPENDS *.cpp)
add_executable(core_tests ${tests})
bqpgap_configure(core_tests)
set_target_properties(core_tests PROPERTIES UNITY_BUILD OFF)
# The test runner is long and needs no speed.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(core_tests PRIVATE bqpgap doctest::doctest)
add_test(NAME core COMMAND core_tests)
