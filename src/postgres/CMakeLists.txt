find_program(PG_CONFIG pg_config REQUIRED)
foreach(directory includedir-server pkglibdir sharedir)
  execute_process(COMMAND ${PG_CONFIG} --${directory} OUTPUT_VARIABLE pg_${directory}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(apsp2 MODULE ${sources})
set_target_properties(apsp2 PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
target_include_directories(apsp2 SYSTEM PRIVATE ${pg_includedir-server})
# PostgreSQL's headers assume the last two, and its macros call for the first.
target_compile_options(apsp2 PRIVATE -Wno-missing-field-initializers -fno-strict-aliasing -fwrapv)
# GCC 12 raises this falsely inside std::string whenever a literal is put in front of a string.
target_compile_options(apsp2 PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> $<$<CONFIG:Release>:-O2>)
target_link_libraries(apsp2 PRIVATE apsp2_core)

file(GLOB control CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/control/apsp2*)
install(TARGETS apsp2 LIBRARY DESTINATION ${pg_pkglibdir} COMPONENT extension)
install(FILES ${control} DESTINATION ${pg_sharedir}/extension COMPONENT extension)
