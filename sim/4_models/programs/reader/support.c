#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *or_exit(void *memory)
{
    if (!memory) {
        fputs("sigchain-reader: out of memory\n", stderr);
        exit(2);
    }
    return memory;
}

void *zeroed(size_t count, size_t size)
{
    return or_exit(calloc(count ? count : 1, size));
}

void *with_room(void *items, size_t count, size_t *room, size_t size)
{
    if (count < *room)
        return items;
    *room = 2 * count + 2;
    return or_exit(realloc(items, *room * size));
}

static char *text_of_list(const char *format, va_list arguments)
{
    char *text = NULL;
    size_t length;
    FILE *stream = or_exit(open_memstream(&text, &length));
    bool written = vfprintf(stream, format, arguments) >= 0;
    or_exit(fclose(stream) == 0 && written ? text : NULL);
    /* Each text ends a line of the output. */
    for (char *at = text; (at = strpbrk(at, "\r\n"));)
        *at = ' ';
    return text;
}

char *text_of(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = text_of_list(format, arguments);
    va_end(arguments);
    return text;
}

static size_t bucket_of(const pointer_map *map, const void *key)
{
    size_t at = (size_t)((uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15) >> 32) & (map->room - 1);
    while (map->keys[at] && map->keys[at] != key)
        at = (at + 1) & (map->room - 1);
    return at;
}

void *map_find(const pointer_map *map, const void *key)
{
    return map->room ? map->values[bucket_of(map, key)] : NULL;
}

static void put_in_bucket(pointer_map *map, const void *key, void *value)
{
    size_t at = bucket_of(map, key);
    map->count += !map->keys[at];
    map->keys[at] = key;
    map->values[at] = value;
}

void map_put(pointer_map *map, const void *key, void *value)
{
    if (2 * map->count >= map->room) {
        size_t room = map->room ? 2 * map->room : 64;
        const pointer_map old = *map;
        *map = (pointer_map){zeroed(room, sizeof(void *)), zeroed(room, sizeof(void *)), 0, room};
        for (size_t i = 0; i < old.room; i++)
            if (old.keys[i])
                put_in_bucket(map, old.keys[i], old.values[i]);
        free((void *)old.keys);
        free(old.values);
    }
    put_in_bucket(map, key, value);
}

place here;
static LIST(char *) places;

place place_at(const char *file, size_t length, unsigned line)
{
    char *text = text_of("%.*s:%u", (int)length, file, line);
    for (size_t i = places.count; i-- > 0;)
        if (strcmp(places.each[i], text) == 0) {
            free(text);
            return (place)i;
        }
    return (place)APPEND(places, text);
}

const char *place_text(place where)
{
    return where < places.count ? places.each[where] : "the code";
}

size_t place_count(void)
{
    return places.count;
}

static verdict standing;
static char *reason;

void refuse(verdict kind, const char *format, ...)
{
    if (standing)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *cause = text_of_list(format, arguments);
    va_end(arguments);
    free(reason);
    reason = text_of("%s: %s", place_text(here), cause);
    free(cause);
    standing = kind;
}

verdict refused(void)
{
    return standing;
}

const char *refusal_text(void)
{
    return reason;
}

void withdraw_refusal(void)
{
    standing = UNREFUSED;
}
