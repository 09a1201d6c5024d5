/* Composing errors, and allocating with an error in place of a crash. */
#ifndef SGC_BASE_ERROR_H
#define SGC_BASE_ERROR_H

#include <sigchain/base.h>

#include <stdio.h>

#define SGC_PRINTF(format_at, first) __attribute__((format(printf, format_at, first)))
#define SGC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* For bad input. A format names an option as wording.h says. */
void sgc_error_set(sgc_error *error, const char *format, ...) SGC_PRINTF(2, 3);
void sgc_error_append(sgc_error *error, const char *format, ...) SGC_PRINTF(2, 3);

/* For a system call that failed with this errno, whose text follows the message after ": ". */
void sgc_error_set_system(sgc_error *error, int number, const char *format, ...) SGC_PRINTF(3, 4);
void sgc_error_set_no_memory(sgc_error *error);

/* Makes a message that is already there one of a failed system call. */
void sgc_error_set_errno(sgc_error *error, int number);

/* Puts a place and ": " before the message. Like appending, it keeps the errno. */
void sgc_error_locate(sgc_error *error, const char *format, ...) SGC_PRINTF(2, 3);

/* All are false, so that a function can end with one. They are macros for static analysers to see that. */
#define SGC_FAIL(...) (sgc_error_set(__VA_ARGS__), false)
#define SGC_FAIL_SYSTEM(...) (sgc_error_set_system(__VA_ARGS__), false)
#define SGC_FAIL_MEMORY(error) (sgc_error_set_no_memory(error), false)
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
