# Install rules. No installed file names the prefix, so the tree may be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(packaging "${PROJECT_SOURCE_DIR}/packaging")
set(generated "${PROJECT_BINARY_DIR}/packaging")
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME sigchain)

# The way from one installed folder to another. Each is given from the prefix, or in full.
function(_sigchain_installed_path result from to)
    cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" NORMALIZE)
    cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" NORMALIZE)
    cmake_path(RELATIVE_PATH to BASE_DIRECTORY "${from}" OUTPUT_VARIABLE way)
    set(${result} "${way}" PARENT_SCOPE)
endfunction()

# The program, the libraries and the headers. pkg-config's users expect an archive with the shared library's name.

add_library(sigchain_archive STATIC
    $<TARGET_OBJECTS:sigchain_models> $<TARGET_OBJECTS:sigchain_sim> $<TARGET_OBJECTS:sigchain_plots>)
set_target_properties(sigchain_archive PROPERTIES OUTPUT_NAME sigchain LINKER_LANGUAGE C)
add_dependencies(sigchain_archive sigchain_plots)

install(TARGETS sigchain EXPORT Program)
install(TARGETS sigchain_models sigchain_shared EXPORT Libraries INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS sigchain_sim sigchain_plots EXPORT Simulator INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS sigchain_archive)
install(DIRECTORY models/include/ sim/include/ plots/include/ TYPE INCLUDE FILES_MATCHING PATTERN "*.h")

# The reader is a component of its own, so that the rest can be had without LLVM.

if(TARGET sigchain-reader)
    install(TARGETS sigchain-reader COMPONENT reader)
endif()

# The data, without what a user has built among the examples.

foreach(name IN LISTS sigchain_data)
    cmake_path(GET name PARENT_PATH parent)
    if(IS_DIRECTORY "${PROJECT_SOURCE_DIR}/${name}")
        install(DIRECTORY ${name} DESTINATION "${sigchain_data_folder}/${parent}" USE_SOURCE_PERMISSIONS
            PATTERN build EXCLUDE PATTERN __pycache__ EXCLUDE)
    else()
        install(FILES ${name} DESTINATION "${sigchain_data_folder}/${parent}")
    endif()
endforeach()

# The CMake package. A cross build searches no folder of the host's libraries, so its entry lies among the data.

set(exports_folder "${CMAKE_INSTALL_LIBDIR}/cmake/sigchain")
foreach(part Program Libraries Simulator)
    install(EXPORT ${part} NAMESPACE sigchain:: DESTINATION "${exports_folder}")
endforeach()
_sigchain_installed_path(exports_from_data "${sigchain_data_folder}" "${exports_folder}")
configure_file("${packaging}/sigchainConfig.cmake.in" "${generated}/sigchainConfig.cmake" @ONLY)
write_basic_package_version_file("${generated}/sigchainConfigVersion.cmake" COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES "${generated}/sigchainConfig.cmake" "${generated}/sigchainConfigVersion.cmake"
    cmake/AddTests.cmake cmake/Dependencies.cmake cmake/LinkedData.cmake DESTINATION "${sigchain_data_folder}/cmake")

# pkg-config.

set(pc_folder "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
_sigchain_installed_path(headers_from_pc "${pc_folder}" "${CMAKE_INSTALL_INCLUDEDIR}")
set(private_libraries ${sigchain_libraries_LIBRARIES} cxsparse ${OpenMP_C_LIB_NAMES} ${CMAKE_DL_LIBS} m)
list(TRANSFORM private_libraries PREPEND -l)
list(JOIN private_libraries " " private_libraries)
foreach(name sigchain sigchain-models)
    configure_file("${packaging}/${name}.pc.in" "${generated}/${name}.pc" @ONLY)
    install(FILES "${generated}/${name}.pc" DESTINATION "${pc_folder}")
endforeach()

# The manuals, whose links lead into the data, and the completion.

install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
file(MAKE_DIRECTORY "${generated}/links")
foreach(name examples bench models)
    _sigchain_installed_path(way "${CMAKE_INSTALL_DOCDIR}" "${sigchain_data_folder}/${name}")
    file(CREATE_LINK "${way}" "${generated}/links/${name}" SYMBOLIC)
    install(FILES "${generated}/links/${name}" TYPE DOC)
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT "${generated}/sigchain.1" VERBATIM
        COMMAND sh "${packaging}/manual.sh" $<TARGET_FILE:sigchain> "${generated}/sigchain.1"
        DEPENDS sigchain "${packaging}/manual.sh" "${packaging}/manual.awk" "${packaging}/manual-end.roff")
    add_custom_target(sigchain_manual ALL DEPENDS "${generated}/sigchain.1")
    install(FILES "${generated}/sigchain.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()
install(FILES "${packaging}/completion.bash" RENAME sigchain
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

if(PROJECT_IS_TOP_LEVEL)
    include("${CMAKE_CURRENT_LIST_DIR}/Debian.cmake")
endif()
