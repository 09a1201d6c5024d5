/* The functions without source that are understood: LLVM's intrinsics, and parts of the C and C++ libraries. */
#ifndef SGC_READER_LIBRARY_H
#define SGC_READER_LIBRARY_H

#include "value.h"

/* `bits` is the width of the result. Any other function is refused. */
value call_library(const char *name, const value *arguments, size_t count, unsigned bits);

#endif
