find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED CONFIG)

# Each layer links only the one below it. PostgreSQL's headers are on the include path of none.
set(below Threads::Threads hwy::hwy)
foreach(layer base kernels graph format search layouts changes methods analysis routing)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_library(apsp2_${layer} STATIC ${sources})
  target_link_libraries(apsp2_${layer} PUBLIC ${below} PRIVATE Eigen3::Eigen)
  set_target_properties(apsp2_${layer} PROPERTIES CXX_VISIBILITY_PRESET hidden
                                                  OPTIMIZE_DEPENDENCIES ON)
  compile_in_batches(apsp2_${layer})
  # The fuzzer is guided by the readers alone. The tests share this build, so it stays light.
  if(APSP2_FUZZ AND NOT layer MATCHES "base|kernels|graph|methods")
    target_compile_options(apsp2_${layer} PRIVATE -fsanitize-coverage=inline-8bit-counters,pc-table)
  endif()
  set(below apsp2_${layer})
endforeach()
add_library(apsp2_core ALIAS ${below})
target_include_directories(apsp2_base PUBLIC ${PROJECT_SOURCE_DIR}/src)
# The kernels keep vectors in arrays, which the scalable instruction sets do not allow. SSSE3 is
# never chosen.
target_compile_definitions(
  apsp2_base
  PUBLIC "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)")

if(APSP2_FUZZ)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/fuzz fuzz)
endif()
