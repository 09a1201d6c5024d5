/* What the cores' vectors cannot express: settings that a slave loads, tables of bytes, and the words of a refusal. */
#include "support/support.h"

#include "../../models/devices/core.h"
#include "../../models/devices/decimals.h"

#include <math.h>
#include <sigchain/aio22.h>
#include <sigchain/ax022401.h>

static const sgc_device *device;
static union {
    sgc_ax022401 ax022401;
    sgc_aio22 aio22;
} core;

typedef struct {
    uint16_t index;
    uint8_t sub;
    int64_t value;
} object;

#define OBJECTS(...)                                                                                                   \
    (const object[])                                                                                                   \
    {                                                                                                                  \
        __VA_ARGS__,                                                                                                   \
        {                                                                                                              \
            0, 0, 0                                                                                                    \
        }                                                                                                              \
    }

static void reset(const sgc_device *chosen)
{
    device = chosen;
    sgc_device_reset(device, &core);
}

static sgc_slot slot_at(uint16_t index, uint8_t sub)
{
    sgc_slot slot;
    ck_assert_uint_eq(sgc_dictionary_find(&device->dictionary, index, sub, &slot), 0);
    return slot;
}

static void put(const object *each)
{
    for (; each->index; each++)
        ck_assert_uint_eq(sgc_device_write(device, &core, each->index, each->sub, each->value, NULL), 0);
}

static void expect(const object *each)
{
    for (; each->index; each++) {
        int64_t value = 0;
        ck_assert_uint_eq(sgc_device_read(device, &core, each->index, each->sub, &value), 0);
        ck_assert_msg(value == each->value, "%04Xh.%d is %lld, not %lld", each->index, each->sub, (long long)value,
                      (long long)each->value);
    }
}

/* As a slave does at power-on. They are mixed if their areas were not stored together. */
static void load_ax022401(bool mixed, const object *each)
{
    reset(&sgc_ax022401_device);
    for (; each->index; each++)
        ck_assert_uint_eq(sgc_slot_write(slot_at(each->index, each->sub), &core, each->value), 0);
    ck_assert_uint_eq(device->changed(&core, &(sgc_change){0x1010, 0, true, mixed, 0, NULL}), 0);
    sgc_device_start(device, &core);
    sgc_device_notify(device, &core, SGC_OPERATIONAL);
}

/* Each table leads from (0, 0) to (10, 100*z), and reads 2500h.1, which is message 3. */
START_TEST(every_loaded_table_takes_effect)
{
    for (int z = 1; z <= 6; z++) {
        uint16_t base = (uint16_t)(0x3000 + 16 * z);
        load_ax022401(false, OBJECTS({base, 0, 1}, {base + 1, 0, 3}, {base + 6, 2, INT64_C(100) * z}));
        put(OBJECTS({0x2500, 1, 5}));
        int32_t in[SGC_AX_INPUTS] = {0}, out[SGC_AX_OUTPUTS];
        device->step(&core, 1, in, out);
        expect(OBJECTS({base + 7, 0, INT64_C(50) * z}));
    }
}

START_TEST(mixed_settings_that_fit_together_are_kept)
{
    for (uint8_t n = 1; n <= 2; n++) {
        const object *fitting =
            OBJECTS({0x2100, n, 3}, {0x7148, n, 300}, {0x7120, n, 600}, {0x7122, n, 9000}, {0x7149, n, 11000},
                    {0x2111, n, 1000}, {0x2300, n, 3000}, {0x2311, n, 77}, {0x2220, n, 3000}, {0x2221, n, 3000});
        load_ax022401(true, fitting);
        expect(fitting);
    }
}

