/* Any Cortex-M. Silicon counts cycles in the DWT. QEMU has none, and its SysTick follows the instruction count. */
#include "bare.h"

typedef struct {
    uint32_t control, reload, current;
} systick_registers;

typedef struct {
    uint32_t control, cycles;
} dwt_registers;

/* Placed by sections.ld. */
extern volatile systick_registers systick;
extern volatile dwt_registers dwt;
extern volatile uint32_t cpacr, demcr;
extern uint8_t stack_top[];

#define SYSTICK_MASK UINT32_C(0xFFFFFF)

static uint8_t has_dwt;
static uint32_t started;

static void reset(void)
{
#ifdef __ARM_FP
    cpacr |= UINT32_C(0xF) << 20; /* full access to the FPU */
    __asm__ volatile("dsb\nisb" : : : "memory");
#endif
    bare_start();
}

__attribute__((section(".start"), used)) static const struct {
    void *stack;
    void (*handlers[6])(void);
} vectors = {stack_top, {reset, runner_fault, runner_fault, runner_fault, runner_fault, runner_fault}};

board_traits board_start(void)
{
#if __ARM_ARCH >= 7
    demcr |= UINT32_C(1) << 24; /* TRCENA */
    dwt.cycles = 0;
    dwt.control |= 1U; /* CYCCNTENA */
    board_spin(10);
    has_dwt = dwt.cycles != 0;
#endif
    systick.reload = SYSTICK_MASK;
    systick.current = 0;
    systick.control = 5U; /* on, from the processor's clock */
    board_spin(10);
    return (board_traits){.counts_cycles = has_dwt, .jitter = !has_dwt, .stack_room = 2048};
}

void board_clock_start(void)
{
    started = has_dwt ? dwt.cycles : systick.current;
}

uint32_t board_clock_read(void)
{
    return has_dwt ? dwt.cycles - started : (started - systick.current) & SYSTICK_MASK;
}

void *board_stack_pointer(void)
{
    void *pointer;
    __asm__ volatile("mov %0, sp" : "=r"(pointer));
    return pointer;
}

void board_spin(uint16_t rounds)
{
    uint32_t left = rounds;
    __asm__ volatile(".syntax unified\n1: subs %0, #1\nbne 1b" : "+l"(left) : : "cc");
}

void bare_semihost(uintptr_t operation, uintptr_t argument)
{
    __asm__ volatile("mov r0, %0\nmov r1, %1\nbkpt 0xAB" : : "r"(operation), "r"(argument) : "r0", "r1", "memory");
}
