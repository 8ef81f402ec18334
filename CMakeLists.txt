# Builds in contrib/cell-free of an ns-3 tree, or on its own against an installed ns-3.
if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.16)
  project(cell-free VERSION 0.1.0 LANGUAGES CXX)
  include(utils/cmake/sources.cmake)
  include(utils/cmake/stand-alone.cmake)
  return()
endif()

get_filename_component(cell_free_folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT cell_free_folder STREQUAL "cell-free")
  message(FATAL_ERROR "ns-3 names a module after its folder: rename '${cell_free_folder}' to 'cell-free'.")
endif()

include(utils/cmake/sources.cmake)
include_directories(SYSTEM ${cell_free_eigen_headers})
add_compile_definitions(CELL_FREE_NS3_VERSION="${NS3_VER}" CELL_FREE_SOURCE_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
set_source_files_properties(${cell_free_numeric} PROPERTIES COMPILE_OPTIONS "${cell_free_numeric_options}")
set_source_files_properties(${cell_free_source} PROPERTIES COMPILE_OPTIONS "${cell_free_library_options}")

# ns-3 finds the modules to enable by reading this file, so they are spelt out here.
set(cell_free_modules
    ${libapplications} ${libcore} ${libenergy} ${libinternet} ${libmobility} ${libnetwork}
    ${libpoint-to-point} ${libpropagation} ${libtraffic-control})
set(cell_free_test_modules ${libbuildings} ${libconfig-store} ${libcsma} ${libflow-monitor})

add_library(cell-free-support STATIC EXCLUDE_FROM_ALL ${cell_free_support})
set_target_properties(cell-free-support PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(cell-free-support ${libcell-free} ${cell_free_modules} ${libbuildings})

build_lib(
  LIBNAME cell-free
  SOURCE_FILES ${cell_free_numeric} ${cell_free_source}
  HEADER_FILES ${cell_free_public}
  LIBRARIES_TO_LINK ${cell_free_modules} ${cell_free_mat_libraries}
  TEST_SOURCES ${cell_free_test}
  IGNORE_PCH
)

# The targets lost their prefix in ns-3.43.
foreach(target libcell-free cell-free)
  if(TARGET ${target})
    target_include_directories(${target} SYSTEM INTERFACE ${cell_free_eigen_headers})
  endif()
  if(TARGET ${target}-test)
    target_link_libraries(${target}-test cell-free-support ${cell_free_test_modules})
  endif()
endforeach()
