foreach(directory includedir-server pkglibdir sharedir)
  execute_process(COMMAND ${PG_CONFIG} --${directory} OUTPUT_VARIABLE pg_${directory}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(apsp2 MODULE ${sources})
set_target_properties(apsp2 PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
target_include_directories(apsp2 SYSTEM PRIVATE ${pg_includedir-server})
# A server that was built against an old glibc, as conda-forge's is, asks for a header that has gone.
include(CheckIncludeFileCXX)
check_include_file_cxx(xlocale.h APSP2_HAS_XLOCALE)
if(NOT APSP2_HAS_XLOCALE)
  file(CONFIGURE OUTPUT stand_ins/xlocale.h CONTENT "#include <locale.h>\n")
  target_include_directories(apsp2 SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/stand_ins)
endif()
# PostgreSQL's headers assume the last two, and its macros call for the first.
target_compile_options(apsp2 PRIVATE -Wno-missing-field-initializers -fno-strict-aliasing -fwrapv)
# GCC 12 raises this falsely inside std::string whenever a literal is put in front of a string.
target_compile_options(apsp2 PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> $<$<CONFIG:Release>:-O2>)
target_link_libraries(apsp2 PRIVATE apsp2_core apsp2_names)
# A release needs nothing of Highway's library, which is slow to load. Nor need the loader look
# through the server's libraries for what this one defines.
target_link_options(apsp2 PRIVATE LINKER:--as-needed,-Bsymbolic-functions)
compile_in_batches(apsp2)

install(TARGETS apsp2 LIBRARY DESTINATION ${pg_pkglibdir} COMPONENT extension)
add_subdirectory(${PROJECT_SOURCE_DIR}/control ${PROJECT_BINARY_DIR}/control)
