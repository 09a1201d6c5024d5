/* Memory, places and the refusal. The reader lives for one reading, so little is freed, and it exits without memory. */
#ifndef SGC_READER_SUPPORT_H
#define SGC_READER_SUPPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

void *zeroed(size_t count, size_t size);
void *with_room(void *items, size_t count, size_t *room, size_t size);
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* All zero is an empty one. The item of APPEND must not point into the list. */
#define LIST(type)                                                                                                     \
    struct {                                                                                                           \
        __typeof__(type) *each;                                                                                        \
        size_t count, room;                                                                                            \
    }
#define APPEND(list, ...)                                                                                              \
    ((list).each = with_room((list).each, (list).count, &(list).room, sizeof(__typeof__(*(list).each))),               \
     (list).each[(list).count] = (__VA_ARGS__), (list).count++)

/* From one pointer to another. All zero is an empty one. */
typedef struct {
    const void **keys;
    void **values;
    size_t count, room; /* the room is a power of two */
} pointer_map;

void *map_find(const pointer_map *map, const void *key);
void map_put(pointer_map *map, const void *key, void *value);

/* FILE:LINE, numbered in the order of first use. */
typedef uint32_t place;

place place_at(const char *file, size_t length, unsigned line);
const char *place_text(place where);
size_t place_count(void);

/* Of the instruction that is running. */
extern place here;

typedef enum { UNREFUSED, NONLINEAR, UNDECIDED } verdict;

/* The first refusal stands, after its place. Whatever is computed after it is void, and nothing acts on it. */
void refuse(verdict kind, const char *format, ...) __attribute__((format(printf, 2, 3)));
verdict refused(void);
const char *refusal_text(void);
void withdraw_refusal(void);

#endif
