/* The blocks on 32-bit signals against their contract in 128 bits, at settings that favour the edges of each path. */
#include "support/support.h"

#include <sigchain/calibrate.h>
#include <sigchain/cic.h>
#include <sigchain/fir.h>
#include <sigchain/inline/wide.h>
#include <sigchain/sos.h>

__extension__ typedef __int128 exact;

enum { ROUNDS = 300, TICKS = 100 };

static exact two_to(int bits)
{
    return (exact)1 << bits;
}

static int32_t sat(exact value, int width)
{
    exact end = two_to(width - 1);
    return (int32_t)(value < -end ? -end : value >= end ? end - 1 : value);
}

static exact floor_of(exact n, exact d)
{
    return n / d - (n % d < 0);
}

static exact rounded(exact n, int shift, sgc_rounding rounding, exact *remainder)
{
    exact d = two_to(shift);
    if (rounding == SGC_ROUND_ZERO)
        return n / d;
    if (rounding == SGC_ROUND_NEAREST)
        return floor_of(2 * n + d, 2 * d);
    if (rounding == SGC_ROUND_FLOOR)
        return floor_of(n, d);
    exact q = floor_of(n + *remainder, d);
    *remainder += n - q * d;
    return q;
}

static int32_t any_of(int bits)
{
    return random_hostile((int32_t)-two_to(bits - 1), (int32_t)(two_to(bits - 1) - 1));
}

static uint8_t any_shift(void)
{
    return (uint8_t)random_hostile(0, 31);
}

static uint8_t any_width(void)
{
    return (uint8_t)random_hostile(2, 32);
}

static sgc_rounding any_rounding(void)
{
    return (sgc_rounding)random_between(SGC_ROUND_FLOOR, SGC_ROUND_CARRY);
}

/* A sample past the last shows a buffer call that goes too far. */
typedef struct {
    int32_t x[TICKS + 1], y[TICKS + 1];
    size_t cut;
} trial;

/* A bit wider than the block takes, where that can be. */
static trial any_trial(uint8_t width)
{
    trial made = {.cut = (size_t)random_hostile(0, TICKS)};
    for (size_t i = 0; i <= TICKS; i++)
        made.x[i] = made.y[i] = any_of(width + (width < 32 && i % 4 == 0));
    return made;
}

/* The buffer call works in place, and in two parts with a single step between them. */
#define ASSERT_GIVES(name, run, ...)                                                                                   \
    do {                                                                                                               \
        int32_t *x = (run).x;                                                                                          \
        size_t cut = (run).cut;                                                                                        \
        sgc_##name##_buffer(__VA_ARGS__, x, x, cut);                                                                   \
        if (cut < TICKS) {                                                                                             \
            x[cut] = sgc_##name##_step(__VA_ARGS__, x[cut]);                                                           \
            sgc_##name##_buffer(__VA_ARGS__, x + cut + 1, x + cut + 1, TICKS - cut - 1);                               \
        }                                                                                                              \
        ck_assert_mem_eq(x, (run).y, sizeof(run).y);                                                                   \
    } while (0)

START_TEST(a_split_product_is_the_product)
{
    for (int round = 0; round < 20000; round++) {
        int32_t a = any_of(32), b = any_of(32);
        ASSERT_QUIETLY(sgc_split_product(a, b) == (int64_t)a * b, "%d * %d", a, b);
    }
}

static void expect_sos(const sgc_sos_settings *s, trial *run)
{
    exact past[SGC_SOS_MOST_SECTIONS][4] = {{0}}, remainders[SGC_SOS_MOST_SECTIONS] = {0};
    for (size_t n = 0; n < TICKS; n++) {
        exact u = sat(run->x[n], s->width) * two_to(s->fraction);
        for (size_t i = 0; i < s->sections; i++) {
            const int32_t *c = s->coefficients + 5 * i;
            exact *p = past[i], sum = c[0] * u + c[1] * p[0] + c[2] * p[1] + c[3] * p[2] + c[4] * p[3];
            p[1] = p[0];
            p[0] = u;
            p[3] = p[2];
            p[2] = u = sat(rounded(sum, s->shift, s->rounding, &remainders[i]), 32);
        }
        run->y[n] = sat(rounded(u, s->fraction, SGC_ROUND_NEAREST, remainders), s->width);
    }
}

