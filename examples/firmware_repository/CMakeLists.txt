cmake_minimum_required(VERSION 3.21)
project(level_sensor LANGUAGES C)

find_package(sigchain 1 REQUIRED COMPONENTS models)

add_library(level STATIC src/level.c)
target_link_libraries(level PUBLIC sigchain::models)

enable_testing()
sigchain_add_tests(tests OPTIONS --strict)
sigchain_add_tests(tests/step.vec TARGET cortex-m3 OPTIONS --strict)
