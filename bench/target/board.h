/* What the runner needs of a processor. cortex_m.c, riscv.c and avr.c each supply it. */
#ifndef BENCH_BOARD_H
#define BENCH_BOARD_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t counts_cycles; /* otherwise the clock keeps pace with instructions, at a rate that board_spin shows */
    uint8_t jitter;        /* two readings of the same work differ by no more */
    size_t stack_room;     /* bytes below the runner's own frames */
} board_traits;

board_traits board_start(void);

/* These four use no stack beyond their call. */
void board_clock_start(void);
uint32_t board_clock_read(void);
void *board_stack_pointer(void);
void board_spin(uint16_t rounds); /* two instructions a round */

/* The static variables, and behind them what the heap has taken so far. */
typedef struct {
    uint8_t *start;
    size_t static_bytes, heap_bytes;
} board_memory;

board_memory board_variables(void);

uint8_t board_flash_byte(const uint8_t *address);
void board_print(const char *line);
void board_stop(void);

/* The board calls these: the first after its start-up, the second when the processor faults. */
int main(void);
void runner_fault(void);

#endif
