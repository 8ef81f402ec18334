# What both CMake builds share: the lists of sources.txt as cell_free_KIND, Eigen and the flags.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/sources.txt)
file(STRINGS ${CMAKE_CURRENT_SOURCE_DIR}/sources.txt cell_free_lines REGEX "^[^#]")
foreach(line ${cell_free_lines})
  if(line MATCHES "^\\[(.+)\\]$")
    set(kind ${CMAKE_MATCH_1})
  elseif(line MATCHES "[*]")
    file(GLOB_RECURSE matches RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${line})
    list(APPEND cell_free_${kind} ${matches})
  else()
    list(APPEND cell_free_${kind} ${line})
  endif()
endforeach()
list(REMOVE_ITEM cell_free_source ${cell_free_numeric})
set(cell_free_lte_source examples/programs/bench/cell-free-bench-lte.cc)

# Sets sources, and support to what the program links beside the library.
function(cell_free_describe_program name)
  set(sources examples/${name}.cc)
  set(support "")
  if(EXISTS ${cell_free_root}/examples/programs/${name}.cc)
    set(sources examples/programs/${name}.cc)
    set(support cell-free-support)
  endif()
  if(name STREQUAL "cell-free-bench")
    list(APPEND sources ${cell_free_bench})
  endif()
  set(sources ${sources} PARENT_SCOPE)
  set(support ${support} PARENT_SCOPE)
endfunction()
set(cell_free_root ${CMAKE_CURRENT_SOURCE_DIR})

find_package(Eigen3 NO_MODULE QUIET)
if(NOT TARGET Eigen3::Eigen OR Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "cell-free needs Eigen 3.4 or later. Install it (libeigen3-dev on Debian, "
                      "eigen3-devel on Fedora, eigen in Homebrew), or set Eigen3_DIR.")
endif()
get_target_property(cell_free_eigen_headers Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)

# Hidden inline functions keep a script's copies of Eigen, perhaps built at -O0 or with other -march
# flags, from replacing the library's.
set(cell_free_library_options -fvisibility-inlines-hidden)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux") # Or no function of a shared library is inlined into another
  list(APPEND cell_free_library_options -fno-semantic-interposition)
endif()
# Eigen crawls without optimisation, so radio/ and optimize/ have it in every build.
set(cell_free_numeric_options ${cell_free_library_options} -O3 -fno-math-errno -DEIGEN_NO_DEBUG)

# libmatio is optional. zlib, which it needs too, checks a file before libmatio trusts it.
option(CELL_FREE_MATIO "Read MAT-files if libmatio is found" ON)
set(cell_free_mat_libraries "")
if(CELL_FREE_MATIO)
  find_path(CELL_FREE_MATIO_HEADERS matio.h)
  find_library(CELL_FREE_MATIO_LIBRARY libmatio${CMAKE_SHARED_LIBRARY_SUFFIX}) # Loaded on demand
  find_package(ZLIB QUIET)
endif()
if(CELL_FREE_MATIO AND CELL_FREE_MATIO_HEADERS AND CELL_FREE_MATIO_LIBRARY AND ZLIB_FOUND)
  set(cell_free_mat_libraries ${CMAKE_DL_LIBS} ${ZLIB_LIBRARIES})
  set_source_files_properties(
    helper/files/gains/cell-free-mat-check.cc helper/files/gains/cell-free-mat-file.cc
    helper/files/gains/cell-free-mat-library.cc
    PROPERTIES COMPILE_DEFINITIONS CELL_FREE_MATIO_FILE="${CELL_FREE_MATIO_LIBRARY}" SKIP_PRECOMPILE_HEADERS ON)
  include_directories(SYSTEM ${CELL_FREE_MATIO_HEADERS} ${ZLIB_INCLUDE_DIRS})
else()
  message(STATUS "cell-free builds without libmatio, and so reads no MAT-files")
endif()
