# Two Debian packages, so that a server needs none of the command's libraries, and extensions for
# several versions of PostgreSQL can be installed side by side.
set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_GROUPING ONE_PER_GROUP)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The apsp2 contributors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "all-pairs graph distances in PostgreSQL")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RELEASE 1)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_EXTENSION_PACKAGE_NAME postgresql-${pg_major}-apsp2)
set(CPACK_DEBIAN_EXTENSION_PACKAGE_DEPENDS postgresql-${pg_major})
set(CPACK_DEBIAN_EXTENSION_PACKAGE_SUGGESTS apsp2-client)
set(CPACK_DEBIAN_EXTENSION_DESCRIPTION
    "The extension. It computes the distances between all vertices of a graph,
and stores them behind a view.")

set(CPACK_DEBIAN_CLIENT_PACKAGE_NAME apsp2-client)
set(CPACK_DEBIAN_CLIENT_DESCRIPTION
    "The apsp2 command. It loads edge lists, starts computations, and writes
exports and reports.")

# Only the packages carry these copies of the licence; "make install" leaves the groups' second
# components out.
set(CPACK_COMPONENTS_ALL "")
foreach(part extension client)
  string(TOUPPER ${part} PART)
  install(FILES LICENSE DESTINATION share/doc/${CPACK_DEBIAN_${PART}_PACKAGE_NAME}
          RENAME copyright COMPONENT ${part}_licence EXCLUDE_FROM_ALL)
  list(APPEND CPACK_COMPONENTS_ALL ${part} ${part}_licence)
  set(CPACK_COMPONENT_${PART}_GROUP ${part})
  set(CPACK_COMPONENT_${PART}_LICENCE_GROUP ${part})
endforeach()

include(CPack)
