/* STM32F103xB. The host keeps an image within the 64 KiB of the x8, unless the code alone nearly fills those.
 * QEMU's netduino2 and netduinoplus2 have their memories at the same addresses.
 */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 128K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 20K
}