/* The defaults of 0 to 5 V are those of the manual's table 10. */
START_TEST(a_mixed_limit_that_does_not_fit_brings_back_the_ranges_defaults)
{
    for (uint8_t n = 1; n <= 2; n++) {
        const object *defaults = OBJECTS({0x7148, n, 200}, {0x7120, n, 500}, {0x7122, n, 4500}, {0x7149, n, 4800},
                                         {0x2111, n, 100}, {0x2100, n, 2}, {0x2102, n, 3});
        const object *misfits = OBJECTS({0x7148, n, 501}, {0x7120, n, 4501}, {0x7122, n, 4801}, {0x7149, n, 5501},
                                        {0x2111, n, 501}, {0x2102, n, 2});
        for (const object *each = misfits; each->index; each++) {
            load_ax022401(true, OBJECTS(*each));
            expect(defaults);
        }
        load_ax022401(true, OBJECTS({0x7122, n, 5001}, {0x7149, n, 5500}));
        expect(defaults);
        load_ax022401(true, OBJECTS({0x6110, n, 50}, {0x2100, n, 2}));
        expect(OBJECTS({0x2100, n, 1}, {0x7120, n, 4000}, {0x7122, n, 20000}));
    }
}

START_TEST(mixed_currents_are_brought_within_3_a)
{
    for (uint8_t n = 1; n <= 2; n++) {
        load_ax022401(true, OBJECTS({0x2300, n, 3001}, {0x2220, n, 3001}, {0x2221, n, 3002}));
        expect(OBJECTS({0x2300, n, 750}, {0x2220, n, 3000}, {0x2221, n, 3000}));
        load_ax022401(true, OBJECTS({0x6332, n, 1}, {0x2300, n, 30001}));
        expect(OBJECTS({0x2300, n, 7500}));
    }
}

START_TEST(a_loaded_link_needs_pwm_on_both_outputs)
{
    load_ax022401(true, OBJECTS({0x2301, 1, 1}));
    expect(OBJECTS({0x2301, 1, 0}, {0x6310, 2, 20}));
    load_ax022401(true, OBJECTS({0x2301, 1, 1}, {0x6310, 1, 40}));
    expect(OBJECTS({0x2301, 1, 1}, {0x6310, 2, 40}, {0x7323, 2, 1000}));
}

START_TEST(a_refused_table_is_told_the_rule_of_its_axis)
{
    sgc_refusal reason = NULL;
    reset(&sgc_ax022401_device);
    put(OBJECTS({0x3014, 2, 0}, {0x3015, 3, 5}));
    ck_assert_uint_ne(sgc_device_write(device, &core, 0x3014, 2, 1, &reason), 0);
    ASSERT_CONTAINS(reason, "must not fall");
    reset(&sgc_ax022401_device);
    put(OBJECTS({0x3015, 2, 0}));
    ck_assert_uint_ne(sgc_device_write(device, &core, 0x3014, 1, 1, &reason), 0);
    ASSERT_CONTAINS(reason, "1 ms or more");
}

static void expect_bytes(uint16_t index, uint8_t sub, const uint8_t *wanted)
{
    uint8_t bytes[SGC_MOST_BYTES];
    ck_assert_uint_eq(sgc_slot_read_bytes(slot_at(index, sub), &core, bytes), 0);
    ck_assert_mem_eq(bytes, wanted, sgc_slot_length(slot_at(index, sub)));
}

/* The bus carries each word with its low byte first. */
static void try_both_forms(uint16_t words, uint16_t table, uint8_t channel, uint8_t count)
{
    uint8_t bytes[SGC_MOST_BYTES] = {0};
    for (uint8_t k = 0; k < count; k++) {
        put(OBJECTS({words, k + 1, 0x0102 * k - 0x0301}));
        unsigned bits = (unsigned)(0x0102 * k - 0x0301);
        bytes[2 * (size_t)k] = (uint8_t)bits;
        bytes[2 * (size_t)k + 1] = (uint8_t)(bits >> 8);
        expect_bytes(table, channel, bytes);
    }
    reset(device);
    ck_assert_uint_eq(sgc_device_write_bytes(device, &core, table, channel, bytes, 2 * (size_t)count, NULL), 0);
    for (uint8_t k = 0; k < count; k++)
        expect(OBJECTS({words, k + 1, 0x0102 * k - 0x0301}));
}

