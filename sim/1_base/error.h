/* Composing errors, and allocating with an error in place of a crash. */
#ifndef SGC_BASE_ERROR_H
#define SGC_BASE_ERROR_H

#include <sigchain/base.h>

#include <stdio.h>

#define SGC_PRINTF(format_at, first) __attribute__((format(printf, format_at, first)))
#define SGC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

void sgc_error_set(sgc_error *error, const char *format, ...) SGC_PRINTF(2, 3);
void sgc_error_append(sgc_error *error, const char *format, ...) SGC_PRINTF(2, 3);

/* Puts a place and ": " before the message. */
void sgc_error_locate(sgc_error *error, const char *format, ...) SGC_PRINTF(2, 3);

/* Both are false, so that a function can end with one. They are macros for static analysers to see that. */
#define SGC_FAIL(...) (sgc_error_set(__VA_ARGS__), false)
#define SGC_FAIL_AT(...) (sgc_error_locate(__VA_ARGS__), false)

/* Zeroed memory, also for a count of 0. */
void *sgc_allocate(size_t count, size_t size, sgc_error *error);

/* Takes the address of an array of `count` items that only this function has sized, and makes item `count` a zeroed
 * one. The caller then raises the count.
 */
bool sgc_grow(void *array_address, size_t count, size_t size, sgc_error *error);

char *sgc_copy_text(const char *text, sgc_error *error);
char *sgc_format_text(sgc_error *error, const char *format, ...) SGC_PRINTF(2, 3);

/* Replaces a text that the slot owns by a copy of another. */
bool sgc_replace_text(char **slot, const char *text, sgc_error *error);

#endif
