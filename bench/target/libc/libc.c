/* For a compiler without a C library: what firmware most often takes from one, beside memory.c. */
#include "stdlib.h"
#include "string.h"

#include <stdint.h>

#define WEAK __attribute__((weak))

/* The stores are volatile, or the compiler would turn a loop into a call of this function. */
WEAK void *memmove(void *to, const void *from, size_t size)
{
    volatile unsigned char *target = to;
    const unsigned char *source = from;
    if ((uintptr_t)to < (uintptr_t)from)
        for (size_t i = 0; i < size; i++)
            target[i] = source[i];
    else
        while (size--)
            target[size] = source[size];
    return to;
}

WEAK int memcmp(const void *a, const void *b, size_t size)
{
    const unsigned char *left = a, *right = b;
    for (size_t i = 0; i < size; i++)
        if (left[i] != right[i])
            return left[i] - right[i];
    return 0;
}

WEAK int abs(int value)
{
    return value < 0 ? -value : value;
}

WEAK long labs(long value)
{
    return value < 0 ? -value : value;
}

WEAK long long llabs(long long value)
{
    return value < 0 ? -value : value;
}
