foreach(name ${cell_free_program})
  set(optional_modules)
  if(name STREQUAL "cell-free-bench" AND "lte" IN_LIST ns3-all-enabled-modules)
    set(optional_modules ${liblte})
    set_source_files_properties(../${cell_free_lte_source} PROPERTIES COMPILE_DEFINITIONS CELL_FREE_HAS_LTE)
  endif()
  cell_free_describe_program(${name})
  list(TRANSFORM sources PREPEND "../")
  build_lib_example(
    NAME ${name}
    SOURCE_FILES ${sources}
    LIBRARIES_TO_LINK ${libcell-free} ${cell_free_modules} ${libbuildings} ${optional_modules}
    IGNORE_PCH
  )
  if(support AND TARGET ${name})
    target_link_libraries(${name} ${support})
  endif()
endforeach()
