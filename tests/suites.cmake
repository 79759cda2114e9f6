# Registers every test with CTest as SUITE.NAME. Each runs in a process of its own, so a crash
# fails one test.
include(GoogleTest)
enable_testing()

function(add_suite name)
  if(TARGET ${name}_tests)
    gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. NO_PRETTY_TYPES NO_PRETTY_VALUES
                         DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 120 ${ARGN})
  endif()
endfunction()

add_suite(unit)
add_suite(client)
foreach(name batches check_layers postgres_version)
  add_test(NAME scripts.${name} COMMAND ${PROJECT_SOURCE_DIR}/tests/scripts/${name}_test.py)
endforeach()

# Roles, locks and crashes reach across databases, so these take turns at the server. The cost
# starts them first, while the other suites fill the other cores.
add_suite(integration PROPERTIES RESOURCE_LOCK server COST 1000 LABELS server)

# On a server of its own, so that it need not wait for a turn.
if(APSP2_EXTENSION)
  set(scripts ${PROJECT_SOURCE_DIR}/scripts)
  add_test(NAME regress COMMAND ${scripts}/with-server ${PROJECT_BINARY_DIR} ${scripts}/regress
                                ${PROJECT_BINARY_DIR}/regress)
  set_tests_properties(regress PROPERTIES COST 500)
endif()
