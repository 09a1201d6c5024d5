/* A user's C file or shared object, through the verbs. */
#include "support/support.h"

#include "1_base/process.h"

#include <sys/stat.h>

#define HEAD "#include <sigchain/dut.h>\n#include <stdio.h>\n#include <stdlib.h>\nstatic int32_t y, n;\n"
#define RESET "void sgc_dut_reset(void) { y = n = 0; }\n"
#define STEP(body) "void sgc_dut_step(const int32_t *in, int32_t *out) { " body " n++; }\n"

static const char average[] = HEAD RESET STEP("y += (in[0] - y) / 8; out[0] = y;");

static const char mixer[] = HEAD RESET
    "SGC_DUT_INPUTS({\"a\", -100, 100}, {\"b\", 0, 10});\nSGC_DUT_OUTPUTS({\"sum\", -999, 999}, {\"tick\", 0, 5});\n"
    "SGC_DUT_SETTINGS({\"gain\", 0, 9, 2});\nSGC_DUT_RATE(10);\n"
    "sgc_refusal sgc_dut_configure(const int32_t *s) { if (s[0] == 7) return \"seven\"; y = s[0]; return NULL; "
    "}\n" STEP("out[0] = y * in[0] + in[1]; out[1] = n;");

static void assert_refused(outcome run, const char *place, const char *cause)
{
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, place);
    ASSERT_CONTAINS(run.err, cause);
}

START_TEST(a_file_gives_the_bits_and_the_response_of_the_block_that_it_copies)
{
    write_text("mine.c", average);
    const char *input = "--in x=noise(8000) --rate 100 --duration 50s";
    outcome mine = sigchain("run mine.c %s", input);
    ASSERT_STATUS(mine, 0);
    ck_assert(strcmp(mine.out, sigchain("run moving_average --set n=8 --set rounding=zero %s", input).out) == 0);
    /* The pole is 7/8, so the gain at the Nyquist frequency is 1/15. Truncation stops 7 short. */
    ASSERT_NEAR(json_at(sigchain("bode mine.c --at 102.5 --json"), "points/0/gain_db"), -20 * log10(15), 0.01);
    ASSERT_NEAR(json_at(sigchain("step mine.c --amplitude 1000 --json"), "final"), 993, 0);
    ck_assert(json_at(sigchain("bench mine.c --json"), "results/0/ns") > 0);
}

START_TEST(ports_settings_and_rate_are_declared)
{
    write_text("m.c", mixer);
    ck_assert_str_eq(sigchain("run m.c --set gain=3 --in a=5 --in b=1 --duration 0.2s").out,
                     "t,sum,tick\n0,16,0\n0.1,16,1\n");
    assert_refused(sigchain("run m.c --set gain=7 --in a=5 --in b=1 --duration 1s"), "gain=7", "seven");
    assert_refused(sigchain("run m.c --in a=5 --in b=1 --duration 1s"), "m.c: at tick 6", "tick is 6, outside");
}

START_TEST(two_models_of_one_file_share_no_state_and_take_changes)
{
    ck_assert(mkdir("sub", 0777) == 0);
    write_text("sub/m.c", mixer);
    write_text("sub/a.ini", "[run]\nduration = 0.2s\nprobe = q.sum\n[model p]\ntype = m.c\na = 5\nb = 0\n"
                            "[model q]\ntype = m.c\ngain = 3\na = p.sum\nb = 0\n[at 0.1s]\np.gain = 4\n");
    ck_assert_str_eq(sigchain("run sub/a.ini").out, "t,q.sum\n0,30\n0.1,60\n");
}

START_TEST(comments_name_sources_folders_and_macros)
{
    ck_assert(mkdir("my code", 0777) == 0 && mkdir("my code/inc", 0777) == 0);
    write_text("my code/inc/f.h", "int step(int x);\n");
    write_text("my code/f.c", "void board(void);\nint step(int x) { return K * x; }\nint main(void) { board(); }\n");
    write_text(
        "my code/d.c",
        "\xEF\xBB\xBF// sigchain: source f.c\r\n/* sigchain: include inc */\r\n/*\n * sigchain: Define K=3\r\n */\n"
        "#include <f.h>\n" HEAD RESET STEP("puts(\"chatter\"); out[0] = step(in[0]);"));
    outcome run = sigchain("run 'my code/d.c' --in x=5 --duration 1ms");
    ck_assert_str_eq(run.out, "t,y\n0,15\n");
    ASSERT_CONTAINS(run.err, "chatter");
    write_text("d.c", "\n// sigchain: source gone.c\n");
    assert_refused(sigchain("list d.c"), "d.c:2", "gone.c");
    write_text("d.c", "// sigchain: sauce d.c\n");
    assert_refused(sigchain("list d.c"), "d.c:1", "source");
}

