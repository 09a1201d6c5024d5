/* The IR's floating-point operations, on numbers and on signals. */
#ifndef SGC_READER_REALS_H
#define SGC_READER_REALS_H

#include "integers.h"

/* Each is an `operation` whose context is an `arithmetic`. */
value real_operation(const void *context, const value *operands);
value real_negation(const void *context, const value *operands);
value real_comparison(const void *context, const value *operands);
value real_conversion(const void *context, const value *operands);

#endif
