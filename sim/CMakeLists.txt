# Deeper folders hold sources that are shipped, and compiled when they are needed.
file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c)
add_library(sigchain_sim STATIC ${sources})
add_library(sigchain::sim ALIAS sigchain_sim)
set_target_properties(sigchain_sim PROPERTIES EXPORT_NAME sim)
target_include_directories(sigchain_sim PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" PRIVATE .)
target_link_libraries(sigchain_sim PUBLIC sigchain_models m PRIVATE ${sigchain_dependencies} ${CMAKE_DL_LIBS})

# matio is not linked, but loaded by its soname when a MATLAB file is met.
find_path(SIGCHAIN_MATIO_INCLUDE_DIR matio.h)
find_path(SIGCHAIN_ZLIB_INCLUDE_DIR zlib.h)
find_library(SIGCHAIN_MATIO_LIBRARY matio)
if(NOT SIGCHAIN_MATIO_INCLUDE_DIR OR NOT SIGCHAIN_ZLIB_INCLUDE_DIR OR NOT SIGCHAIN_MATIO_LIBRARY)
    message(FATAL_ERROR "The simulator needs matio and zlib (libmatio-dev, zlib1g-dev).")
endif()
file(REAL_PATH "${SIGCHAIN_MATIO_LIBRARY}" matio_file)
string(REGEX MATCH "libmatio\\.so(\\.[0-9]+)?" matio_soname "${matio_file}")
target_include_directories(sigchain_sim SYSTEM PRIVATE "${SIGCHAIN_MATIO_INCLUDE_DIR}" "${SIGCHAIN_ZLIB_INCLUDE_DIR}")
set_source_files_properties(2_files/recordings/mat_child.c
    PROPERTIES COMPILE_DEFINITIONS "SGC_MATIO_LIBRARY=\"${matio_soname}\"")

include(4_models/catalogue/Catalogue.cmake)
_sigchain_write_model_names("${CMAKE_CURRENT_BINARY_DIR}/generated")
target_include_directories(sigchain_sim PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
# It is a private header like the others, so the folders after this one see it too.
set_property(DIRECTORY "${PROJECT_SOURCE_DIR}" APPEND PROPERTY INCLUDE_DIRECTORIES "${CMAKE_CURRENT_BINARY_DIR}/generated")

# What may be installed holds no path of this build.
set(linked_data "${PROJECT_BINARY_DIR}/${sigchain_data_folder}")
if(SIGCHAIN_INSTALL)
    set(linked_data "")
endif()
include("${PROJECT_SOURCE_DIR}/cmake/LinkedData.cmake")
_sigchain_write_linked_data("${CMAKE_CURRENT_BINARY_DIR}/linked_data.c" "${linked_data}")
target_sources(sigchain_sim PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/linked_data.c")

# The lanes are loops for the compiler to unroll and vectorise, which gcc does in full only at this level.
file(GLOB lane_sources 4_models/lanes/*.c 3_math/network/matrices.c 3_math/network/steady.c)
set_source_files_properties(${lane_sources} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3>)
