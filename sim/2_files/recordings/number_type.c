#include "2_files/recordings/number_type.h"

#include "1_base/error.h"
#include "1_base/names.h"

#include <math.h>
#include <string.h>

static bool is_spelt(const char *name, const char *prefix, unsigned number)
{
    char plain[16], suffixed[16];
    snprintf(plain, sizeof plain, "%s%u", prefix, number);
    snprintf(suffixed, sizeof suffixed, "%s%u_t", prefix, number);
    return sgc_same_name(name, plain) || sgc_same_name(name, suffixed);
}

sgc_number_type sgc_number_type_named(const char *name)
{
    static const struct {
        const char *prefix;
        sgc_number_kind kind;
        unsigned uncounted_bits; /* Q15 does not count its sign */
    } families[] = {{"int", SGC_NUMBER_SIGNED, 0}, {"sint", SGC_NUMBER_SIGNED, 0}, {"s", SGC_NUMBER_SIGNED, 0},
                    {"i", SGC_NUMBER_SIGNED, 0},   {"q", SGC_NUMBER_SIGNED, 1},    {"uint", SGC_NUMBER_UNSIGNED, 0},
                    {"u", SGC_NUMBER_UNSIGNED, 0}, {"float", SGC_NUMBER_FLOAT, 0}, {"f", SGC_NUMBER_FLOAT, 0}};
    for (size_t i = 0; i < SGC_COUNT(families) && strpbrk(name, "13678"); i++)
        for (unsigned bytes = families[i].kind == SGC_NUMBER_FLOAT ? 2 : 1; bytes <= 8; bytes *= 2)
            if (is_spelt(name, families[i].prefix, 8 * bytes - families[i].uncounted_bits))
                return (sgc_number_type){families[i].kind, bytes};
    return (sgc_number_type){0};
}

static double half_of(uint64_t word)
{
    int exponent = (int)(word >> 10 & 31);
    double fraction = (double)(word & 1023);
    double size = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    if (exponent == 31)
        size = INFINITY;
    return word & 0x8000 ? -size : size;
}

static double float_of(unsigned bytes, uint64_t word)
{
    uint32_t narrow = (uint32_t)word;
    float single;
    double wide;
    if (bytes == 2)
        return half_of(word);
    memcpy(&single, &narrow, sizeof single);
    memcpy(&wide, &word, sizeof wide);
    return bytes == 4 ? single : wide;
}

bool sgc_number_of_word(sgc_number_type type, uint64_t word, double *value)
{
    if (type.kind == SGC_NUMBER_FLOAT) {
        *value = float_of(type.bytes, word);
        return true;
    }
    uint64_t sign = UINT64_C(1) << (8 * type.bytes - 1);
    bool negative = type.kind == SGC_NUMBER_SIGNED && (word & sign);
    uint64_t size = negative ? 2 * sign - word : word;
    double rounded = (double)size;
    *value = negative ? -rounded : rounded;
    return rounded < 0x1p64 && (uint64_t)rounded == size;
}

uint64_t sgc_word_at(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++)
        word = word << 8 | bytes[big_endian ? i : size - 1 - i];
    return word;
}
