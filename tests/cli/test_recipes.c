/* How a user's file is built on the host: C++, and the comments that give flags. */
#include "support/support.h"

#include <sigchain/target.h>

#define HEAD "#include <sigchain/dut.h>\nvoid sgc_dut_reset(void) {}\n"
#define STEP(body) "void sgc_dut_step(const int32_t *in, int32_t *out) { " body " }\n"

START_TEST(cpp_runs_its_constructors_and_calls_c)
{
    /* `new` is a name in C alone, and each -std= is an error in the other language. */
    write_text("twice.c", "int twice(int new) { return 2 * new; }\n");
    static const char *const names[] = {"mine.cpp", "mine.cc", "mine.cxx"};
    for (size_t i = 0; i < SGC_COUNT(names); i++) {
        write_text(names[i], "// sigchain: source twice.c\n// sigchain: flags -std=c++17 -std=c99 -Werror\n" HEAD
                             "extern \"C\" int twice(int);\nSGC_DUT_RATE(10);\nSGC_DUT_INPUTS({\"u\", 0, 9});\n"
                             "static int *gain = new int(twice(21));\n" STEP("out[0] = *gain * in[0];"));
        ck_assert_str_eq(sigchain("run %s --in u=2 --duration 0.2s", names[i]).out, "t,y\n0,84\n0.1,84\n");
    }
}

START_TEST(flags_reach_the_compiler_of_their_own_target)
{
    write_text("mine.c", "// sigchain: flags -DA=1\t-DB=20\n// sigchain: host: define C=300\n"
                         "// sigchain: avr: define C=400\n// sigchain: cortex-m4f: flags -mfpu=fpv4-sp-d16\n" HEAD STEP(
                             "out[0] = A + B + C;"));
    ck_assert_str_eq(sigchain("run mine.c --in x=0 --duration 1ms").out, "t,y\n0,321\n");
}

START_TEST(a_comment_may_name_every_target)
{
    for (size_t i = 0; sgc_target_name(i); i++) {
        char text[256];
        snprintf(text, sizeof text, "// sigchain: %s: flags -mnone\n" HEAD STEP(""), sgc_target_name(i));
        write_text("mine.c", text);
        ASSERT_STATUS(sigchain("list mine.c"), 0);
    }
}

START_TEST(a_bad_comment_is_refused_with_its_line)
{
    static const char *const cases[][2] = {{"\n// sigchain: cortex-m5: flags -O3\n", "unknown target"},
                                           {"\n// sigchain: flags O3\n", "begins with \"-\""},
                                           {"\n// sigchain: avr: flags\n", "flags -FLAG"},
                                           {"\n// sigchain: avr: source mine.c\n", "for every target"}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        write_text("mine.c", cases[i][0]);
        outcome run = sigchain("list mine.c");
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, "mine.c:2");
        ASSERT_CONTAINS(run.err, cases[i][1]);
    }
}

SUITE(cpp_runs_its_constructors_and_calls_c, flags_reach_the_compiler_of_their_own_target,
      a_comment_may_name_every_target, a_bad_comment_is_refused_with_its_line)
