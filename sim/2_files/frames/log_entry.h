/* One line of a CAN log, whatever its format, and the words that it is made of. */
#ifndef SGC_FRAMES_LOG_ENTRY_H
#define SGC_FRAMES_LOG_ENTRY_H

#include "1_base/error.h"

#include <sigchain/canopen.h>

/* The words are enough for every column of a classic frame. Later ones are cut off. */
enum { SGC_BUS_NAME_SIZE = 32, SGC_LOG_WORDS = 48 };

/* Stamps that rise so often, and never fall, are no intervals. */
enum { SGC_SURE_RISES = 8 };

/* In the year 2286. A larger time is a date in a smaller unit, or none. */
#define SGC_LATEST_LOG_S 1e10

typedef enum {
    SGC_ENTRY_NOTHING, /* a header or a comment */
    SGC_ENTRY_OTHER,   /* statistics, a controller's state, any other text */
    SGC_ENTRY_DROP,
    SGC_ENTRY_ERROR,
    SGC_ENTRY_FD, /* or XL */
    SGC_ENTRY_FRAME
} sgc_entry_kind;

typedef enum {
    SGC_STAMP_NONE,
    SGC_STAMP_SECONDS,
    SGC_STAMP_CALENDAR,
    SGC_STAMP_SHORT /* (000.010000), which candump writes both for times and for intervals */
} sgc_stamp_kind;

typedef struct {
    sgc_entry_kind kind;
    sgc_stamp_kind stamp;
    double t;
    char bus[SGC_BUS_NAME_SIZE];
    sgc_frame frame;
    uint32_t dropped;
    uint64_t line;
} sgc_log_entry;

typedef struct {
    char text[512];
    uint16_t start[SGC_LOG_WORDS];
    size_t count;
} sgc_log_words;

/* Takes out the colours of candump -c, and turns no-break spaces into spaces. */
void sgc_log_make_plain(char *line);

void sgc_log_split(const char *line, sgc_log_words *words);

/* "" past the last. */
const char *sgc_log_word(const sgc_log_words *words, size_t index);
bool sgc_log_word_is(const sgc_log_words *words, size_t index, const char *name);

/* Whether a word is nothing but digits of base 10 or 16, and at most `most`. */
bool sgc_log_integer(const char *word, int base, uint32_t most, uint32_t *value);

/* Whether a word is digits with perhaps a decimal point or comma. */
bool sgc_log_decimal(const char *word, double *value);

/* Classic CAN's length codes 9 to 15 all mean eight bytes. */
uint8_t sgc_log_length(uint32_t code);

/* The frame's `length` bytes, from a word on. In base 16 each has two digits, so that one that was cut shows. */
bool sgc_log_bytes(const sgc_log_words *words, size_t first, int base, sgc_frame *frame, sgc_error *error);

/* Refuses a further byte in the word after a frame's last. */
bool sgc_log_bytes_end(const char *word, int base, const sgc_frame *frame, sgc_error *error);

#endif
