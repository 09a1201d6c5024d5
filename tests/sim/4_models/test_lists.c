/* Settings that are lists, from their text to a binding on the host and on a target. */
#include "support/support.h"
#include "toy_list.h"

#include "4_models/model/descriptor.h"

#include <sigchain/target.h>

#include <sys/stat.h>
#include <unistd.h>

int32_t sgc_toy_list_step(const toy_list *toy, int32_t x)
{
    return toy->sums[x];
}

static const sgc_setting settings[] = {
    [TAPS] = {"taps", SGC_INTEGER_LIST, INT32_MIN, INT32_MAX, "1 2 1", "", "", NULL},
    [MOMENT] = {"moment", SGC_INTEGER, 0, INT32_MAX, "0", "", "", NULL},
    [OFFSETS] = {"offsets", SGC_INTEGER_LIST, -100, 100, "", "", "", NULL},
};
static const sgc_list_length lengths[] = {[TAPS] = {1, 1024}, [OFFSETS] = {0, 3}};
static const sgc_port x[] = {{"x", "", true, 0, 1023}}, y[] = {{"y", "", true, INT32_MIN, INT32_MAX}};

static const sgc_descriptor descriptor = {
    .info = {"toy_list", "", SGC_SETTINGS(settings), SGC_INPUTS(x), SGC_OUTPUTS(y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_toy_list_binding,
    .rate_hz = 1000,
    .list_lengths = lengths,
};

static sgc_model *toy(void)
{
    sgc_model *model = sgc_model_of(&descriptor, SGC_FIXED, &error);
    ASSERT_OK(model);
    return keep_until_the_end(model);
}

static double output_at(sgc_model *model, double in)
{
    double out;
    ASSERT_OK(sgc_model_run(model, &in, &out, 1, &error));
    return out;
}

/* -n * 2^21 for n = 1..count, which ends at INT32_MIN for 1024. */
static const char *long_list(int count)
{
    static char text[16384];
    for (int n = 1, used = 0; n <= count; n++)
        used += snprintf(text + used, sizeof text - (size_t)used, "%lld ", -n * (1LL << 21));
    return text;
}

/* The squares up to 1024 add up to 358438400, which is 512 modulo 2^10; and -512 * 2^21 is 2^30 modulo 2^31. */
#define MOMENT_OF_1024 "1073741824"

START_TEST(a_list_is_parsed_and_has_one_spelling)
{
    sgc_model *model = toy();
    ck_assert_str_eq(sgc_model_setting(model, TAPS), "1 2 1");
    ck_assert_str_eq(sgc_model_setting(model, OFFSETS), "");
    ASSERT_OK(sgc_model_set(model, "taps", " -2147483648\t0x10  007 2147483647 ", &error));
    ASSERT_OK(sgc_model_apply(model, &error));
    ck_assert_str_eq(sgc_model_setting(model, TAPS), "-2147483648 16 7 2147483647");
    ck_assert_uint_eq(model->values[TAPS].length, 4);
    ck_assert_int_eq(model->values[TAPS].elements[1], 16);
}
END_TEST

START_TEST(an_error_names_the_element_or_the_length)
{
    sgc_model *model = toy();
    ASSERT_REFUSED(sgc_model_set(model, "offsets", "1 101 3", &error), "refuses offsets=1 101 3: element 2: ");
    ASSERT_CONTAINS(error.message, "-100..100");
    ASSERT_REFUSED(sgc_model_set(model, "taps", "1 2 x", &error), "element 3: ");
    ASSERT_REFUSED(sgc_model_set(model, "taps", "1.5", &error), "element 1: ");
    ASSERT_REFUSED(sgc_model_set(model, "taps", "1,2", &error), "element 1: ");
    ASSERT_REFUSED(sgc_model_set(model, "taps", "0 2147483648", &error), "element 2: ");
    ASSERT_REFUSED(sgc_model_set(model, "taps", " ", &error), "takes 1..1024 numbers with spaces between them, not 0");
    ASSERT_REFUSED(sgc_model_set(model, "offsets", "1 2 3 4", &error), "takes 0..3 numbers");
    ASSERT_REFUSED(sgc_model_set(model, "taps", long_list(1025), &error), "not 1025");
}
END_TEST

START_TEST(refused_lists_leave_the_model_as_it_was)
{
    sgc_model *model = toy();
    ASSERT_OK(sgc_model_set(model, "taps", long_list(1024), &error) && sgc_model_set(model, "offsets", "1", &error));
    ASSERT_REFUSED(sgc_model_apply(model, &error), "offsets: with it, the lists hold over 1024 numbers");
    ASSERT_OK(sgc_model_set(model, "taps", long_list(1024), &error) && sgc_model_set(model, "moment", "5", &error));
    ASSERT_REFUSED(sgc_model_apply(model, &error), "taps (1024 numbers), moment=5: moment does not fit taps");
    ck_assert_str_eq(sgc_model_setting(model, TAPS), "1 2 1");
    ck_assert_double_eq(output_at(model, 1), 2);
}
END_TEST

START_TEST(a_twin_and_the_journal_get_lengths_and_then_elements)
{
    sgc_model *model = toy();
    ASSERT_OK(sgc_model_set(model, "taps", "10 20 30", &error) && sgc_model_set(model, "offsets", "-1 2", &error));
    sgc_model *twin = sgc_model_twin(model, SGC_FIXED, &error);
    sgc_journal journal = {0};
    ASSERT_OK(twin && sgc_model_keep_journal(twin, &journal, &error));
    const int32_t expected[] = {SGC_OP_RESET, 0, SGC_OP_CONFIGURE, 8, 3, 0, 2, 10, 20, 30, -1, 2};
    ck_assert_uint_eq(journal.length, SGC_COUNT(expected));
    ck_assert_mem_eq(journal.words, expected, sizeof expected);
    ck_assert_double_eq(output_at(twin, 1), 22);
    ck_assert_double_eq(output_at(twin, 2), 30);
    sgc_model_free(twin);
    sgc_journal_clear(&journal);
}
END_TEST

/* The sources that a target needs, with the toy as the only block. */
static void make_data_folder(void)
{
    static const char *const folders[] = {"models", "models/blocks", "sim", "sim/4_models", "sim/4_models/bindings"};
    static const char *const links[][2] = {
        {TEST_SOURCE_FOLDER "/bench", "bench"},
        {TEST_SOURCE_FOLDER "/cmake", "cmake"},
        {TEST_SOURCE_FOLDER "/models/include", "models/include"},
        {TEST_SOURCE_FOLDER "/sim/4_models/bindings/binding.h", "sim/4_models/bindings/binding.h"},
        {TEST_SOURCE_FOLDER "/sim/4_models/bindings/protocol.h", "sim/4_models/bindings/protocol.h"},
        {TEST_SOURCE_FOLDER "/tests/sim/4_models/toy_list.h", "sim/4_models/bindings/toy_list.c"}};
    for (size_t i = 0; i < SGC_COUNT(folders); i++)
        ck_assert_int_eq(mkdir(folders[i], 0700), 0);
    for (size_t i = 0; i < SGC_COUNT(links); i++)
        ck_assert_int_eq(symlink(links[i][0], links[i][1]), 0);
    write_text("models/blocks/toy_list.c", "#include <stdint.h>\n"
                                           "int32_t sgc_toy_list_step(const int32_t *sums, int32_t x)\n"
                                           "{ return sums[x & 1023]; }\n");
    ck_assert_int_eq(setenv("SIGCHAIN_DATA", keep_until_the_end(realpath(".", NULL)), 1), 0);
}

START_TEST(the_longest_list_reaches_a_target_whole)
{
    static const char *const targets[] = {"cortex-m0", "avr"};
    sgc_model *model = toy();
    ASSERT_OK(sgc_model_set(model, "taps", long_list(1024), &error));
    ASSERT_OK(sgc_model_set(model, "moment", MOMENT_OF_1024, &error) && sgc_model_apply(model, &error));
    ck_assert_double_eq(output_at(model, 1023), INT32_MIN);
    make_data_folder();
    for (size_t i = 0; i < SGC_COUNT(targets); i++) {
        sgc_bench *bench = sgc_bench_open(&(sgc_bench_options){.target.name = targets[i], .as_set = true}, &error);
        sgc_cost cost;
        ASSERT_OK(bench && sgc_bench_measure(bench, model, &cost, &error));
        ck_assert_double_gt(cost.ticks, 0);
        sgc_bench_close(bench);
    }
}
END_TEST

SUITE(a_list_is_parsed_and_has_one_spelling, an_error_names_the_element_or_the_length,
      refused_lists_leave_the_model_as_it_was, a_twin_and_the_journal_get_lengths_and_then_elements,
      the_longest_list_reaches_a_target_whole)