START_TEST(a_file_may_call_the_blocks)
{
    write_text("d.c", "#include <sigchain/balance.h>\n" HEAD "static sgc_balance_config config;\n"
                      "void sgc_dut_reset(void) { sgc_balance_configure(&config, &(sgc_balance_settings){0, 16000, 0, "
                      "32000}); }\n" STEP("out[0] = sgc_balance_step(&config, (int16_t)in[0]);"));
    ck_assert_str_eq(sigchain("run d.c --in x=21 --duration 1ms").out, "t,y\n0,42\n");
}

START_TEST(a_shared_object_runs_on_the_host)
{
    write_text("mine.c", average);
    const char *argv[] = {"cc",     "-shared", "-fPIC",   "-I", (TEST_SOURCE_FOLDER "/models/include"),
                          "mine.c", "-o",      "mine.so", NULL};
    sgc_process_result result;
    ASSERT_OK(sgc_process_run(&(sgc_process){.argv = argv, .time_limit_s = 60}, &result, &error));
    sgc_process_result_free(&result);
    ck_assert_str_eq(sigchain("run mine.so --in x=80 --duration 1ms").out, "t,y\n0,10\n");
    write_text("text.so", "no object");
    assert_refused(sigchain("list text.so"), "text.so", "short");
}

START_TEST(a_vector_finds_its_file_and_catches_a_change)
{
    ck_assert(mkdir("vectors", 0777) == 0);
    write_text("mine.c", average);
    ASSERT_STATUS(sigchain("record mine.c --in x=-100 --duration 1s -o vectors/a.vec"), 0);
    ASSERT_CONTAINS(read_text("vectors/a.vec"), "model ../mine.c\n");
    ASSERT_STATUS(sigchain("verify vectors"), 0);
    write_text("mine.c", HEAD RESET STEP("y += (in[0] - y) >> 3; out[0] = y;"));
    ASSERT_STATUS(sigchain("verify vectors"), 1);
}

START_TEST(what_goes_wrong_in_it_is_reported_as_the_users)
{
    static const char *const cases[][3] = {
        {HEAD RESET "oops", "d.c does not compile", "d.c:6"},
        {"#include \"filter.h\"\n", "filter.h", "// sigchain: include"},
        {HEAD RESET, "d.c", "defines no sgc_dut_step"},
        {HEAD RESET STEP("if (n == 70) *(volatile int *)8 = 0;"), "d.c: in sgc_dut_step at tick 70",
         "bad memory access"},
        {HEAD RESET STEP("if (n == 3) exit(4);"), "at tick 3", "exited with status 4"},
        {HEAD RESET STEP("for (volatile int i = n; i == 9;) {}"), "at tick 9", "hangs"},
        {HEAD "void sgc_dut_reset(void) { abort(); }\n" STEP(""), "in sgc_dut_reset", "abort"},
        {HEAD RESET STEP("") "SGC_DUT_INPUTS({\"y\", 0, 1});", "d.c", "declared twice"},
        {HEAD RESET STEP("") "SGC_DUT_INPUTS({\"<b>\", 0, 1});", "d.c", "a name is a letter"},
    };
    ck_assert(mkdir("scratch", 0777) == 0 && setenv("TMPDIR", keep_until_the_end(realpath("scratch", NULL)), 1) == 0);
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ck_assert(setenv("SIGCHAIN_HANG_S", strcmp(cases[i][2], "hangs") == 0 ? "1" : "60", 1) == 0);
        write_text("d.c", cases[i][0]);
        assert_refused(sigchain("run d.c --in x=1 --duration 1s"), cases[i][1], cases[i][2]);
    }
    ck_assert_msg(remove("scratch") == 0, "files were left behind");
}

SUITE(a_file_gives_the_bits_and_the_response_of_the_block_that_it_copies, ports_settings_and_rate_are_declared,
      two_models_of_one_file_share_no_state_and_take_changes, comments_name_sources_folders_and_macros,
      a_file_may_call_the_blocks, a_shared_object_runs_on_the_host, a_vector_finds_its_file_and_catches_a_change,
      what_goes_wrong_in_it_is_reported_as_the_users)
