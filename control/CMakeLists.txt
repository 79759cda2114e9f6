# The install script is its parts, in an order in which each finds what it names. A released script
# is checked in whole beside them, and never changes.
set(parts head compute pairs routes planning summaries contents listings view links following
          serving_shards attaching_shards)

set(text "")
foreach(part ${parts})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS parts/${part}.sql)
  file(READ parts/${part}.sql content)
  string(APPEND text "${content}\n")
endforeach()
set(script ${CMAKE_CURRENT_BINARY_DIR}/apsp2--${PROJECT_VERSION}.sql)
file(WRITE ${script} "${text}")

file(GLOB whole CONFIGURE_DEPENDS apsp2*)
install(FILES ${script} ${whole} DESTINATION ${pg_sharedir}/extension COMPONENT extension)
