#include "support/support.h"

#include <sys/stat.h>

#define LAG "[run]\nduration = 30ms\nrate = 100\n[model a]\ntype = tf\n"

static outcome run_text(const char *text)
{
    write_text("s.ini", text);
    return sigchain("run s.ini");
}

static const char *trace_of(const char *text)
{
    outcome run = run_text(text);
    ASSERT_STATUS(run, 0);
    return run.out;
}

START_TEST(order_case_spacing_quotes_and_comments_do_not_matter)
{
    const char *clean = trace_of("[run]\nduration = 40ms\nrate = 100\nprobe = b.y\n[model a]\ntype = biquad\nx = 7\n"
                                 "rate = 100\n[model b]\ntype = biquad\nrate = 100\nb0 = -16384\nx = a.y\n"
                                 "[at 10ms]\na.x = 9\n[at 20ms]\nfault b.x = gain(2)\n[at 30ms]\nb.b0 = 8192\n");
    ck_assert_str_eq(clean, "t,b.y\n0,-7\n0.01,-9\n0.02,-18\n0.03,9\n");
    ck_assert_str_eq(
        trace_of("\xEF\xBB\xBF; note\r\n[AT 0.03]\r\nB.B0=8192\r\n[ at  20 ms ] # note\r\n"
                 "\tFault  b.X = 'gain(2)' ; note\r\n[Model b]\r\n  x : A.Y ; 50 Hz\r\n  b0 = \"-16384\"\r\n"
                 "  rate=100 # note\r\n  TYPE = Biquad\r\n\r\n[model a]\r\ntype=biquad\r\nx=7\r\nrate=100\r\n"
                 "[at 10ms]\r\na.x = 9\r\n[expect]\r\n[RUN]\r\nversion=1\r\nDuration\u00a0= 40 ms\r\nrate=100\r\n"
                 "probe = b.y"),
        clean);
}
END_TEST

START_TEST(a_matrix_keeps_its_rows_and_loses_its_comment)
{
    /* A double integrator gives t^2/2. */
    ASSERT_CONTAINS(trace_of("[run]\nduration = 3\nrate = 1\n[model a]\ntype = ss\na = 0 1 ; 0 0 ; two states\n"
                             "b = 0 ; 1\nc = 1 0\nx = 1\n"),
                    "\n1,0.5\n2,2\n");
}
END_TEST

START_TEST(long_lines_and_names_are_read_whole)
{
    char text[8192], name[65] = "";
    memset(name, 'm', 64);
    snprintf(text, sizeof text, "[run]\nduration = 1\nrate = 1\n[model %s]\ntype = biquad\nx = 1 +%5000s\n", name, "2");
    ASSERT_CONTAINS(trace_of(text), "\n0,3\n");
}
END_TEST

START_TEST(paths_start_at_the_file_which_may_have_any_name)
{
    ck_assert_int_eq(mkdir("in", 0700), 0);
    write_text("in/x.csv", "x\n3\n4\n");
    write_text("in/loop.txt", "[run]\ninput = x.csv\nscale = 10\n[model a]\ntype = biquad\nrate = 1\n");
    ASSERT_CONTAINS(sigchain("run in/loop.txt").out, "\n0,30\n1,40\n");
    write_text("biquad", "not a scenario");
    ASSERT_STATUS(sigchain("run biquad --in x=1 --duration 1"), 0);
}
END_TEST

START_TEST(an_object_is_written_as_often_as_it_is_given)
{
#define DEVICE "[run]\nduration = 1ms\nprobe = io.pid.kpm.1\n[model io]\ntype = aio22u\n"
    ASSERT_CONTAINS(trace_of(DEVICE "pid.kpm.1 = 5\npid.kpm.1 = 6\n"), "\n0,6\n");
    ASSERT_CONTAINS(run_text(DEVICE "setpoint.1 = step(0, 8, 1s)\n6411.1 = 3\n").err,
                    "s.ini:7: io.6411.1 has a source already, from s.ini:6");
}
END_TEST

START_TEST(a_mistake_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"", "s.ini: a scenario needs a section [model NAME]"},
        {"x = 1\n", "s.ini:1: a scenario starts with a section"},
        {"[run\n", "s.ini:1: the section's name lacks"},
        {"[run] duration = 1\n", "s.ini:1: \"duration = 1\" follows"},
        {"[sweep]\n[run]\nversion = 2\n", "s.ini:3: the file is of version 2"},
        {"[model]\n", "s.ini:1: write [model NAME]"},
        {"[model a]\nx = 1\n", "s.ini:1: the model lacks"},
        {"[model a]\ntype = biqad\n", "s.ini:2: unknown model \"biqad\"; did you mean \"biquad\"?"},
        {"[run]\nduraton = 1\n[model a]\ntype = tf\n", "s.ini:2: unknown key \"duraton\"; did you mean \"duration\"?"},
        {"[run]\nrate = 1\nRate = 2\n[model a]\ntype = tf\n", "s.ini:3: Rate is given twice; the first is at s.ini:2"},
        {LAG "[expcet]\n", "s.ini:6: unknown section \"expcet\"; did you mean \"expect\"?"},
        {LAG "[run]\n", "s.ini:6: [run] is given twice"},
        {LAG "[model A]\ntype = tf\n", "s.ini:7: there is a model \"A\" already"},
        {LAG "dely = 1\n", "did you mean \"delay\"?"},
        {LAG "den = 1\n  2\n", "s.ini:7: \"2\": write KEY = VALUE"},
        {LAG "den = ; none\n", "s.ini:6: den has no value"},
        {LAG "x = 1\nx = 2\n", "s.ini:7: x is given twice; the first is at s.ini:6"},
        {LAG "x = b.y\n", "s.ini:6: "},
        {LAG "[at soon]\n", "s.ini:6: \"soon\" is not a number"},
        {LAG "[at 1]\na.x = 1\na.x = 2\n", "s.ini:8: a.x is given twice"},
        {LAG "[at 1]\na.x = 1\nx = 2\n", "s.ini:8: x is given twice"},
        {LAG "[at 1]\nfault a.x = open\nfault  a.x = stuck\n", "s.ini:8: fault  a.x is given twice"},
        {LAG "[expect]\na.y.overshot < 1\n", "s.ini:7: unknown measure \"overshot\"; did you mean \"overshoot\"?"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = run_text(cases[i][0]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
    }
}
END_TEST

SUITE(order_case_spacing_quotes_and_comments_do_not_matter, a_matrix_keeps_its_rows_and_loses_its_comment,
      long_lines_and_names_are_read_whole, paths_start_at_the_file_which_may_have_any_name,
      an_object_is_written_as_often_as_it_is_given, a_mistake_is_refused_with_its_line)