START_TEST(the_aio22s_tables_read_alike_as_words_and_as_bytes)
{
    static const uint8_t zeros[SGC_MOST_BYTES];
    for (uint8_t n = 1; n <= 2; n++) {
        reset(&sgc_aio22u_device);
        try_both_forms(0x5F10 + n, 0x4410, n, 8);
        try_both_forms(0x5F20 + n, 0x4610, n, 32);
        sgc_device_start(device, &core);
        put(OBJECTS({0x4601, n, 1}));
        expect_bytes(0x4610, n, zeros);
        expect(OBJECTS({0x5F20 + n, 1, 0}));
    }
}

static uint32_t bits_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* A float's 24 bits times a factor's 16 are exact in a double. */
START_TEST(floats_are_converted_as_the_hosts_own_arithmetic_does)
{
    for (int exponent = -45; exponent <= 30; exponent++) {
        for (int32_t mantissa = 0x800000; mantissa <= 0xFFFFFF; mantissa += 0x7FFFFF / 47) {
            float value = ldexpf((float)mantissa, exponent - 23);
            double wanted = fmin(round((double)value * 10000), 2e9);
            ck_assert(sgc_float_scaled(bits_of(value), 10000) == wanted &&
                      sgc_float_scaled(bits_of(-value), 10000) == -wanted);
        }
    }
    int wrong = 0;
    for (int32_t tenths = INT16_MIN; tenths <= INT16_MAX; tenths++)
        wrong += sgc_float_of_tenths((int16_t)tenths) != bits_of((float)tenths / 10);
    ck_assert_int_eq(wrong, 0);
}

START_TEST(a_slot_keeps_to_its_access_without_a_device)
{
    typedef struct {
        uint8_t count, first, key;
    } values;
    static const sgc_entry entries[] = {
        SGC_ENTRY(0x2000, 0, "count", SGC_U8, SGC_READ, 0, 9, 0, "", SGC_MEMBER(values, count)),
        SGC_ENTRY(0x2000, 1, "first", SGC_U8, SGC_RW, 0, 9, 0, "", SGC_MEMBER(values, first)),
        SGC_ENTRY(0x2001, 0, "key", SGC_U8, SGC_WRITE, 0, 9, 0, "", SGC_MEMBER(values, key)),
    };
    device = &(const sgc_device){.dictionary = SGC_DICTIONARY(entries)};
    values kept = {1, 2, 3};
    uint8_t byte = 7;
    ck_assert_ptr_eq(slot_at(0x2000, 0).entry, &entries[0]);
    ck_assert_uint_eq(sgc_slot_write(slot_at(0x2000, 0), &kept, 5), 0x06010002);
    ck_assert_uint_eq(sgc_slot_write_bytes(slot_at(0x2000, 0), &kept, &byte, 0), 0x06010002);
    ck_assert_uint_eq(sgc_slot_read_bytes(slot_at(0x2001, 0), &kept, &byte), 0x06010001);
    ck_assert(kept.count == 1 && byte == 7);
    ck_assert_uint_eq(sgc_slot_write(slot_at(0x2001, 0), &kept, 5), 0);
    ck_assert_uint_eq(kept.key, 5);
    device = NULL;
}

SUITE(every_loaded_table_takes_effect, mixed_settings_that_fit_together_are_kept,
      a_mixed_limit_that_does_not_fit_brings_back_the_ranges_defaults, mixed_currents_are_brought_within_3_a,
      a_loaded_link_needs_pwm_on_both_outputs, a_refused_table_is_told_the_rule_of_its_axis,
      the_aio22s_tables_read_alike_as_words_and_as_bytes, floats_are_converted_as_the_hosts_own_arithmetic_does,
      a_slot_keeps_to_its_access_without_a_device)
