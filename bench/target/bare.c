#include "bare.h"

enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, APPLICATION_EXIT = 0x20026 };

extern const uint8_t data_image[];
extern uint8_t data_start[], data_end[], bss_end[], heap_start[];
extern void (*const constructors_start[])(void), (*const constructors_end[])(void);

/* From libc/system.c, which only a user's firmware links. */
extern size_t bare_heap_bytes __attribute__((weak));

void bare_start(void)
{
    size_t data_size = (uintptr_t)data_end - (uintptr_t)data_start, size = (uintptr_t)bss_end - (uintptr_t)data_start;
    for (size_t i = 0; i < size; i++)
        data_start[i] = i < data_size ? data_image[i] : 0;
    size_t count = ((uintptr_t)constructors_end - (uintptr_t)constructors_start) / sizeof *constructors_start;
    for (size_t i = 0; i < count; i++)
        constructors_start[i]();
    main();
}

board_memory board_variables(void)
{
    return (board_memory){data_start, (uintptr_t)heap_start - (uintptr_t)data_start,
                          &bare_heap_bytes ? bare_heap_bytes : 0};
}

uint8_t board_flash_byte(const uint8_t *address)
{
    return *address;
}

void board_print(const char *line)
{
    bare_semihost(SYS_WRITE0, (uintptr_t)line);
}

void board_stop(void)
{
    for (;;)
        bare_semihost(SYS_EXIT, APPLICATION_EXIT);
}
