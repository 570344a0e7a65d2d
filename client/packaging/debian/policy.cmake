# Run by CPack on the staged files: what Debian's policy asks beyond an ordinary installation.
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/vtft/changelog "\
vtft (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Release ${CPACK_PACKAGE_VERSION}.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
file(CHMOD ${share}/doc/vtft/changelog PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)

file(GLOB manuals ${share}/man/man*/*)
execute_process(COMMAND gzip -9 --no-name ${share}/doc/vtft/changelog ${manuals}
  COMMAND_ERROR_IS_FATAL ANY)
