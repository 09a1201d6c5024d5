/* What the suites share. Each test runs in its own process and in an empty folder of its own. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "1_base/error.h"

#include <check.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

int run_suite(const char *name, const TTest *const *tests, size_t count);

/* Ends a test file: SUITE(first_test, second_test, ...) */
#define SUITE(...)                                                                                                     \
    int main(void)                                                                                                     \
    {                                                                                                                  \
        const TTest *const tests[] = {__VA_ARGS__};                                                                    \
        return run_suite(__FILE__, tests, sizeof tests / sizeof(const TTest *));                                       \
    }

/* For every call that takes an error. */
extern sgc_error error;

#define ASSERT_OK(call) ck_assert_msg((call), "%s: %s", #call, error.message)
#define ASSERT_CONTAINS(text, part) assert_contains((text), (part), __FILE__, __LINE__)
#define ASSERT_REFUSED(call, part)                                                                                     \
    do {                                                                                                               \
        ck_assert_msg(!(call), "%s was accepted", #call);                                                              \
        ASSERT_CONTAINS(error.message, part);                                                                          \
    } while (0)
#define ASSERT_NEAR(have, want, tolerance) assert_near((have), (want), (tolerance), #have, __FILE__, __LINE__)

/* A block's configure refuses these settings by naming the field, and leaves the configuration alone. */
#define ASSERT_NAMED(name, field, ...)                                                                                 \
    do {                                                                                                               \
        sgc_##name##_config config, before;                                                                            \
        memset(&config, 0x5A, sizeof config);                                                                          \
        memset(&before, 0x5A, sizeof before);                                                                          \
        ASSERT_CONTAINS(sgc_##name##_configure(&config, &(sgc_##name##_settings){__VA_ARGS__}), field);                \
        ck_assert_mem_eq(&config, &before, sizeof config);                                                             \
    } while (0)

/* Check records each assertion that it passes, which is slow. This one is for inner loops. */
#define ASSERT_QUIETLY(condition, ...)                                                                                 \
    do {                                                                                                               \
        if (!(condition))                                                                                              \
            ck_abort_msg(__VA_ARGS__);                                                                                 \
    } while (0)

void assert_contains(const char *text, const char *part, const char *file, int line);
void assert_near(double have, double want, double tolerance, const char *what, const char *file, int line);

/* Seeded: each test sees the same sequence on every run. Both ends are included. */
int32_t random_between(int32_t min, int32_t max);

/* The same, with the ends of the range and values near zero favoured. */
int32_t random_hostile(int32_t min, int32_t max);

void write_text(const char *path, const char *text);
void write_bytes(const char *path, const void *bytes, size_t size);

/* Returns its argument, which need not be freed and does not count as a leak. */
void *keep_until_the_end(void *memory);

/* What this and the functions below return is kept so. */
char *read_text(const char *path);

/* Entries of the test's folder, hidden ones too. */
size_t count_files(void);

size_t count_lines(const char *text);

typedef struct {
    int status;
    const char *out, *err;
} outcome;

/* Runs the program. Arguments are split at spaces, and single quotes keep one together. */
outcome sigchain(const char *format, ...) SGC_PRINTF(1, 2);

/* The number at a path such as "points/1/gain_db" in the JSON that a run printed: NAN for null, 1 for true. */
double json_at(outcome run, const char *path);

#define ASSERT_STATUS(run, wanted) ck_assert_msg((run).status == (wanted), "exit %d: %s", (run).status, (run).err)

#endif
