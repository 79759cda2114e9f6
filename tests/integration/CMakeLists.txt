find_package(PkgConfig REQUIRED)
pkg_check_modules(PQXX REQUIRED IMPORTED_TARGET libpqxx libpq)

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
list(FILTER sources INCLUDE REGEX "/(support/.*|(${APSP2_INTEGRATION_FILES})_test)\\.cpp$")
if(NOT APSP2_CLIENT)
  list(FILTER sources EXCLUDE REGEX "/client_[^/]*$")
endif()

# The unit tests' generators and plain search. Not part of the program below, since they need
# optimizing.
set(unit ${PROJECT_SOURCE_DIR}/tests/unit)
add_library(stand_ins STATIC ${unit}/support/families.cpp ${unit}/support/plain_search.cpp
                             ${unit}/support/stand_ins.cpp)
target_include_directories(stand_ins PUBLIC ${unit})
target_link_libraries(stand_ins PUBLIC apsp2_core)

add_executable(integration_tests ${sources})
target_include_directories(integration_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(integration_tests PRIVATE APSP2_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# These tests wait on servers, so optimizing them would only slow the build.
target_compile_options(integration_tests PRIVATE -O0)
target_link_libraries(integration_tests PRIVATE stand_ins PkgConfig::PQXX GTest::gmock
                                                GTest::gtest_main)
if(APSP2_SANITIZE)
  target_compile_definitions(integration_tests PRIVATE APSP2_SANITIZED)
  # The sanitizers watch the server, and this program only talks to it.
  target_compile_options(integration_tests PRIVATE -fno-sanitize=all)
endif()
compile_in_batches(stand_ins)
compile_in_batches(integration_tests)
