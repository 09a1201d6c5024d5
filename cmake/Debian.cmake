# The Debian packages, which scripts/package builds.

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_CONTACT "The sigchain maintainers" CACHE STRING "The Maintainer field of the Debian package")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${packaging}/DebianFiles.cmake")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
# Left to itself, CPack would take a single component for none.
set(CPACK_COMPONENTS_ALL sigchain)

# sigchain

set(CPACK_DEBIAN_SIGCHAIN_PACKAGE_NAME sigchain)
set(CPACK_DEBIAN_SIGCHAIN_DESCRIPTION
"Runs the fixed-point filters and controllers of an analog I/O module's firmware
unchanged, checks them bit for bit against vectors on the host and in
emulators, and draws them for a design review.

This package holds the command, the C libraries with their headers, and the
vectors and examples.")
set(CPACK_DEBIAN_SIGCHAIN_PACKAGE_RECOMMENDS sigchain-reader)
set(CPACK_DEBIAN_SIGCHAIN_PACKAGE_CONTROL_EXTRA "${packaging}/triggers")
string(JOIN ", " CPACK_DEBIAN_SIGCHAIN_PACKAGE_DEPENDS
    # Figures. Every flavour of gnuplot provides this one.
    gnuplot-nox fonts-dejavu-core
    # A user's C file.
    gcc libc6-dev
    # MATLAB's files. The library is loaded at run time, so dpkg-shlibdeps does not see it.
    libmatio-dev zlib1g-dev
    # Linking the static libraries.
    pkgconf libgsl-dev libsndfile1-dev libsuitesparse-dev)
string(JOIN ", " CPACK_DEBIAN_SIGCHAIN_PACKAGE_SUGGESTS
    bash-completion cmake
    # --target
    gcc-arm-none-eabi qemu-system-arm gcc-riscv64-unknown-elf qemu-system-misc gcc-avr avr-libc simavr
    # A user's C++, and the libraries of a user's code on a target.
    g++ libnewlib-arm-none-eabi libstdc++-arm-none-eabi-dev libstdc++-arm-none-eabi-newlib
    picolibc-riscv64-unknown-elf)

# sigchain-reader, which runs the clang of the LLVM that it links, and no other.

if(TARGET sigchain-reader)
    list(APPEND CPACK_COMPONENTS_ALL reader)
    get_target_property(clang sigchain-reader SIGCHAIN_CLANG)
    file(REAL_PATH "${clang}" clang)
    execute_process(COMMAND dpkg-query --search "${clang}" OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" clang_package "${owner}")
    string(JOIN ", " CPACK_DEBIAN_READER_PACKAGE_DEPENDS "sigchain (= ${PROJECT_VERSION})" ${clang_package})
    set(CPACK_DEBIAN_READER_PACKAGE_NAME sigchain-reader)
    set(CPACK_DEBIAN_READER_DESCRIPTION
"This package holds the program with which sigchain reads a filter or controller
from its C or C++ source, for its reference, its linear model and its proof.")
endif()

# Out of the build folder's top, this file makes no target package_source, which would pack the build folder too.
set(CPACK_SOURCE_OUTPUT_CONFIG_FILE "${generated}/CPackSourceConfig.cmake")

include(CPack)
