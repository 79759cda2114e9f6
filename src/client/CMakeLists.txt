find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED)
find_package(EXPAT REQUIRED)
find_package(LibArchive REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)

# GCC 12 raises this falsely inside std::string whenever a literal is put in front of a string.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)
endif()

# Apart from the command, so that the tests and the fuzzer need no database.
file(GLOB_RECURSE input_sources CONFIGURE_DEPENDS input/*.cpp text/*.cpp)
add_library(apsp2_input STATIC ${input_sources})
target_include_directories(apsp2_input PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(apsp2_input PUBLIC apsp2_names ZLIB::ZLIB Iconv::Iconv EXPAT::EXPAT
                                         LibArchive::LibArchive PkgConfig::ZSTD
                      PRIVATE nlohmann_json::nlohmann_json)
compile_in_batches(apsp2_input)

if(APSP2_FUZZ)
  target_compile_options(apsp2_input PRIVATE -fsanitize=fuzzer-no-link)
  add_executable(edge_list_fuzz ${PROJECT_SOURCE_DIR}/tests/fuzz/edge_list_fuzz.cpp)
  target_include_directories(edge_list_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/tests/client)
  target_link_libraries(edge_list_fuzz PRIVATE apsp2_input)
  target_compile_options(edge_list_fuzz PRIVATE -fsanitize=fuzzer-no-link)
  target_link_options(edge_list_fuzz PRIVATE -fsanitize=fuzzer)
endif()
if(NOT APSP2_CLIENT)
  return()
endif()

find_package(CLI11 REQUIRED)
pkg_check_modules(PQXX REQUIRED IMPORTED_TARGET libpqxx libpq)

file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp report/*.cpp server/*.cpp)

# The report's style and script are compiled in, with the hash by which the page allows the script.
file(READ report/style.css REPORT_STYLE)
set(script_parts graph view choice marks controls)
list(TRANSFORM script_parts REPLACE ".+" "report/script/\\0.js")
set(REPORT_SCRIPT "")
foreach(part IN LISTS script_parts)
  file(READ ${part} text)
  string(APPEND REPORT_SCRIPT "${text}")
endforeach()
string(SHA256 REPORT_SCRIPT_HASH "${REPORT_SCRIPT}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/style.css ${script_parts})
configure_file(report/assets.cpp.in assets.cpp @ONLY)

add_executable(apsp2_client ${sources} ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
set_target_properties(apsp2_client PROPERTIES OUTPUT_NAME apsp2)
target_compile_definitions(apsp2_client PRIVATE APSP2_VERSION="${PROJECT_VERSION}")
target_link_libraries(apsp2_client PRIVATE apsp2_input CLI11::CLI11 PkgConfig::PQXX Threads::Threads)
# Optimizing CLI11 would take longer than the rest of the build.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
compile_in_batches(apsp2_client)
install(TARGETS apsp2_client RUNTIME DESTINATION bin COMPONENT client)
