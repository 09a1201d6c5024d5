/* What the fuzzers share. A fuzzer is a file fuzz_NAME.c that defines fuzz(); seeds/NAME/ may hold its first inputs. */
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include "1_base/error.h"

/* Lines of "====" cut an input into parts, so that it can hold several files or options. Missing parts are empty. */
enum { PART_COUNT = 4 };

typedef struct {
    char *text; /* followed by a NUL, and may hold others */
    size_t size;
} part;

/* Gives one input to the library. False if that refused it, which it must have explained in `error`. */
bool fuzz(const part *parts);

extern sgc_error error;

/* Makes a part a file that the library can open by this name, and returns the name. */
const char *as_file(const char *name, part content);

/* A promise of the library. Breaking it is a finding. */
#define REQUIRE(condition) ((condition) ? (void)0 : report(#condition, __FILE__, __LINE__))

_Noreturn void report(const char *finding, const char *file, int line);

#endif
