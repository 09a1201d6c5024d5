#include "7_analyses/firmware/names.h"

#include <stdarg.h>
#include <string.h>

enum { LONGEST_STEM = 24, LONGEST_SUFFIX = 12, LINE_WIDTH = 116 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Lower case keeps clear of macros, and single underscores of what C++ reserves. */
static void append_word(char *name, const char *word, size_t most)
{
    size_t length = strlen(name), end = length + most;
    for (; *word && length < end; word++) {
        char c = *word >= 'A' && *word <= 'Z' ? (char)(*word - 'A' + 'a') : *word;
        if (is_digit(c) || (c >= 'a' && c <= 'z'))
            name[length++] = c;
        else if (length > 0 && name[length - 1] != '_')
            name[length++] = '_';
    }
    while (length > 0 && name[length - 1] == '_')
        length--;
    name[length] = '\0';
}

/* Every identifier has a "_", so only such keywords count. */
static bool is_taken(const sgc_texts *used, const char *name)
{
    static const char *const keywords[] = {
        "and_eq", "co_await",      "co_return",   "co_yield",     "const_cast",       "dynamic_cast",  "not_eq",
        "or_eq",  "static_assert", "static_cast", "thread_local", "reinterpret_cast", "typeof_unqual", "xor_eq"};
    for (size_t i = 0; i < SGC_COUNT(keywords); i++)
        if (strcmp(keywords[i], name) == 0)
            return true;
    for (size_t i = 0; i < used->count; i++)
        if (strcmp(used->items[i], name) == 0)
            return true;
    return strcmp(strrchr(name, '_'), "_t") == 0;
}

const char *sgc_new_identifier(sgc_texts *used, const char *stem, const char *suffix)
{
    char word[LONGEST_STEM + 1] = "", base[LONGEST_STEM + LONGEST_SUFFIX + 4], name[sizeof base + 12];
    append_word(word, stem, LONGEST_STEM);
    bool needs_letter = !*word || is_digit(*word) || strncmp(word, "sgc", 3) == 0;
    snprintf(base, sizeof base, "%s%s_", needs_letter ? "c" : "", word);
    append_word(base, suffix, LONGEST_SUFFIX);
    snprintf(name, sizeof name, "%s", base);
    for (unsigned number = 2; is_taken(used, name); number++)
        snprintf(name, sizeof name, "%s_%u", base, number);
    sgc_texts_add(used, "%s", name);
    return used->failed ? "" : used->items[used->count - 1];
}

/* The characters of UTF-8 that turn the direction of text round, of which compilers warn. */
static bool is_bidirectional(const unsigned char *at)
{
    return at[0] == 0xE2 &&
           ((at[1] == 0x80 && at[2] >= 0xAA && at[2] <= 0xAE) || (at[1] == 0x81 && at[2] >= 0xA6 && at[2] <= 0xA9));
}

static void put_span(FILE *stream, const char *text, size_t length)
{
    static const char *const parted[] = {"*/", "/*", "??"}, directive[] = "sigchain:";
    for (size_t i = 0; i < length; i++) {
        const unsigned char *at = (const unsigned char *)text + i;
        bool turns = is_bidirectional(at);
        fputc(turns || *at < ' ' || *at == 0x7F ? ' ' : *at, stream);
        i += turns ? 2 : 0;
        for (size_t k = 0; k < SGC_COUNT(parted); k++)
            if (strncmp((const char *)at, parted[k], 2) == 0)
                fputc(' ', stream);
        size_t before = sizeof directive - 3;
        if (i >= before && strncmp(text + i - before, directive, sizeof directive - 1) == 0)
            fputc(' ', stream);
    }
}

void sgc_put_comment_text(FILE *stream, const char *text)
{
    put_span(stream, text, strlen(text));
}

/* Up to the last space that fits, or else the whole of a long word. */
static size_t line_length(const char *text, size_t room)
{
    if (strlen(text) <= room)
        return strlen(text);
    size_t length = room;
    while (length > 0 && text[length] != ' ')
        length--;
    return length ? length : strcspn(text + 1, " ") + 1;
}

void sgc_put_comment_lines(FILE *stream, int indent, const char *format, ...)
{
    char whole[2048];
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(whole, sizeof whole, format, arguments) >= (int)sizeof whole)
        memcpy(whole + sizeof whole - sizeof "...", "...", sizeof "...");
    va_end(arguments);
    int margin = 0;
    for (const char *text = whole; *text; margin = indent) {
        size_t length = line_length(text, (size_t)(LINE_WIDTH - margin));
        fprintf(stream, " * %*s", margin, "");
        put_span(stream, text, length);
        fputc('\n', stream);
        text += length + strspn(text + length, " ");
    }
}
