/* The expected rows are worked by hand from docs/arithmetic.md. */
#include "support/support.h"

#include "7_analyses/vectors/judge.h"

#include <sigchain/verify.h>

#include <stdio.h>

#define MARK "sigchain-vector 1\n"
/* y += floor((x - y) / 2). The first row is line 6. */
#define HALVING MARK "model moving_average\norigin oracle\nset n=2 rounding=floor\ncolumns x,y\n"
/* y = w - x, plus the integral that a preset leaves. */
#define PROPORTIONAL MARK "model pid_standard\norigin oracle\nset tn=0\n"

static sgc_verification *verify_text(const char *text)
{
    write_text("a.vec", text);
    const char *path = "a.vec";
    return sgc_verify(&(sgc_verify_options){.paths = &path, .path_count = 1, .no_reference = true}, &error);
}

/* `part` is of the failure's message, or NULL if the vector must pass. */
static void assert_result(const char *text, uint64_t ticks, const char *part)
{
    sgc_verification *verification = verify_text(text);
    ASSERT_OK(verification);
    const sgc_check *check = sgc_verification_check(verification, 0);
    ck_assert_msg(check->verdict == (part ? SGC_VERDICT_FAILED : SGC_VERDICT_PASSED), "%s\n%s", text, check->message);
    ck_assert_uint_eq(check->ticks, ticks);
    ASSERT_CONTAINS(check->message, part ? part : "");
    sgc_verification_free(verification);
}

START_TEST(a_repeated_row_is_that_many_ticks)
{
    assert_result(HALVING "4,2\n4,3 *500\n0,1\nend\n", 502, NULL);
    assert_result(HALVING "4,2 *3\nend\n", 3, "a.vec:6: tick 1: y is 3, expected 2");
}

START_TEST(a_file_may_be_typed_loosely)
{
    assert_result("\xEF\xBB\xBF# a title\r\n\r\n  SIGCHAIN-Vector\t1;;\r\nORIGIN Manual AX022401, 1.2\r\n"
                  "Model Moving_Average # why\r\nabout a = b * c, \"d\"\r\nset N = 2\r\nSET rounding=Floor,\r\n,,,\r\n"
                  "Columns Y; X;\r\n\"2\",\"4\"\r\n 3\t+4*2 # rest\r\n3\xC2\xA0 4 * 5,\r\nEnd\r\n# done",
                  8, NULL);
}

START_TEST(columns_come_in_any_order)
{
    assert_result(PROPORTIONAL "columns y,x,w\n70,30,100\nend\n", 1, NULL);
}

START_TEST(a_set_changes_a_running_model)
{
    assert_result(HALVING "100,50\nset n=10\n100,55\nend\n", 2, NULL);
}

START_TEST(an_input_must_fit_the_width_of_its_own_row)
{
    assert_result(MARK "model fir\norigin oracle\ncolumns x,y\n5,5\nset width=17\n-32769,-32769\nend\n", 2, NULL);
    ASSERT_REFUSED(verify_text(MARK "model fir\norigin oracle\ncolumns x,y\n300,300\nset width=8\n300,127\nend\n"),
                   "a.vec:7: ");
}

START_TEST(the_pairs_of_a_set_apply_together)
{
    assert_result(PROPORTIONAL "set max=10\ncolumns w,x,y\n50,0,10\nset min=60 max=70\n50,0,60\nend\n", 2, NULL);
    ASSERT_REFUSED(verify_text(PROPORTIONAL "set max=10\ncolumns w,x,y\n50,0,10\nset min=60\nset max=70\nend\n"),
                   "a.vec:8: ");
}

START_TEST(a_call_reaches_the_model_and_its_result_is_checked)
{
    assert_result(PROPORTIONAL "set tn=90\ncolumns w,x,y\ncall preset 0x28 0 0 = 0\n0,0,40 *3\nend\n", 3, NULL);
    assert_result(PROPORTIONAL "set tn=90 min=-9\ncolumns w,x,y\ncall preset 0xFFFFFFFE 0 0\n0,0,-2\nend\n", 1, NULL);
    assert_result(PROPORTIONAL "columns w,x,y\n0,0,0\ncall preset 0 0 0=4294967295\nend\n", 1,
                  "a.vec:7: before tick 1: preset gives 0 (0x00000000), expected -1 (0xFFFFFFFF)");
}

START_TEST(a_failure_shows_the_ticks_around_the_first_difference)
{
    assert_result(HALVING "0,0 *9\n100,50\nset n=10\n100,54\n100,0 *9\nend\n", 20,
                  "a.vec:9: tick 10: y is 55, expected 54\n"
                  "     tick     line           x    expected      actual\n"
                  "        6        6           0           0           0\n"
                  "        7        6           0           0           0\n"
                  "        8        6           0           0           0\n"
                  "        9        7         100          50          50\n"
                  "                 8         set\n"
                  ">      10        9         100          54          55\n"
                  "       11       10         100           0          59\n"
                  "       12       10         100           0          63");
}

START_TEST(every_bit_of_every_answer_counts)
{
    write_text("a.vec", HALVING "4,2\n4,3 *5\n-9,-3\nend\n");
    sgc_vector *vector = sgc_vector_read("a.vec", &error);
    ASSERT_OK(vector);
    int32_t outputs[] = {2, 3, 3, 3, 3, 3, -3};
    const sgc_answers answers = {outputs, NULL};
    FILE *sink = tmpfile();
    ck_assert(sink && sgc_judge_answers(vector, &answers, sink));
    for (size_t i = 0; i < 32 * SGC_COUNT(outputs); i++) {
        int32_t bit = i % 32 == 31 ? INT32_MIN : 1 << i % 32;
        outputs[i / 32] ^= bit;
        ck_assert(!sgc_judge_answers(vector, &answers, sink));
        outputs[i / 32] ^= bit;
    }
    fclose(sink);
    sgc_vector_free(vector);
}

