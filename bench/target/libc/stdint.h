/* For a compiler without a C library, whose own <stdint.h> asks for this one unless the code is freestanding. */
#include <stdint-gcc.h>
