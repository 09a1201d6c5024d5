/* For a compiler without a C library. */
#ifndef SGC_LIBC_STDLIB_H
#define SGC_LIBC_STDLIB_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

int abs(int value);
long labs(long value);
long long llabs(long long value);

#ifdef __cplusplus
}
#endif

#endif
