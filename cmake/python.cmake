# The extension module bqpgap._core.

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cpp/bindings/*.cpp)
pybind11_add_module(_core MODULE NO_EXTRAS ${bindings})
bqpgap_configure(_core)
# The bindings are glue, and take half as long to compile this way.
target_compile_options(_core PRIVATE -O1)
# Most of a binding file's compile time goes to pybind11 itself, which one unit pays only once.
set_target_properties(_core PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(_core PRIVATE bqpgap)
install(TARGETS _core DESTINATION bqpgap)
