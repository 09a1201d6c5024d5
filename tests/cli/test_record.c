#include "support/support.h"

#include <sigchain/model.h>

#include <stdio.h>
#include <sys/stat.h>

#define SHORT_RUN "moving_average --in x=4 --duration 10ms"

START_TEST(a_recording_names_every_setting_and_folds_repeated_rows)
{
    write_text("in.csv", "x\n0\n0\n4\n4\n4\n4\n-9\n");
    ASSERT_STATUS(sigchain("record moving_average --set n=2 --input in.csv --about 'Halves, #1' -o a.vec"), 0);
    char expected[256];
    /* y += floor((x - y + r) / 2) */
    snprintf(expected, sizeof expected,
             "sigchain-vector 1\nmodel moving_average\norigin recording %s\nabout Halves, #1\n"
             "set n=2 rounding=carry\ncolumns x,y\n0,0 *2\n4,2\n4,3 *2\n4,4\n-9,-3\nend\n",
             sgc_version());
    ck_assert_str_eq(read_text("a.vec"), expected);
}

START_TEST(a_recording_of_one_input_or_two_verifies)
{
    ASSERT_STATUS(sigchain("record lowpass2 --set setting=2 --in x=sine(3000.5,3Hz) --duration 1s -o a.vec"), 0);
    ASSERT_STATUS(sigchain("record pid_standard --in w=sine(3000,3Hz) --in x=noise(50) --duration 1s -o b.vec"), 0);
    outcome run = sigchain("verify . --no-reference --json");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "passed") == 2 && json_at(run, "checks/0/ticks") == 205);
}

START_TEST(a_file_is_replaced_only_by_force)
{
    write_text("a.vec", "precious");
    outcome run = sigchain("record " SHORT_RUN " -o a.vec");
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "--force");
    ASSERT_STATUS(sigchain("record " SHORT_RUN " --set n=0 -o a.vec --force"), 2);
    ck_assert_str_eq(read_text("a.vec"), "precious");
    ASSERT_STATUS(sigchain("record " SHORT_RUN " -o a.vec --force"), 0);
    ASSERT_STATUS(sigchain("verify a.vec"), 0);
}

START_TEST(a_refused_recording_leaves_no_file)
{
    write_text("in.csv", "x\n1\n2\n3\n40000\n");
    static const char *const cases[][2] = {
        {SHORT_RUN, "needs -o FILE.vec"},
        {SHORT_RUN " -o a.csv", "ends in .vec"},
        {SHORT_RUN " -o a.vec --about 'two\nlines'", "one line"},
        {SHORT_RUN " -o absent/a.vec", "absent/a.vec"},
        {"moving_average --input in.csv -o a.vec", "40000"},
        {"moving_average --in x=4 --duration 4001s -o a.vec", "at most 4000000 ticks"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("record %s", cases[i][0]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ck_assert_uint_eq(count_files(), 1);
    }
}

#define HALVER                                                                                                         \
    "#include <sigchain/dut.h>\nvoid sgc_dut_reset(void) {}\n"                                                         \
    "void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = in[0] / 2; }\n"

START_TEST(a_written_vector_names_a_file_whose_path_has_spaces_and_signs)
{
    ck_assert_int_eq(mkdir("my  firmware", 0777), 0);
    write_text("my  firmware/a, #1=2.c", HALVER);
    ASSERT_STATUS(sigchain("record 'my  firmware/a, #1=2.c' --in x=4 --duration 10ms -o a.vec"), 0);
    ASSERT_CONTAINS(read_text("a.vec"), "\nmodel \"my  firmware/a, #1=2.c\"\n");
    ASSERT_STATUS(sigchain("verify a.vec"), 0);
    ASSERT_STATUS(sigchain("compare 'my  firmware/a, #1=2.c' biquad --in x=1 --duration 1s --witness b.vec"), 1);
    ASSERT_CONTAINS(sigchain("verify b.vec").out, "y is 0, expected 1");
}

START_TEST(a_path_that_would_be_read_as_another_is_not_written)
{
    write_text("a.c#b.c", HALVER);
    ASSERT_CONTAINS(sigchain("record a.c#b.c --in x=4 --duration 10ms -o a.vec").err, "cannot name");
    ck_assert_uint_eq(count_files(), 1);
}

START_TEST(a_models_line_may_be_typed_loosely)
{
    static const char *const lines[] = {"model my half.c # or \"b.c\"", "\"model\",\"my half.c\",,",
                                        "model,my half.c,,", "model \" half.c\"", "model half.c # \"my other.c\""};
    write_text("my half.c", HALVER);
    write_text("half.c", HALVER);
    for (size_t i = 0; i < SGC_COUNT(lines); i++) {
        char text[256], name[16];
        snprintf(text, sizeof text, "sigchain-vector 1\n%s\norigin oracle\ncolumns x,y\n4,2\nend\n", lines[i]);
        snprintf(name, sizeof name, "%zu.vec", i);
        write_text(name, text);
    }
    ASSERT_CONTAINS(sigchain("verify . --no-reference").out, "5 passed, 0 failed");
}

SUITE(a_written_vector_names_a_file_whose_path_has_spaces_and_signs,
      a_path_that_would_be_read_as_another_is_not_written, a_models_line_may_be_typed_loosely,
      a_recording_names_every_setting_and_folds_repeated_rows, a_recording_of_one_input_or_two_verifies,
      a_file_is_replaced_only_by_force, a_refused_recording_leaves_no_file)
