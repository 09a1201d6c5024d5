# What firmware compiles. This folder builds on its own and links nothing.
cmake_minimum_required(VERSION 3.21)
project(sigchain_models LANGUAGES C)

file(GLOB sources CONFIGURE_DEPENDS blocks/*.c devices/*.c canopen/*.c)
add_library(sigchain_models STATIC ${sources})
add_library(sigchain::models ALIAS sigchain_models)
set_target_properties(sigchain_models PROPERTIES EXPORT_NAME models C_STANDARD 99 C_EXTENSIONS OFF)
target_include_directories(sigchain_models PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(sigchain_models PRIVATE -ffreestanding -ffunction-sections -fdata-sections
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion)
    # A vector load of the history would wait for the store of the newest input, and take 1.6 times as long.
    set_source_files_properties(blocks/fir.c PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
endif()

if(SIGCHAIN_CHECK_SYMBOLS)
    add_custom_command(TARGET sigchain_models POST_BUILD VERBATIM COMMAND "${CMAKE_COMMAND}" "-DNM=${CMAKE_NM}"
        "-DLIBRARY=$<TARGET_FILE:sigchain_models>" -P "${CMAKE_CURRENT_SOURCE_DIR}/check_symbols.cmake")
endif()