START_TEST(a_malformed_vector_is_an_error_at_its_line)
{
    static const char *const cases[][2] = {
        {"", "a.vec:1: the file holds no vector"},
        {"x,y\n1,2\n", "a.vec:1: not a vector"},
        {"sigchain-vector 2 wide\n", "a.vec:1: vector format 2 is newer"},
        {"sigchain-vector 0\n", "a.vec:1: version"},
        {MARK "model lowpas2\n", "a.vec:2: unknown model \"lowpas2\"; did you mean \"lowpass2\"?"},
        {MARK "modle lowpass2\n", "a.vec:2: unknown keyword \"modle\""},
        {MARK "model biquad\nmodel iir3\n", "a.vec:3: a second \"model\""},
        {MARK "set n=1\n", "a.vec:2: \"model\" must come before"},
        {MARK "origin guess\n", "a.vec:2: an origin is"},
        {MARK "origin manual\n", "a.vec:2: an origin is"},
        {MARK "origin oracle\ncolumns x,y\n", "a.vec:3: \"model\" is missing"},
        {MARK "model biquad\ncolumns x,y\n", "a.vec:3: \"origin\" is missing"},
        {PROPORTIONAL "set kpm\n", "a.vec:5: \"kpm\" has no value"},
        {PROPORTIONAL "set kpm= tv=1\n", "a.vec:5: \"kpm\" has no value"},
        {PROPORTIONAL "set kpm=30001\n", "a.vec:5: "},
        {PROPORTIONAL "set min=2 max=1\n\ncolumns w,x,y\n", "a.vec:5: "},
        {PROPORTIONAL "1,2,3\n", "a.vec:5: \"columns\" is missing"},
        {PROPORTIONAL "call preset 0 0 0\n", "a.vec:5: \"call\" belongs after"},
        {PROPORTIONAL "columns w,y\n", "a.vec:5: input x has no column"},
        {PROPORTIONAL "columns w,x\n", "a.vec:5: no output"},
        {PROPORTIONAL "columns w,x,X\n", "a.vec:5: column x is named twice"},
        {PROPORTIONAL "columns w,x,z\n", "a.vec:5: unknown port \"z\""},
        {PROPORTIONAL "columns w,x,y\ncall preset 0x100000000 0 0\n", "a.vec:6: 0x100000000 is outside"},
        {PROPORTIONAL "columns w,x,y\ncall preset 0 0 0 =\n", "a.vec:6: write call"},
        {HALVING "end\n", "a.vec:6: no row"},
        {HALVING "1\n", "a.vec:6: the row has 1 cell,"},
        {HALVING "1,2,3\n", "a.vec:6: the row has 3 cells"},
        {HALVING "32768,0\n", "a.vec:6: x: 32768 is outside -32768..32767"},
        {HALVING "0,2147483648\n", "a.vec:6: y: 2147483648 is outside"},
        {HALVING "0.5,0\n", "a.vec:6: x: 0.5 is not a whole number"},
        {HALVING "0,0 *0\n", "a.vec:6: repeat count"},
        {HALVING "0,0 *4000000\n0,0\n", "a.vec:7: a vector holds at most 4000000 ticks"},
        {HALVING "origin oracle\n", "a.vec:6: \"origin\" belongs before"},
        {HALVING "0,0\nend\n0,0\n", "a.vec:8: unexpected \"0\" after \"end\""},
        {HALVING "0,1\nset n=0\nend\n", "a.vec:7: "},
        {HALVING "0,1\ncall nothing\nend\n", "a.vec:7: "},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(verify_text(cases[i][0]), cases[i][1]);
}

START_TEST(a_file_cut_off_anywhere_is_an_error)
{
    char text[] = HALVING "100,50\nset n=10\n100,55\n55,55 *12\nend";
    assert_result(text, 14, NULL);
    for (size_t length = strlen(text); length-- > 0;) {
        text[length] = '\0';
        ASSERT_REFUSED(verify_text(text), "a.vec:");
    }
}

START_TEST(a_damaged_file_gives_a_verdict_or_names_a_line)
{
    static const char alphabet[] = "0123456789-*=#,; \nxe";
    for (int round = 0; round < 1000; round++) {
        char text[] = PROPORTIONAL "columns w,x,y\n9,2,7 *2\nset tn=90 tv=1\ncall preset 40 0 0 = 0\n0,0,40\nend\n";
        for (int changes = random_between(1, 3); changes > 0; changes--)
            text[random_between(0, sizeof text - 2)] = alphabet[random_between(0, sizeof alphabet - 2)];
        sgc_verification *verification = verify_text(text);
        ASSERT_QUIETLY(verification || strstr(error.message, "a.vec:") == error.message, "%s", error.message);
        sgc_verification_free(verification);
    }
}

SUITE(a_repeated_row_is_that_many_ticks, a_file_may_be_typed_loosely, columns_come_in_any_order,
      a_set_changes_a_running_model, an_input_must_fit_the_width_of_its_own_row, the_pairs_of_a_set_apply_together,
      a_call_reaches_the_model_and_its_result_is_checked, a_failure_shows_the_ticks_around_the_first_difference,
      every_bit_of_every_answer_counts, a_malformed_vector_is_an_error_at_its_line, a_file_cut_off_anywhere_is_an_error,
      a_damaged_file_gives_a_verdict_or_names_a_line)
