#include "support/support.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* One tick of a biquad that passes its input through. */
static void write_vector(const char *path, const char *settings, int expected)
{
    char text[256];
    snprintf(text, sizeof text, "sigchain-vector 1\nmodel biquad\norigin oracle\n%s\ncolumns x,y\n7,%d\nend\n",
             settings, expected);
    write_text(path, text);
}

START_TEST(the_projects_vectors_pass_from_another_folder)
{
    outcome run = sigchain("verify --json");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "passed") > 100 && json_at(run, "failed") == 0);
    ASSERT_CONTAINS(run.out, "\"name\": \"golden/vectors/lowpass2/");
    ck_assert_uint_eq(count_files(), 0);
}

START_TEST(one_changed_bit_fails)
{
    char *text = read_text(TEST_SOURCE_FOLDER "/golden/vectors/pid_standard/conditional.vec");
    write_text("a.vec", text);
    ASSERT_STATUS(sigchain("verify a.vec"), 0);
    char *row = strstr(text, "\n400,50,830\n");
    ck_assert_ptr_nonnull(row);
    row[strlen("\n400,50,83")] ^= 1;
    write_text("a.vec", text);
    outcome run = sigchain("verify a.vec");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.out, "FAILED a.vec:12: tick 4: y is 830, expected 831\n");
    ASSERT_CONTAINS(run.out, " 1 failed, ");
    ck_assert_str_eq(read_text("a.vec"), text);
}

START_TEST(what_passes_is_only_counted)
{
    write_vector("a.vec", "", 7);
    ck_assert_str_eq(sigchain("verify a.vec --no-reference").out, "1 passed, 0 failed, 0 skipped\n");
}

START_TEST(folders_are_searched_in_order_and_once)
{
    ck_assert(mkdir("b", 0777) == 0 && symlink("..", "b/up") == 0 && symlink("gone", "broken") == 0);
    write_vector("c.vec", "", 3);
    write_vector("b/x.VEC", "", 2);
    write_vector("a.vec", "", 1);
    write_text("notes.txt", "not a vector");
    write_text("._a.vec", "another system's attributes");
    outcome run = sigchain("verify ./ --no-reference");
    ASSERT_CONTAINS(run.out, "0 passed, 3 failed");
    ASSERT_CONTAINS(strstr(strstr(run.out, "./a.vec"), "./b/x.VEC"), "./c.vec");
}

START_TEST(a_path_without_a_vector_is_an_error)
{
    write_vector("a.vec", "", 7);
    write_text("notes.txt", "not a vector");
    ck_assert(mkdir("empty", 0777) == 0 && mkdir("links", 0777) == 0 && symlink("gone", "links/b.vec") == 0);
    static const char *const cases[][2] = {{"empty", "empty: holds no vector"},
                                           {"absent", "absent: cannot read"},
                                           {"links", "links/b.vec: cannot read"},
                                           {"notes.txt", "notes.txt:1: not a vector"}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("verify a.vec %s --junit out.xml", cases[i][0]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ck_assert_str_eq(run.out, "");
        ASSERT_CONTAINS(read_text("out.xml"), cases[i][1]);
    }
}

START_TEST(each_distinct_setting_gets_one_reference_check)
{
    write_vector("a.vec", "", 7);
    write_vector("b.vec", "set b0=0x4000 rounding=FLOOR", 7);
    write_vector("c.vec", "set b1=100", 7);
    write_vector("d.vec", "set a1=20000", 7);
    outcome run = sigchain("verify .");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "\nbiquad                     2  ");
    ASSERT_CONTAINS(run.out, "stable");
    ASSERT_CONTAINS(run.out, "\n6 passed, 0 failed, 1 skipped\n");
    run = sigchain("verify . --json");
    ck_assert(json_at(run, "passed") == 6 && json_at(run, "skipped") == 1 &&
              isnan(json_at(run, "checks/6/error_bound_lsb")));
    ASSERT_NEAR(json_at(run, "checks/5/error_reached_lsb"), 1, 0.01); /* a floor loses just under one count */
    ck_assert(json_at(run, "checks/5/error_reached_lsb") <= json_at(run, "checks/5/error_bound_lsb"));
}

START_TEST(a_junit_file_that_cannot_be_written_is_an_error)
{
    write_vector("a.vec", "", 7);
    write_vector("b.vec", "", 7);
    ASSERT_STATUS(sigchain("verify a.vec --junit absent/out.xml"), 2);
    ASSERT_STATUS(sigchain("verify --junit a.vec b.vec"), 2);
    ck_assert_str_eq(read_text("a.vec"), read_text("b.vec"));
}

SUITE(the_projects_vectors_pass_from_another_folder, one_changed_bit_fails, what_passes_is_only_counted,
      folders_are_searched_in_order_and_once, a_path_without_a_vector_is_an_error,
      each_distinct_setting_gets_one_reference_check, a_junit_file_that_cannot_be_written_is_an_error)