START_TEST(sos_follows_its_contract)
{
    for (int round = 0; round < ROUNDS; round++) {
        int32_t coefficients[5 * SGC_SOS_MOST_SECTIONS];
        sgc_sos_settings s = {coefficients, (uint8_t)random_hostile(1, 8), any_shift(), any_width(), 0, any_rounding()};
        s.fraction = (uint8_t)random_hostile(0, 32 - s.width);
        int bits = round % 3 ? s.shift + round % 2 : 32;
        for (size_t i = 0; i < SGC_COUNT(coefficients); i++)
            coefficients[i] = any_of(bits < 2 ? 2 : bits);
        trial run = any_trial(s.width);
        expect_sos(&s, &run);
        sgc_sos_config config;
        sgc_sos_state states[SGC_SOS_STATES(SGC_SOS_MOST_SECTIONS)] = {{0}};
        ck_assert_ptr_null(sgc_sos_configure(&config, &s));
        ASSERT_GIVES(sos, run, &config, states);
    }
}

static void expect_fir(const exact *taps, size_t count, const sgc_fir_settings *s, int output_width, trial *run)
{
    exact remainder = 0;
    int32_t y = 0;
    for (size_t n = 0; n < TICKS; n++) {
        exact sum = 0;
        for (size_t k = 0; k < count && k <= n; k++)
            sum += taps[k] * sat(run->x[n - k], s->width);
        if ((n + 1) % s->decimate == 0)
            y = sat(rounded(sum, s->shift, s->rounding, &remainder), output_width);
        run->y[n] = y;
    }
}

START_TEST(fir_follows_its_contract)
{
    enum { MOST = SGC_FIR_MOST_DOUBLED + 10 };
    for (int round = 0; round < ROUNDS; round++) {
        int32_t taps[MOST], history[2 * MOST + 1] = {0};
        exact exact_taps[MOST];
        sgc_fir_settings s = {taps, (uint16_t)random_hostile(1, MOST), any_shift(), any_width(), 1, any_rounding()};
        s.decimate = (uint16_t)(round % 4 ? 1 : random_between(2, 5));
        if (round % 5 == 0)
            s.count = (uint16_t)(SGC_FIR_MOST_DOUBLED + random_between(-1, 1));
        int bits = random_between(23, 36) - s.width;
        for (size_t k = 0; k < MOST; k++)
            exact_taps[k] = taps[k] = any_of(bits < 2 ? 2 : bits > 32 ? 32 : bits);
        trial run = any_trial(s.width);
        expect_fir(exact_taps, s.count, &s, s.width, &run);
        sgc_fir_config config;
        sgc_fir_state state = {0};
        int32_t *after = history + SGC_FIR_HISTORY(s.count);
        *after = INT32_MIN + 5;
        ck_assert_ptr_null(sgc_fir_configure(&config, &s));
        ASSERT_GIVES(fir, run, &config, &state, history);
        ck_assert_int_eq(*after, INT32_MIN + 5);
    }
}

START_TEST(cic_is_the_filter_of_its_convolved_taps)
{
    for (int round = 0; round < ROUNDS; round++) {
        const sgc_cic_settings s = {(uint8_t)random_between(1, 6), (uint16_t)random_between(2, 20),
                                    (uint8_t)random_hostile(0, 62), any_width(), any_rounding()};
        exact taps[TICKS] = {1};
        for (int i = 0; i < s.order; i++)
            for (size_t k = TICKS; k-- > 0;)
                for (size_t back = 1; back < s.decimate && back <= k; back++)
                    taps[k] += taps[k - back];
        trial run = any_trial(s.width);
        const sgc_fir_settings alike = {NULL, 0, s.shift, s.width, s.decimate, s.rounding};
        expect_fir(taps, TICKS, &alike, 32, &run);
        sgc_cic_config config;
        sgc_cic_state state = {.y = 0};
        ck_assert_ptr_null(sgc_cic_configure(&config, &s));
        ASSERT_GIVES(cic, run, &config, &state);
    }
}

