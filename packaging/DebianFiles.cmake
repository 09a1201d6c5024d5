# CPack runs this on the staged trees. It makes the changes that Debian's policy asks for, and other installations do not.

set(share "${CPACK_TEMPORARY_DIRECTORY}/sigchain${CPACK_PACKAGING_INSTALL_PREFIX}/share")
execute_process(COMMAND gzip -9n "${share}/man/man1/sigchain.1" COMMAND_ERROR_IS_FATAL ANY)

file(READ "${share}/doc/sigchain/LICENSE" licence)
file(WRITE "${share}/doc/sigchain/copyright" "${licence}
The program and the simulator's libraries link the GNU Scientific Library, so
they, and a program that links them, fall under the GNU General Public License,
version 3. Debian has its text in /usr/share/common-licenses/GPL-3.
The firmware models (libsigchain_models.a and its sources) link nothing.
")

set(reader "${CPACK_TEMPORARY_DIRECTORY}/reader${CPACK_PACKAGING_INSTALL_PREFIX}")
if(EXISTS "${reader}")
    file(WRITE "${reader}/share/doc/sigchain-reader/copyright" "${licence}
The program links the shared libraries of LLVM and GMP, whose packages state
their terms.
")
endif()

# The modes must not depend on the umask of the checkout or of the build.
execute_process(COMMAND chmod -R u=rwX,go=rX "${CPACK_TEMPORARY_DIRECTORY}" COMMAND_ERROR_IS_FATAL ANY)
