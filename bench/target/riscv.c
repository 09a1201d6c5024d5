/* RV32 in machine mode. The assembler wants Zicsr named for the counters, which libgcc's multilibs do not know. */
#include "bare.h"

#define WITH_CSR(instruction) ".option push\n.option arch, +zicsr\n" instruction "\n.option pop\n"

__asm__(".pushsection .start, \"ax\"\n"
        "la sp, stack_top\n"
        "la tp, tls_start\n"
        "la t0, 1f\n" WITH_CSR("csrw mtvec, t0") "j bare_start\n"
                                                 ".balign 4\n"
                                                 "1: la sp, stack_top\n"
                                                 "j runner_fault\n"
                                                 ".popsection");

static uint32_t started;

board_traits board_start(void)
{
    return (board_traits){.stack_room = 2048};
}

static inline uint32_t retired(void)
{
    uint32_t count;
    __asm__ volatile(WITH_CSR("csrr %0, minstret") : "=r"(count));
    return count;
}

void board_clock_start(void)
{
    started = retired();
}

uint32_t board_clock_read(void)
{
    return retired() - started;
}

void *board_stack_pointer(void)
{
    void *pointer;
    __asm__ volatile("mv %0, sp" : "=r"(pointer));
    return pointer;
}

void board_spin(uint16_t rounds)
{
    uint32_t left = rounds;
    __asm__ volatile("1: addi %0, %0, -1\nbnez %0, 1b" : "+r"(left));
}

/* The three instructions of the trap must be uncompressed and on one page. */
void bare_semihost(uintptr_t operation, uintptr_t argument)
{
    __asm__ volatile("mv a0, %0\nmv a1, %1\n.balign 16\n.option push\n.option norvc\n"
                     "slli zero, zero, 31\nebreak\nsrai zero, zero, 7\n.option pop"
                     :
                     : "r"(operation), "r"(argument)
                     : "a0", "a1", "memory");
}
