find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED CONFIG)

# PostgreSQL's headers are not on this target's include path, so including one fails the build.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(apsp2_core STATIC ${sources})
target_include_directories(apsp2_core PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(apsp2_core PUBLIC Threads::Threads hwy::hwy PRIVATE Eigen3::Eigen)
# The kernels keep vectors in arrays, which the scalable instruction sets do not allow.
target_compile_definitions(
  apsp2_core PUBLIC "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
set_target_properties(apsp2_core PROPERTIES CXX_VISIBILITY_PRESET hidden)

if(APSP2_FUZZ)
  set(unit ${PROJECT_SOURCE_DIR}/tests/unit)
  add_executable(
    result_fuzz ${PROJECT_SOURCE_DIR}/tests/fuzz/result_fuzz.cpp ${unit}/support/damage.cpp
                ${unit}/support/families.cpp ${unit}/support/result.cpp)
  target_include_directories(result_fuzz PRIVATE ${unit})
  target_link_libraries(result_fuzz PRIVATE apsp2_core)
  target_link_options(result_fuzz PRIVATE -fsanitize=fuzzer)
endif()