START_TEST(calibrate_follows_its_contract)
{
    for (int round = 0; round < ROUNDS; round++) {
        sgc_calibrate_settings s = {0, 0, any_shift(), any_width(), any_rounding()};
        s.gain = any_of(round % 2 ? 32 : s.shift + 1);
        s.offset = any_of(round % 3 ? s.width : 32);
        trial run = any_trial(s.width);
        exact remainder = 0;
        for (size_t n = 0; n < TICKS; n++) {
            exact scaled = rounded((exact)s.gain * sat(run.x[n], s.width), s.shift, s.rounding, &remainder);
            run.y[n] = sat(scaled + s.offset, s.width);
        }
        sgc_calibrate_config config;
        sgc_calibrate_state state = {0};
        ck_assert_ptr_null(sgc_calibrate_configure(&config, &s));
        ASSERT_GIVES(calibrate, run, &config, &state);
    }
}

static const int32_t unit[5 * SGC_SOS_MOST_SECTIONS] = {1}, nothing[SGC_FIR_MOST_TAPS];

START_TEST(a_refusal_names_its_field_and_changes_nothing)
{
    ASSERT_NAMED(sos, "coefficients", NULL, 1, 0, 32, 0, SGC_ROUND_FLOOR);
    ASSERT_NAMED(sos, "sections", unit, 0, 0, 32, 0, SGC_ROUND_FLOOR);
    ASSERT_NAMED(sos, "sections", unit, 9, 0, 32, 0, SGC_ROUND_FLOOR);
    ASSERT_NAMED(sos, "shift", unit, 1, 32, 32, 0, SGC_ROUND_FLOOR);
    ASSERT_NAMED(sos, "width", unit, 1, 0, 1, 0, SGC_ROUND_FLOOR);
    ASSERT_NAMED(sos, "width + fraction", unit, 1, 0, 24, 9, SGC_ROUND_FLOOR);
    ASSERT_NAMED(sos, "rounding", unit, 1, 0, 32, 0, (sgc_rounding)4);
    ASSERT_NAMED(fir, "taps", NULL, 1, 0, 16, 1, SGC_ROUND_FLOOR);
    ASSERT_NAMED(fir, "count", nothing, 0, 0, 16, 1, SGC_ROUND_FLOOR);
    ASSERT_NAMED(fir, "count", nothing, 1025, 0, 16, 1, SGC_ROUND_FLOOR);
    ASSERT_NAMED(fir, "decimate", nothing, 1, 0, 16, 0, SGC_ROUND_FLOOR);
    ASSERT_NAMED(fir, "decimate", nothing, 1, 0, 16, 257, SGC_ROUND_FLOOR);
    ASSERT_NAMED(fir, "shift", nothing, 1, 32, 16, 1, SGC_ROUND_FLOOR);
    ASSERT_NAMED(cic, "order", 0, 2, 0, 16, SGC_ROUND_FLOOR);
    ASSERT_NAMED(cic, "order", 7, 2, 0, 16, SGC_ROUND_FLOOR);
    ASSERT_NAMED(cic, "decimate", 1, 1, 0, 16, SGC_ROUND_FLOOR);
    ASSERT_NAMED(cic, "decimate", 1, 4097, 0, 16, SGC_ROUND_FLOOR);
    ASSERT_NAMED(cic, "rounding", 1, 2, 0, 16, (sgc_rounding)4);
    sgc_cic_config cic;
    ck_assert_str_eq(sgc_cic_configure(&cic, &(sgc_cic_settings){1, 2, 63, 16, SGC_ROUND_FLOOR}), "shift");
    ASSERT_NAMED(calibrate, "shift", 1, 0, 32, 16, SGC_ROUND_FLOOR);
    ASSERT_NAMED(calibrate, "width", 1, 0, 0, 33, SGC_ROUND_FLOOR);
}

