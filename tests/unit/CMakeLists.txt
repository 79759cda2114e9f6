find_package(ZLIB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(unit_tests ${sources})
target_include_directories(unit_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(unit_tests PRIVATE APSP2_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The checks go over every pair, but higher levels cost more to compile than they save.
target_compile_options(unit_tests PRIVATE -O1)
target_link_libraries(unit_tests PRIVATE apsp2_core GTest::gtest_main ZLIB::ZLIB)
if(NOT APSP2_SANITIZE)
  set_source_files_properties(support/memory_meter.cpp PROPERTIES COMPILE_DEFINITIONS APSP2_METER_MEMORY)
  target_link_options(unit_tests PRIVATE LINKER:--wrap=mmap,--wrap=munmap)
endif()
compile_in_batches(unit_tests)
