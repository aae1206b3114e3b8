find_package(doctest REQUIRED)

file(GLOB tests CONFIGURE_DEPENDS *.cpp)
add_executable(core_tests ${tests})
bqpgap_configure(core_tests)
target_link_libraries(core_tests PRIVATE bqpgap doctest::doctest)
add_test(NAME core COMMAND core_tests)
