/* new and delete without a C++ library. There are no exceptions, so a full heap is a fault. */
#include <stddef.h>

#define WEAK __attribute__((weak))

WEAK void *operator new(size_t size)
{
    void *memory = __builtin_malloc(size ? size : 1);
    if (!memory)
        __builtin_trap();
    return memory;
}

WEAK void *operator new[](size_t size)
{
    return operator new(size);
}

WEAK void operator delete(void *memory) noexcept
{
    __builtin_free(memory);
}

WEAK void operator delete[](void *memory) noexcept
{
    operator delete(memory);
}

WEAK void operator delete(void *memory, size_t) noexcept
{
    operator delete(memory);
}

WEAK void operator delete[](void *memory, size_t) noexcept
{
    operator delete(memory);
}
