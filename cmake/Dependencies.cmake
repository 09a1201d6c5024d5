# The libraries of the simulator. The installed CMake package reads this file too, and can do without them.
# Sets sigchain_dependencies, and sigchain_missing to a sentence if one is not there.

# The library needs the OpenMP runtime of the C compiler, also in a project that is all C++.
enable_language(C)
set(sigchain_missing "")

find_package(OpenMP QUIET COMPONENTS C)
if(NOT OpenMP_C_FOUND)
    list(APPEND sigchain_missing "the C compiler's OpenMP")
endif()

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
    pkg_check_modules(sigchain_libraries QUIET IMPORTED_TARGET gsl sndfile)
    if(NOT sigchain_libraries_FOUND)
        list(APPEND sigchain_missing "GSL and libsndfile (libgsl-dev, libsndfile1-dev)")
    endif()
else()
    list(APPEND sigchain_missing "pkg-config (pkgconf)")
endif()

# CXSparse has no pkg-config file before SuiteSparse 7.
find_path(SIGCHAIN_CXSPARSE_INCLUDE_DIR suitesparse/cs.h)
find_library(SIGCHAIN_CXSPARSE_LIBRARY cxsparse)
if(NOT SIGCHAIN_CXSPARSE_INCLUDE_DIR OR NOT SIGCHAIN_CXSPARSE_LIBRARY)
    list(APPEND sigchain_missing "CXSparse (libsuitesparse-dev)")
elseif(NOT TARGET sigchain_cxsparse)
    add_library(sigchain_cxsparse UNKNOWN IMPORTED)
    set_target_properties(sigchain_cxsparse PROPERTIES
        IMPORTED_LOCATION "${SIGCHAIN_CXSPARSE_LIBRARY}" INTERFACE_INCLUDE_DIRECTORIES "${SIGCHAIN_CXSPARSE_INCLUDE_DIR}")
endif()

if(sigchain_missing)
    list(JOIN sigchain_missing ", and " sigchain_missing)
    set(sigchain_missing "The simulator needs ${sigchain_missing}.")
endif()
set(sigchain_dependencies PkgConfig::sigchain_libraries sigchain_cxsparse OpenMP::OpenMP_C)
