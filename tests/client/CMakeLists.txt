file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(client_tests ${sources})
target_compile_options(client_tests PRIVATE -O0)
target_link_libraries(client_tests PRIVATE apsp2_input GTest::gmock GTest::gtest_main)
