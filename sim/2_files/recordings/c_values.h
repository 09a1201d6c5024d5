/* C's constants and arithmetic types. */
#ifndef SGC_RECORDINGS_C_VALUES_H
#define SGC_RECORDINGS_C_VALUES_H

#include "2_files/recordings/number_type.h"

typedef struct {
    double number;
    bool inexact;       /* an integer that `number` has rounded */
    uint64_t word;      /* of a constant in hexadecimal, octal or binary, without a sign */
    bool is_word;       /* so it may be two's complement */
    bool may_be_signed; /* its highest bit would be the sign of 8, 16, 32 or 64 bits */
} sgc_c_value;

/* A constant with its suffixes, and perhaps with a minus. */
bool sgc_c_value_parse(const char *text, sgc_c_value *value);

void sgc_c_value_negate(sgc_c_value *value);

/* As in an initialiser. False where C would change the value, except in rounding a float or taking a word's sign. */
bool sgc_c_value_convert(sgc_c_value *value, sgc_number_type type);

/* The words of a declaration so far. All zero before the first. */
typedef struct {
    sgc_number_type named; /* by a name that gives it whole */
    unsigned longs;
    bool is_signed, is_unsigned, is_char, is_short, is_int;
} sgc_c_type_words;

/* False for a word that says nothing of the type. */
bool sgc_c_type_add(sgc_c_type_words *words, const char *word);

/* All zero where compilers differ in it: for a plain char, and a signed long. An int has 32 bits. */
sgc_number_type sgc_c_type_of(const sgc_c_type_words *words);

#endif
