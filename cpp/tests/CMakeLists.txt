find_package(doctest REQUIRED)

file(GLOB tests CONFIGURE_DEPENDS *.cpp)
add_executable(core_tests ${tests})
bqpgap_configure(core_tests)
set_target_properties(core_tests PROPERTIES UNITY_BUILD OFF)
target_link_libraries(core_tests PRIVATE bqpgap doctest::doctest)
add_test(NAME core COMMAND core_tests)
