#include "1_base/names.h"

#include "1_base/error.h"

#include <string.h>

/* A longer name gets no suggestion, and a longer list is cut so that the message fits. */
enum { LONGEST_NAME = 64, MOST_LISTED = 24 };

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool sgc_same_name(const char *a, const char *b)
{
    for (; *a && lower(*a) == lower(*b); a++)
        b++;
    return lower(*a) == lower(*b);
}

bool sgc_has_ending(const char *path, const char *ending)
{
    size_t length = strlen(path), wanted = strlen(ending);
    return length >= wanted && sgc_same_name(path + length - wanted, ending);
}

char *sgc_trim(char *text)
{
    static const char space[] = " \t\r\n\v\f";
    text += strspn(text, space);
    size_t length = strlen(text);
    while (length && strchr(space, text[length - 1]))
        text[--length] = '\0';
    return text;
}

static const char *name_at(sgc_names names, size_t index)
{
    const char *name;
    memcpy(&name, (const char *)names.items + index * names.stride, sizeof name);
    return name;
}

size_t sgc_name_index(sgc_names names, const char *name)
{
    size_t index = 0;
    while (index < names.count && !sgc_same_name(name_at(names, index), name))
        index++;
    return index;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t edit_distance(const char *a, const char *b)
{
    size_t row[LONGEST_NAME + 1], length = strlen(b);
    if (length > LONGEST_NAME || strlen(a) > LONGEST_NAME)
        return SIZE_MAX;
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (lower(*a) != lower(b[j - 1]));
            diagonal = row[j];
            row[j] = least(replaced, least(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

/* The name that was most likely meant, or NULL if none is near. */
static const char *nearest_name(sgc_names names, const char *name)
{
    const char *nearest = NULL;
    size_t limit = (strlen(name) + 1) / 3 + 1;
    for (size_t i = 0; i < names.count; i++) {
        size_t distance = edit_distance(name, name_at(names, i));
        if (distance < limit) {
            limit = distance;
            nearest = name_at(names, i);
        }
    }
    return strlen(name) > 2 ? nearest : NULL;
}

bool sgc_find_name(sgc_names names, const char *what, const char *name, size_t *index, sgc_error *error)
{
    *index = sgc_name_index(names, name);
    if (*index < names.count)
        return true;
    sgc_error_set(error, "unknown %s \"%.200s\"", what, name);
    const char *nearest = nearest_name(names, name);
    if (nearest)
        sgc_error_append(error, "; did you mean \"%s\"?", nearest);
    for (size_t i = 0; !nearest && i < least(names.count, MOST_LISTED); i++)
        sgc_error_append(error, "%s%s", i ? ", " : "; choose from ", name_at(names, i));
    if (!nearest && names.count > MOST_LISTED)
        sgc_error_append(error, ", ...");
    return false;
}
