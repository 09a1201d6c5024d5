/* Netlists that name other files. */
#include "support/circuit.h"

#include <stdio.h>
#include <sys/stat.h>

#define TOP "V1 in 0 0\nR1 in out 3k\n" /* lines 2 and 3 */
#define BODE "bode circuit --set file=a.cir --set out=out --at 1"

static void write_library(void)
{
    ck_assert(mkdir("my parts", 0700) == 0);
    write_text("my parts/leg.inc", ".inc value.inc\n.end\nR2 out 0 {r}");
    write_text("my parts/value.inc", ".param r=1k\n");
    write_text("leg.lib", "R9 out 0 1\n.model d d\n.subckt leg a\nR1 a 0 1k\n.ends\n"
                          ".subckt other a\nD1 a 0 d\n.ic v(a)=1\nB1 a 0 v={\n.include gone.lib\n.ends\n");
    write_text("corners.lib", "D1 a b d\n.lib low\nR2 out 0 1\n.endl low\n.LIB Typ\n.lib 'corners.lib' base\n"
                              "R2 out 0 {r}\n.ENDL\n.lib base\n.param r=1k\n.endl\n.lib loop\n.lib corners.lib loop\n"
                              ".endl\n.lib open\n");
}

START_TEST(each_form_reads_its_part)
{
    static const char *const texts[] = {
        TOP ".include \"my parts/leg.inc\" ; a comment",
        TOP ".INC my parts\\leg.inc",
        TOP ".include\n+ '.\\my parts\\leg.inc'",
        TOP "X1 out leg\n.lib leg.lib\n.lib ./leg.lib",
        TOP "X1 out leg\n.lib C:\\Program Files\\lib\\leg.lib",
        TOP ".lib corners.lib typ",
        TOP ".lib a.cir own\n.lib own\nR2 out 0 1k\n.endl",
        TOP "X1 out s\n.subckt s out\n.include my parts/leg.inc\n.ends",
    };
    write_library();
    for (size_t i = 0; i < SGC_COUNT(texts); i++) {
        ck_assert_msg(load(texts[i]), "%s: %s", texts[i], error.message);
        ASSERT_NEAR(creal(response_at(50)), 0.25, 1e-12);
    }
    ASSERT_OK(load(texts[4]));
    ASSERT_CONTAINS(sigchain(BODE).err, "leg.lib is not there, so leg.lib is read");
}

START_TEST(a_refusal_names_the_included_file)
{
    static const char *const cases[][3] = {
        {".include b.inc", "\nR2 out 0 1Ok", "b.inc:2: R2: \"1Ok\""},
        {".include b.inc", "R1 out 0 1k", "b.inc:1: R1: the name is already used on line 3 of a.cir"},
        {".include b.inc", "C1 p q 1n", "b.inc:1: node p floats"},
        {".include b.inc", ".include ./a.cir", "b.inc:1: .include: ./a.cir includes itself"},
        {".include b.inc", ".include b.inc", "b.inc:1: .include: b.inc includes itself"},
        {".include b.inc\n.ends", ".subckt s a", "b.inc:1: .subckt has no .ends"},
        {".subckt s a\n.include b.inc", ".ends", "b.inc:1: .ends: no .subckt is open"},
        {".lib b.inc", "* LTspice Encrypted File\n", "b.inc:1: an encrypted library"},
        {".lib leg.lib\nX1 out other", "", "leg.lib:8: .ic: not supported"},
        {".lib corners.lib loop", "", "corners.lib:13: .lib: corners.lib includes itself"},
        {".lib corners.lib high", "", "a.cir:4: .lib: corners.lib has no section high"},
        {".lib corners.lib open", "", "the section open has no .endl"},
        {".lib gone", "", "a.cir:4: .lib names no file"},
        {".include my parts", "", "my parts is not a regular file"},
        {".include -", "", "there is no file ./-"},
        {".include", "", "the file's name is missing"},
        {".include 'b.inc", "", "' is not closed"},
    };
    write_library();
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        write_text("b.inc", cases[i][1]);
        ASSERT_REFUSED(load(keep_until_the_end(sgc_format_text(&error, TOP "%s\n", cases[i][0]))), cases[i][2]);
    }
}

START_TEST(the_count_of_files_is_limited)
{
    write_text("b.inc", "");
    FILE *file = fopen("many.cir", "w");
    ck_assert(file);
    for (int i = 0; i <= 1000; i++)
        (void)fprintf(file, ".subckt s%d a\n.include b.inc\n.ends\n", i);
    ck_assert(fclose(file) == 0);
    ASSERT_REFUSED(load_file("many.cir"), "many.cir:3002: .include: more than 1000 files");
}

START_TEST(an_amplifier_stands_in_unless_opamp_is_defined)
{
#define OPEN_LOOP "V1 in 0 0\n.lib opamp.sub\nXU1 0 in out opamp"
    ASSERT_OK(load(OPEN_LOOP));
    ASSERT_NEAR(cabs(response_at(100) - 1e5 / (1 + I)), 0, 1e-6);
    ASSERT_OK(load(OPEN_LOOP " Aol=50 GBW=1k"));
    ASSERT_NEAR(cabs(response_at(40) - 50 / (1 + 2 * I)), 0, 1e-9);
    ASSERT_CONTAINS(sigchain(BODE).err, "a.cir:4: no file defines opamp, so a one-pole amplifier stands in");
    ASSERT_REFUSED(load(OPEN_LOOP " GBW=0"), "a.cir:4: XU1: ");
    ASSERT_REFUSED(load("X1 a b c d e opamp"), "there is no .subckt opamp");
    write_text("opamp.sub", ".subckt opamp p m o\nE1 o 0 p m 7\n.ends\n");
    ASSERT_OK(load(OPEN_LOOP));
    ASSERT_NEAR(creal(response_at(100)), -7, 1e-12);
    ck_assert(!strstr(sigchain(BODE).err, "stands in"));
}

SUITE(each_form_reads_its_part, a_refusal_names_the_included_file, the_count_of_files_is_limited,
      an_amplifier_stands_in_unless_opamp_is_defined)
