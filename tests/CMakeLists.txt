# Each FOLDER/test_NAME.c is a Check suite and each FOLDER/test_NAME.py a script; ctest knows both as FOLDER.NAME.
# Those of sim/ stand in the folder of their layer, which is no part of the name.

pkg_check_modules(check REQUIRED IMPORTED_TARGET check)
find_program(SIGCHAIN_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC sigchain_plots PkgConfig::check PkgConfig::jansson)
target_compile_definitions(test_support PUBLIC
    "TEST_PROGRAM=\"$<TARGET_FILE:sigchain>\"" "TEST_SOURCE_FOLDER=\"${PROJECT_SOURCE_DIR}\"")
add_dependencies(test_support sigchain)

file(GLOB suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */test_*.c */test_*.py
    sim/*/test_*.c sim/*/test_*.py)
foreach(file IN LISTS suites)
    string(REGEX REPLACE "^([^/]*)/.*test_(.*)\\.(c|py)$" "\\1.\\2" name "${file}")
    if(file MATCHES "\\.c$")
        add_executable(${name} ${file})
        target_link_libraries(${name} PRIVATE test_support)
        add_test(NAME ${name} COMMAND ${name})
    else()
        add_test(NAME ${name} COMMAND "${SIGCHAIN_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/${file}" $<TARGET_FILE:sigchain>)
    endif()
endforeach()

foreach(target cortex-m0 cortex-m3 cortex-m4 cortex-m4f rv32 avr)
    add_test(NAME target.${target}.vectors COMMAND sigchain verify --target ${target})
    add_test(NAME target.${target}.costs
        COMMAND "${SIGCHAIN_PYTHON}" -B "${PROJECT_SOURCE_DIR}/scripts/costs.py" check $<TARGET_FILE:sigchain> ${target})
    set_tests_properties(target.${target}.vectors target.${target}.costs PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

set_tests_properties(reader.blocks reader.flows reader.proofs PROPERTIES SKIP_RETURN_CODE 77)

# Its threads race for the counters of lines, so what it counts is kept apart.
set_tests_properties(api.threads PROPERTIES ENVIRONMENT "GCOV_PREFIX=${CMAKE_CURRENT_BINARY_DIR}/uncounted")

# The longest start first, so that no core waits for one at the end.
set_tests_properties(bench.targets cli.own_reference PROPERTIES COST 3)
set_tests_properties(golden.oracle target.avr.vectors target.avr.costs PROPERTIES COST 2)
