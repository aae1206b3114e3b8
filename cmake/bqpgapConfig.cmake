include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(LAPACK)
# Needed only if the library was built with it.
find_package(highs CONFIG QUIET)
include(${CMAKE_CURRENT_LIST_DIR}/bqpgapTargets.cmake)
