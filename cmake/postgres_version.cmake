# Finds pg_config, and sets pg_major. PostgreSQL 19 replaces get_relation_info_hook, on which the
# scan rests.
set(pg_oldest 15)
set(pg_newest 18)

find_program(PG_CONFIG pg_config REQUIRED)
execute_process(COMMAND ${PG_CONFIG} --version OUTPUT_VARIABLE pg_version
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "[0-9]+" pg_major "${pg_version}")
if(NOT (pg_major GREATER_EQUAL pg_oldest AND pg_major LESS_EQUAL pg_newest))
  message(FATAL_ERROR "apsp2 needs PostgreSQL ${pg_oldest} to ${pg_newest}, but ${PG_CONFIG} "
                      "reports \"${pg_version}\". Name another installation, as in "
                      "make PG_CONFIG=/usr/lib/postgresql/${pg_newest}/bin/pg_config")
endif()
