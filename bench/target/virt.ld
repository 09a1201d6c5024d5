/* QEMU's RISC-V board, which starts at the bottom of its RAM. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x80000000, LENGTH = 4M
    RAM (rw) : ORIGIN = 0x80400000, LENGTH = 1M
}
