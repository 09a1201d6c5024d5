/* The ATmega1284P in simavr. Timer 1 counts cycles, and the slower timer 3 tells how often it wrapped. */
#include "board.h"

#include <avr/io.h>

board_traits board_start(void)
{
    UCSR0B = 1U << TXEN0;
    TCCR1B = 1U << CS10;
    TCCR3B = 1U << CS32; /* a 256th of the clock */
    return (board_traits){.counts_cycles = 1, .stack_room = 384};
}

void board_clock_start(void)
{
    TCNT3 = 0;
    TCNT1 = 0;
}

uint32_t board_clock_read(void)
{
    uint16_t fine = TCNT1, coarse = TCNT3;
    uint8_t wraps = (uint8_t)((uint16_t)(coarse + 128U - (fine >> 8)) >> 8);
    return (uint32_t)wraps << 16 | fine;
}

void *board_stack_pointer(void)
{
    void *pointer;
    __asm__ volatile("in %A0, __SP_L__\nin %B0, __SP_H__" : "=r"(pointer));
    return pointer;
}

void board_spin(uint16_t rounds)
{
    __asm__ volatile("1: sbiw %0, 1\nbrne 1b" : "+w"(rounds));
}

board_memory board_variables(void)
{
    /* The linker's names, and the top of avr-libc's heap, which is linked only with malloc and NULL until that runs. */
    extern uint8_t data_start[] __asm__("__data_start"), heap_start[] __asm__("__heap_start");
    extern uint8_t *heap_end __asm__("__brkval") __attribute__((weak));
    return (board_memory){data_start, (uintptr_t)heap_start - (uintptr_t)data_start,
                          &heap_end && heap_end ? (uintptr_t)heap_end - (uintptr_t)heap_start : 0};
}

uint8_t board_flash_byte(const uint8_t *address)
{
    uint8_t byte;
    __asm__("lpm %0, Z" : "=r"(byte) : "z"(address));
    return byte;
}

/* simavr takes a byte at once, and would put the host to sleep for each poll of the status. */
void board_print(const char *line)
{
    while (*line)
        UDR0 = (uint8_t)*line++;
}

/* simavr ends when the processor sleeps with interrupts off. */
void board_stop(void)
{
    for (;;)
        __asm__ volatile("cli\nsleep");
}
