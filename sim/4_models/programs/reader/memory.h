/* The user's memory, byte by byte. */
#ifndef SGC_READER_MEMORY_H
#define SGC_READER_MEMORY_H

#include "choice.h"

/* One byte of a value. */
typedef struct {
    value of;
    uint32_t part;
} byte;

typedef struct {
    byte *bytes;
    size_t size;
    bool lasts;        /* from tick to tick */
    const bool *alive; /* of a local: whether its function is running */
    void *global;      /* the LLVMValueRef of a variable or a function */
    const char *name;  /* for a message */
    uint32_t *traces;  /* for each byte its trace's index plus 1, or 0; or NULL */
} object;

/* A lasting byte that a step has written. What is known of it is kept when the code is powered on again. */
typedef struct {
    object *in;
    size_t offset;
    byte at_power_on;
    bool written; /* in this tick */
    bool read;
    bool read_whole;  /* other than as its counter */
    uint16_t counter; /* that it is a part of */
    uint8_t counter_part, counter_size;
    uint32_t cell; /* its index plus 1, or 0 */
} trace;

typedef struct {
    bool on; /* from the first step */
    LIST(trace) traces;
    LIST(uint32_t) written;
    uint64_t findings; /* how often something new was learned, after which the ticks so far must be read again */
    value (*recall)(value stored); /* makes a signal of a cell's content */
} memory_watch;

extern memory_watch watch;

object *new_object(size_t size, bool lasts, const char *name);
value pointer_to(object *target, unsigned bits);
void fill_object(object *target, value with);

/* These check the address, and refuse what C leaves undefined. */
value load_from(value address, size_t size, bool is_integer);
void store_to(value address, value content, size_t size);
void copy_memory(value to, value from, size_t size);

/* The same without leaving a trace. */
value content_of(const byte *bytes, size_t size);
void spread_over(byte *bytes, value content, size_t size);

/* A part of a choice is known only once the choice is made. */
byte decided_byte(byte one);

/* What one way of a branch has stored. */
typedef struct {
    object *in;
    size_t offset, size;
    byte *other; /* what it held before, or once that is undone, after */
} write;

typedef struct journal {
    LIST(write) writes;
    struct journal *outer;
} journal;

/* The first starts to note the stores. The second ends that, and undoes them. */
void open_journal(journal *kept);
void close_journal(journal *kept);

/* Stores what both ways have stored, joined by their condition. */
void join_journals(condition on, journal ways[2]);
void free_journal(journal *kept);

#endif
