#include "1_base/error.h"

#include "1_base/wording.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The last byte of `message` lies behind the text's NUL and holds the errno. A member of its own would draw a warning
 * from each released program that writes `sgc_error error = {"text"}`.
 */
enum { TEXT_SIZE = sizeof(sgc_error) - 1, ERRNO_AT = TEXT_SIZE };

int sgc_error_errno(const sgc_error *error)
{
    return (unsigned char)error->message[ERRNO_AT];
}

void sgc_error_set_errno(sgc_error *error, int number)
{
    error->message[TEXT_SIZE - 1] = '\0';
    /* A stream can fail and leave errno at 0. */
    error->message[ERRNO_AT] = (char)(number > 0 && number <= UCHAR_MAX ? number : EIO);
}

void sgc_error_set(sgc_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sgc_format_message(error->message, TEXT_SIZE, format, arguments);
    va_end(arguments);
    error->message[ERRNO_AT] = 0;
}

void sgc_error_set_system(sgc_error *error, int number, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sgc_format_message(error->message, TEXT_SIZE, format, arguments);
    va_end(arguments);
    sgc_error_append(error, ": %s", strerror(number));
    sgc_error_set_errno(error, number);
}

void sgc_error_set_no_memory(sgc_error *error)
{
    sgc_error_set(error, "out of memory");
    sgc_error_set_errno(error, ENOMEM);
}

void sgc_error_append(sgc_error *error, const char *format, ...)
{
    size_t used = strnlen(error->message, TEXT_SIZE - 1);
    va_list arguments;
    va_start(arguments, format);
    sgc_format_message(error->message + used, TEXT_SIZE - used, format, arguments);
    va_end(arguments);
}

void sgc_error_locate(sgc_error *error, const char *format, ...)
{
    sgc_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    sgc_format_message(error->message, TEXT_SIZE, format, arguments);
    va_end(arguments);
    sgc_error_append(error, ": %s", cause.message);
}

void *sgc_allocate(size_t count, size_t size, sgc_error *error)
{
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory)
        sgc_error_set_no_memory(error);
    return memory;
}

bool sgc_grow(void *array_address, size_t count, size_t size, sgc_error *error)
{
    char *array;
    memcpy(&array, array_address, sizeof array);
    /* The capacity doubles, so the array is full exactly when the count is 0 or a power of two. */
    if ((count & (count - 1)) == 0) {
        size_t capacity = count ? 2 * count : 1;
        array = capacity <= SIZE_MAX / size ? realloc(array, capacity * size) : NULL;
        if (!array)
            return SGC_FAIL_MEMORY(error);
        memcpy(array_address, &array, sizeof array);
    }
    memset(array + count * size, 0, size);
    return true; /* NOLINT(clang-analyzer-unix.Malloc): the memcpy handed the array over */
}

char *sgc_copy_text(const char *text, sgc_error *error)
{
    return sgc_format_text(error, "%s", text);
}

char *sgc_format_text(sgc_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = sgc_allocate(length < 0 ? SIZE_MAX / 2 : (size_t)length + 1, 1, error);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    return text;
}

bool sgc_replace_text(char **slot, const char *text, sgc_error *error)
{
    char *copy = sgc_copy_text(text, error);
    if (!copy)
        return false;
    free(*slot);
    *slot = copy;
    return true;
}
