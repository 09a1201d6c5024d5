/* libFuzzer's own mutations seldom turn a number in a text into an extreme one, so every fourth does just that. */
#include "1_base/error.h"

#include <ctype.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

static const char *const extremes[] = {
    "0",       "-1",       "32768",  "-32769", "2147483647", "4294967296", "-2147483648", "9223372036854775807",
    "1e9",     "1e-9",     "1e14",   "1e-18",  "1e19",       "1e160",      "1e-160",      "-9223372036854775808",
    "1.7e308", "-1.7e308", "1e-308", "5e-324", "nan",        "inf",        "1/999999937", "999999999999989/7",
};

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    if (seed % 4 || size == 0)
        return LLVMFuzzerMutate(bytes, size, room);
    const char *number = extremes[seed / 4 % SGC_COUNT(extremes)];
    size_t start = seed / 4 / SGC_COUNT(extremes) % size, length = strlen(number);
    while (start < size && !isdigit(bytes[start]))
        start++;
    size_t end = start;
    while (end < size && (isdigit(bytes[end]) || bytes[end] == '.'))
        end++;
    if (start == end || start + length + (size - end) > room)
        return LLVMFuzzerMutate(bytes, size, room);
    memmove(bytes + start + length, bytes + end, size - end);
    memcpy(bytes + start, number, length); // NOLINT(bugprone-not-null-terminated-result)
    return start + length + (size - end);
}
