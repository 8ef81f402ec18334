# find_package(cell-free) gives the target cell-free::cell-free, which brings ns-3 and Eigen along.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 NO_MODULE)
find_dependency(ns3)
include(${CMAKE_CURRENT_LIST_DIR}/cell-free-targets.cmake)
