/* For every 32-bit board, after the script that gives its FLASH and RAM. */
ENTRY(bare_start)

SECTIONS
{
    .text : {
        KEEP(*(.start)) *(.text* .rodata* .srodata* .progmem*)
        . = ALIGN(4);
        constructors_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*))) KEEP(*(.init_array))
        constructors_end = .;
    } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .data : ALIGN(8) { data_start = .; *(.data* .sdata*) } > RAM AT > FLASH
    /* picolibc keeps errno as a thread's variable. The linker reserves no addresses for .tbss. */
    .tdata : ALIGN_WITH_INPUT { *(.tdata*) data_end = .; } > RAM AT > FLASH
    .tbss (NOLOAD) : { *(.tbss*) } > RAM
    .bss ALIGN(ADDR(.tbss) + SIZEOF(.tbss), ALIGNOF(.bss)) (NOLOAD) : { *(.bss* .sbss* COMMON) bss_end = .; } > RAM
    .heap (NOLOAD) : ALIGN(8) { heap_start = .; } > RAM
    /DISCARD/ : { *(.fini_array*) }
}

data_image = LOADADDR(.data);
tls_start = SIZEOF(.tdata) ? ADDR(.tdata) : ADDR(.tbss);
stack_top = ORIGIN(RAM) + LENGTH(RAM);
heap_limit = stack_top - 4096;
ASSERT(heap_start <= heap_limit, "the model leaves less than 4 KiB of RAM for the stack")

/* The registers that every Cortex-M has at the same place. */
dwt = 0xE0001000;
systick = 0xE000E010;
cpacr = 0xE000ED88;
demcr = 0xE000EDFC;
