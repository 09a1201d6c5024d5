/* Runs the IR. */
#ifndef SGC_READER_MACHINE_H
#define SGC_READER_MACHINE_H

#include "value.h"

/* `callee` points to a function. */
value call_function(value callee, const value *arguments, size_t count, unsigned result_bits);

#endif