START_TEST(a_sum_is_accepted_while_it_fits_64_bits)
{
    static const int32_t most[] = {INT32_MIN, INT32_MAX}, more[] = {INT32_MIN, INT32_MIN};
    sgc_fir_config fir;
    ck_assert_ptr_null(sgc_fir_configure(&fir, &(sgc_fir_settings){most, 2, 31, 32, 256, SGC_ROUND_FLOOR}));
    ck_assert_ptr_null(sgc_fir_configure(&fir, &(sgc_fir_settings){more, 2, 31, 31, 1, SGC_ROUND_FLOOR}));
    ck_assert_ptr_null(sgc_fir_configure(&fir, &(sgc_fir_settings){nothing, 1024, 0, 32, 1, SGC_ROUND_FLOOR}));
    ASSERT_NAMED(fir, "64 bits", more, 2, 0, 32, 1, SGC_ROUND_FLOOR);
    for (int round = 0; round < 2000; round++) {
        sgc_cic_settings s = {(uint8_t)random_between(1, 6), 0, (uint8_t)random_hostile(0, 62), any_width(), 0};
        s.decimate = (uint16_t)((1 << random_between(2, 12)) - random_between(0, 1));
        exact sum = two_to(s.width - 1);
        for (int i = 0; i < s.order; i++)
            sum *= s.decimate;
        sgc_cic_config cic;
        ASSERT_QUIETLY(!sgc_cic_configure(&cic, &s) == (sum + two_to(s.shift) <= two_to(63)),
                       "%d^%d, width %d, shift %d", s.decimate, s.order, s.width, s.shift);
    }
    sgc_cic_config cic;
    ck_assert_ptr_null(sgc_cic_configure(&cic, &(sgc_cic_settings){4, 256, 62, 31, SGC_ROUND_FLOOR}));
}

static bool has_long_sums(int32_t b2)
{
    const int32_t coefficients[] = {1, 0, 0, 0, 0, INT32_MIN, 0, b2, 0, INT32_MAX, 1, INT32_MIN, INT32_MIN, 0, 0};
    sgc_sos_config config;
    ck_assert_ptr_null(sgc_sos_configure(&config, &(sgc_sos_settings){coefficients, 2, 31, 32, 0, SGC_ROUND_FLOOR}));
    return config.long_sums;
}

/* Of 16 bits, with `first` and `last` that many taps apart. A large tap follows, which is none of the filter's. */
static sgc_fir_path path_of(int32_t first, size_t apart, int32_t last, uint8_t shift)
{
    int32_t taps[20] = {0, 0, first};
    taps[2 + apart] = last;
    taps[3 + apart] = INT32_MAX;
    const sgc_fir_settings settings = {taps, (uint16_t)(3 + apart), shift, 16, 1, SGC_ROUND_FLOOR};
    sgc_fir_config config;
    ck_assert_ptr_null(sgc_fir_configure(&config, &settings));
    return config.path;
}

START_TEST(the_cheapest_path_that_cannot_wrap_is_taken)
{
    ck_assert(!has_long_sums(0));
    ck_assert(has_long_sums(1));
    ck_assert_int_eq(path_of(-32768, 8, 32767, 15), SGC_FIR_SHORT);
    ck_assert_int_eq(path_of(-32768, 8, 32767, 16), SGC_FIR_GROUPED);
    ck_assert_int_eq(path_of(-32768, 7, 32767, 16), SGC_FIR_GROUPED);
    ck_assert_int_eq(path_of(-32768, 8, -32768, 0), SGC_FIR_GROUPED);
    ck_assert_int_eq(path_of(-32768, 7, -32768, 0), SGC_FIR_LONG);
    ck_assert_int_eq(path_of(-32768, 1, -32768, 0), SGC_FIR_LONG);
}

SUITE(a_split_product_is_the_product, sos_follows_its_contract, fir_follows_its_contract,
      cic_is_the_filter_of_its_convolved_taps, calibrate_follows_its_contract,
      a_refusal_names_its_field_and_changes_nothing, a_sum_is_accepted_while_it_fits_64_bits,
      the_cheapest_path_that_cannot_wrap_is_taken)
