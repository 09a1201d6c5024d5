# sigchain-reader, which alone links LLVM and GMP. Without them it is left out, and a user's C gets no reference.

option(SIGCHAIN_READER "Build sigchain-reader, where clang, LLVM and GMP are found" ${PROJECT_IS_TOP_LEVEL})
if(NOT SIGCHAIN_READER)
    return()
endif()

find_program(SIGCHAIN_LLVM_CONFIG
    NAMES llvm-config llvm-config-19 llvm-config-18 llvm-config-17 llvm-config-16 llvm-config-15 llvm-config-14
    DOC "The llvm-config of the LLVM that sigchain-reader links")
pkg_check_modules(gmp QUIET IMPORTED_TARGET gmp)
if(SIGCHAIN_LLVM_CONFIG)
    foreach(part includedir bindir libfiles)
        execute_process(COMMAND "${SIGCHAIN_LLVM_CONFIG}" --link-shared --${part}
            OUTPUT_VARIABLE llvm_${part} OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    endforeach()
endif()
if(NOT gmp_FOUND OR NOT llvm_libfiles OR NOT EXISTS "${llvm_includedir}/llvm-c/Core.h" OR NOT EXISTS "${llvm_bindir}/clang")
    message(STATUS "sigchain-reader is left out: it needs clang, llvm-dev and libgmp-dev")
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(sigchain-reader ${sources})
set_target_properties(sigchain-reader PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
    INSTALL_RPATH_USE_LINK_PATH ON SIGCHAIN_CLANG "${llvm_bindir}/clang")
target_include_directories(sigchain-reader SYSTEM PRIVATE "${llvm_includedir}")
target_compile_definitions(sigchain-reader PRIVATE "READER_CLANG=\"${llvm_bindir}/clang\"")
# It keeps to what LLVM 14 has, of which later ones deprecate a part.
target_compile_options(sigchain-reader PRIVATE -Wno-deprecated-declarations)
# By its real name, only an LLVM outside the system's folders leaves a search path in the installed program.
file(REAL_PATH "${llvm_libfiles}" llvm_library)
target_link_libraries(sigchain-reader PRIVATE "${llvm_library}" PkgConfig::gmp m)
