/* A limit or a buffer's size, and the small one that the fuzzers are built with, which their short inputs can reach. */
#ifndef SGC_BASE_LIMIT_H
#define SGC_BASE_LIMIT_H

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define SGC_LIMIT(real, fuzzed) (fuzzed)
#else
#define SGC_LIMIT(real, fuzzed) (real)
#endif

#endif
