/* STM32F401xC. QEMU's netduinoplus2 has larger memories at the same addresses. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64K
}
