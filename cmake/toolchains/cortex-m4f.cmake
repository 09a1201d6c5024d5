# Arm Cortex-M4 with its FPU, where single precision shows as no symbol. Debian package: gcc-arm-none-eabi.
set(SIGCHAIN_CROSS_PREFIX "arm-none-eabi-")
set(SIGCHAIN_CROSS_FLAGS "-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16")
include("${CMAKE_CURRENT_LIST_DIR}/bare_metal.cmake")
