/* For weighing a user's step alone. The linker's own script would keep every constructor. */
SECTIONS
{
    .text : { *(.text* .rodata* .srodata* .progmem*) }
    .data : { *(.data* .sdata*) }
    .bss : { *(.bss* .sbss* COMMON) }
    /DISCARD/ : { *(.init_array* .fini_array* .ctors* .dtors*) }
}
