#include "1_base/wording.h"

#include <sigchain/base.h>

#include <stdio.h>
#include <string.h>

static const sgc_option_flag *supplied;
static size_t supplied_count;

void sgc_supply_flags(const sgc_option_flag *flags, size_t count)
{
    supplied = flags;
    supplied_count = count;
}

static const sgc_option_flag *option_at(const char *text)
{
    for (size_t i = 0; *text == '`' && i < supplied_count; i++)
        if (strncmp(text, supplied[i].name, strlen(supplied[i].name)) == 0)
            return &supplied[i];
    return NULL;
}

/* False if it does not fit, since a format that is cut might end within a conversion. */
static bool reword(const char *format, char *reworded, size_t size)
{
    size_t used = 0;
    while (*format) {
        const sgc_option_flag *option = option_at(format);
        size_t length = option ? strlen(option->flag) : 1;
        if (used + length >= size)
            return false;
        memcpy(reworded + used, option ? option->flag : format, length);
        used += length;
        format += option ? strlen(option->name) : 1;
    }
    reworded[used] = '\0';
    return true;
}

void sgc_format_message(char *message, size_t size, const char *format, va_list arguments)
{
    char reworded[sizeof(sgc_error)];
    if (strchr(format, '`') && reword(format, reworded, sizeof reworded))
        format = reworded;
    vsnprintf(message, size, format, arguments);
}
