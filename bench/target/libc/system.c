/* What the C library and compiled C++ ask of a system. A user's own definitions go first. */
#include <stddef.h>
#include <stdint.h>

#define WEAK __attribute__((weak))

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* Firmware never ends, so no destructor is noted. */
WEAK const char __dso_handle = 0;

WEAK int __cxa_atexit(void)
{
    return 0;
}

WEAK int __aeabi_atexit(void)
{
    return 0;
}

WEAK void __cxa_pure_virtual(void)
{
    __builtin_trap();
}

/* avr-libc has its own heap, and its trap is a call of abort. */
#ifndef __AVR__
extern uint8_t heap_start[], heap_limit[];
size_t bare_heap_bytes;

WEAK void *_sbrk(ptrdiff_t more)
{
    if (more > (intptr_t)heap_limit - (intptr_t)heap_start - (intptr_t)bare_heap_bytes)
        return (void *)-1; /* NOLINT(performance-no-int-to-ptr) */
    uint8_t *start = heap_start + bare_heap_bytes;
    bare_heap_bytes += (size_t)more;
    return start;
}

/* picolibc's name for it. */
WEAK void *sbrk(ptrdiff_t more)
{
    return _sbrk(more);
}

WEAK void abort(void)
{
    __builtin_trap();
}

WEAK void _exit(int status)
{
    (void)status;
    __builtin_trap();
}

WEAK void __assert_func(void)
{
    __builtin_trap();
}
#endif

/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
