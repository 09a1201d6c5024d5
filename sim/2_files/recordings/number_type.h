/* The types in which arrays hold their numbers. */
#ifndef SGC_RECORDINGS_NUMBER_TYPE_H
#define SGC_RECORDINGS_NUMBER_TYPE_H

#include <sigchain/base.h>

typedef enum { SGC_NUMBER_UNKNOWN, SGC_NUMBER_SIGNED, SGC_NUMBER_UNSIGNED, SGC_NUMBER_FLOAT } sgc_number_kind;

typedef struct {
    sgc_number_kind kind;
    unsigned bytes; /* 1, 2, 4 or 8; a float has at least 2 */
} sgc_number_type;

/* The type of a name such as int16, uint8_t, s32, q15_t or float32, in any case. All zero for any other name. */
sgc_number_type sgc_number_type_named(const char *name);

/* The value of a word's bits. False for an integer that a double does not hold exactly. */
bool sgc_number_of_word(sgc_number_type type, uint64_t word, double *value);

uint64_t sgc_word_at(const unsigned char *bytes, size_t size, bool big_endian);

static inline bool sgc_host_is_big_endian(void)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
}

#endif
