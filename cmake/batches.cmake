# Compiles a target's sources in the batches of scripts/batches.py, which is several times quicker.
# A build without Python compiles them one by one.
find_program(APSP2_PYTHON python3)
function(compile_in_batches target)
  if(NOT APSP2_BATCHES OR NOT APSP2_PYTHON)
    return()
  endif()
  set(scripts ${PROJECT_SOURCE_DIR}/scripts)
  get_target_property(sources ${target} SOURCES)
  execute_process(COMMAND ${scripts}/batches.py ${sources} OUTPUT_VARIABLE lines
                  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} COMMAND_ERROR_IS_FATAL ANY)
  set(number 0)
  while(lines MATCHES "^([^\n]+)\n(.*)")
    set(batch "${CMAKE_MATCH_1}")
    set(lines "${CMAKE_MATCH_2}")
    list(LENGTH batch size)
    if(size GREATER 1)
      math(EXPR number "${number} + 1")
      set_source_files_properties(${batch} PROPERTIES UNITY_GROUP batch_${number})
    endif()
  endwhile()
  set(launcher ${scripts}/compile_batch.py ${CMAKE_CXX_COMPILER_LAUNCHER})
  set_target_properties(
    ${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP CXX_COMPILER_LAUNCHER "${launcher}"
                         UNITY_BUILD_CODE_AFTER_INCLUDE "#undef APSP2_INSTANTIATE")
  # GCC takes every included file for a header, in which a private type would be a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # A batch includes by full paths. Without them in __FILE__, checkouts can share ccache's objects.
  target_compile_options(${target} PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
endfunction()
