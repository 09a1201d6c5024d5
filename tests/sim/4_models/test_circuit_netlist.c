/* How netlists are read, and what is refused. */
#include "4_models/circuit/card.h"
#include "support/circuit.h"

#include <stdio.h>

#define DIVIDER "V1 in 0 0\nR1 in out 3k\nR2 out 0 1k\n" /* lines 2 to 4 */

START_TEST(numbers_take_suffixes_and_units)
{
    static const struct {
        const char *text;
        double value;
    } good[] = {{"1T", 1e12},  {"1g", 1e9},     {"2MEG", 2e6},     {"2M", 2e-3},  {"4.7kOhm", 4700}, {"4k7", 4700},
                {"2R2", 2.2},  {"10uF", 1e-5},  {"1µ", 1e-6},      {"1μH", 1e-6}, {"3n3", 3.3e-9},   {".5p", 5e-13},
                {"1F", 1e-15}, {"-1e3k", -1e6}, {"1mil", 25.4e-6}, {"+5V", 5},    {"1kΩ", 1000}};
    static const char *const bad[] = {"", "k", "1Ok", "1.2.3", "1.5k7", "1e999", "nan", "inf", "0x10"};
    double value;
    for (size_t i = 0; i < SGC_COUNT(good); i++) {
        ck_assert_msg(sgc_spice_number(good[i].text, &value), "%s", good[i].text);
        ASSERT_NEAR(value / good[i].value, 1, 1e-15);
    }
    for (size_t i = 0; i < SGC_COUNT(bad); i++)
        ck_assert_msg(!sgc_spice_number(bad[i], &value), "%s", bad[i]);
}

START_TEST(a_divider_has_many_spellings)
{
    static const char *const texts[] = {
        "v1 IN gnd dc 0 ac 1 0\n\tr1 in OUT\n* between\n\n+ 3K ; top\nR2 Out 0 R=1k $ bottom\n.END\nnot read\n",
        ".PARAM a = 3k, b={c}\n.param c 1k\nV1 in 0 PULSE(0 1 0 1n 1n 1 2)\nR1 in out 'a'\nR2 out 0 { b }",
        DIVIDER ".tran 1u 1m\n+ uic\n.options reltol=1e-4\n.model d d(is=1n)\n.control\nrun\n.endc\n",
        "V1 /in GND DC ac=1 AC 1\nR1 /in /out 3k\nR2 /out /+0V 1k\nV2 /+0V GND dc(0)\nC1 /out unconnected-_C1_ 1u\n",
        DIVIDER ".subckt unused a\nD1 a 0 d\n.ends\n",
        "V1 in 0\nX1 in top\nR2 out 0 1k\n.global out\n.subckt top a\nR1 a out 3k\n.ends\n",
        ".subckt two a b params: r=1\n.subckt one a b r=1\nR1 a b {r}\n.ends\nX1 a m one r={r}\nX2 m b one "
        "r={r}\n.ends\n"
        "V1 in 0 0\nX1 in out two r=1.5k\nX2 out 0 two params: r=500\n",
    };
    for (size_t i = 0; i < SGC_COUNT(texts); i++) {
        ASSERT_OK(load(texts[i]));
        ASSERT_NEAR(creal(response_at(50)), 0.25, 1e-12);
    }
}

/* The same circuit in the form of each program's export; LTspice's is in Windows-1252. */
START_TEST(the_forms_of_ltspice_and_kicad_are_read)
{
    double complex s = 2 * M_PI * 500 * I, shunt = 0.2 + 1e7 / s;
    double complex wanted = shunt / (10050 + shunt) * 2 * 4700 / (4712 + 0.01 * s);
    ASSERT_OK(load_file(TEST_SOURCE_FOLDER "/tests/sim/4_models/netlists/ltspice.net"));
    ASSERT_NEAR(cabs(response_at(500) - wanted), 0, 1e-11);
    ASSERT_OK(load_file(TEST_SOURCE_FOLDER "/tests/sim/4_models/netlists/kicad.cir"));
    ASSERT_NEAR(cabs(response_at(500) - wanted), 0, 1e-11);
}

START_TEST(a_refusal_names_the_line_and_the_cause)
{
    static const char *const cases[][2] = {
        {"D1 out 0 D\n.lib standard.dio", "a.cir:5: D1: this element is not supported"},
        {"K1 L1 L2 1", "a.cir:5: K1: there is no inductor L1"},
        {"X1 out s\n.subckt s a\nQ1 a a 0 npn\n.ends", "a.cir:7: Q1: this element is not supported"},
        {"E1 a 0 value={V(in)*2}", "a.cir:5: E1: value is not supported"},
        {"G1 a 0 POLY(1) in 0 0 1", "a.cir:5: G1: POLY is not supported"},
        {".include parts.lib", "a.cir:5: .include: there is no file parts.lib"},
        {".ic V(out)=1", "a.cir:5: .ic: not supported; give IC="},
        {"R3 lost away 1k", "a.cir:5: node lost floats"},
        {"I1 0 fed 1m", "a.cir:5: node fed floats"},
        {"E1 a 0 sensed 0 1", "a.cir:5: node sensed floats"},
        {"X1 out s\n.subckt s a\nC1 p q 1n\n.ends", "a.cir:7: node X1.p floats"},
        {"V2 in 0 1", "a.cir:5: V2 closes a loop"},
        {"r1 out 0 1k", "a.cir:5: r1: the name is already used on line 3"},
        {"R3 out 0", "a.cir:5: R3: 2 nodes and a value are needed"},
        {"R3 out 0 1Ok", "a.cir:5: R3: \"1Ok\" is neither a number nor a parameter"},
        {"R3 out 0 4,7k", "a.cir:5: R3: \"7k\" is not expected"},
        {"R3 out 0 {2*r}", "a.cir:5: R3: \"r\" is neither a number nor a parameter"},
        {"R3 out 0 {r", "a.cir:5: { is not closed"},
        {"R3 out 0 1k tc1=1m", "a.cir:5: R3: tc1= is not supported"},
        {"R3 out 0 1k m=0", "a.cir:5: R3: m= must be above 0"},
        {"R3 out 0 1k m=", "a.cir:5: R3: m= has no value"},
        {"C1 out 0 1e200 m=1e200", "a.cir:5: C1: the value is out of range"},
        {".param a={b} b={a}\nR3 out 0 {a}", "defined by itself"},
        {".param a=1 A=2", "a.cir:5: .param: A is already defined"},
        {".param a=1 2", "a.cir:5: .param: expected NAME=VALUE"},
        {"X1 out nothing", "a.cir:5: X1: there is no .subckt nothing"},
        {"X1 in out s\n.subckt s a\n.ends", "a.cir:5: X1: s takes 1 nodes, not 2"},
        {"X1 out s m=2\n.subckt s a\n.ends", "a.cir:5: X1: m= is not supported"},
        {"X1 out s\n.subckt s a\nX1 a s\n.ends", "a.cir:7: X1: the subcircuit contains itself"},
        {".subckt s a\n.ends\n.subckt S b\n.ends", "a.cir:7: .subckt: S is already defined on line 5"},
        {".subckt s a", "a.cir:5: .subckt has no .ends"},
        {".subckt", "a.cir:5: .subckt: the name is missing"},
        {".ends", "a.cir:5: .ends: no .subckt is open"},
        {".control\nrun", "a.cir:5: .control has no .endc"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        char text[200];
        (void)snprintf(text, sizeof text, DIVIDER "%s\n", cases[i][0]);
        ASSERT_REFUSED(load(text), cases[i][1]);
    }
    ASSERT_REFUSED(load("+ 1k\n"), "a.cir:2: there is no statement");
    ASSERT_REFUSED(load("R1 out 0 1k\n"), "a.cir has no V or I source");
    ASSERT_REFUSED(load(""), "a.cir has no V or I source");
    ASSERT_REFUSED(load_file("missing.cir"), "missing.cir");
    write_text("bare.cir", "C1 out 0 1u\n" DIVIDER);
    ASSERT_REFUSED(load_file("bare.cir"), "bare.cir:1: C1: the first line is the title");
}

START_TEST(a_wrong_input_or_output_is_named)
{
    ASSERT_OK(load(DIVIDER));
    ASSERT_REFUSED(change("out", "outt"), "did you mean \"out\"");
    ASSERT_REFUSED(change("out", "I(R1)"), "is not NODE, V(NODE) or V(NODE,NODE)");
    ASSERT_REFUSED(change("in", "R1"), "no source \"R1\"; its likeliest input is V1");
}

static const char *notes_of(const char *statements, const char *arguments)
{
    ASSERT_OK(load(statements));
    outcome run = sigchain("run circuit --set file=a.cir --set out=out --in x=0 --duration 1ms %s", arguments);
    ASSERT_STATUS(run, 0);
    return run.err;
}

START_TEST(the_input_is_the_source_with_ac_or_else_with_a_waveform)
{
#define MIXER "\nR1 a out 1k\nR2 b out 3k\n" /* 0.75 from a, and 0.25 from b */
    static const struct {
        const char *text;
        double gain;
        bool doubt;
    } cases[] = {
        {"V1 a 0 5\nV2 b 0 AC 1" MIXER, 0.25, false},
        {"V1 a 0 5 AC 0\nV2 b 0 DC 0 ac" MIXER, 0.25, false},
        {"V1 a 0 DC 5 AC 0\nV2 b 0 SIN(0 1 50)" MIXER, 0.25, false},
        {"V1 a 0 5\nX1 b s\n.subckt s p\nV1 p 0 AC 1\n.ends" MIXER, 0.25, false},
        {"X1 a s\nV2 b 0 0\n.subckt s p\nV1 p 0 5\n.ends" MIXER, 0.25, false},
        {"V1 a 0 PWL(0 0 1m 5)\nV2 b 0 AC 1" MIXER, 0.25, true},
        {"V1 a 0 AC 1\nV2 b 0 AC 1" MIXER, 0.75, true},
        {"V1 a 0 5\nV2 b 0 0" MIXER, 0.75, true},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        const char *notes = notes_of(cases[i].text, "");
        ck_assert_msg((strstr(notes, "could be it too") != NULL) == cases[i].doubt, "%s%s", cases[i].text, notes);
        ASSERT_NEAR(creal(response_at(0)), cases[i].gain, 1e-12);
    }
    ck_assert(!strstr(notes_of("V1 a 0 5\nV2 b 0 0" MIXER, "--set in=V2"), "could be it too"));
}

/* 3200 counts to the volt. */
START_TEST(a_device_chooses_its_source)
{
#define DEVICE "run aio22u --set circuit.1=a.cir --set circuit_out.1=out --in in1=8 --probe 6401.1 --duration 0.1s"
    ASSERT_OK(load("V1 a 0 0\nV2 b 0 0" MIXER));
    outcome run = sigchain(DEVICE);
    ASSERT_CONTAINS(run.out, ",19200\n");
    ASSERT_CONTAINS(run.err, "a.cir:2: V1 is taken as the input, but V2 on line 3 could be it too");
    run = sigchain(DEVICE " --set circuit_in.1=V2");
    ASSERT_CONTAINS(run.out, ",6400\n");
    ck_assert(!strstr(run.err, "could be it too"));
    ASSERT_CONTAINS(sigchain(DEVICE " --set circuit_in.1=V3").err, "in: a.cir has no source \"V3\"");
    ASSERT_CONTAINS(sigchain(DEVICE " --set circuit_in.2=V2 --in in2=1").err, "circuit.2 names no netlist");
}

START_TEST(what_has_no_effect_is_told)
{
#define LEG DIVIDER ".param top=1k spare=1\n.subckt leg a r=1k c=1n\nR1 a 0 {r}\n.ends\n" /* to line 8 */
    static const char *const cases[][3] = {
        {LEG "X1 out leg rr=2k", "", "a.cir:9: X1 gives rr, which no part"},
        {LEG "X1 out leg c=2n", "", "a.cir:9: X1 gives c, which no part"},
        {LEG "X1 out leg", "--set param=spare=2", "param sets spare, which no part"},
        {LEG "X1 out leg", "--set param=x1.c=2n", "param sets X1.c, which no part"},
        {DIVIDER ".control\nALTER R1 = 1k\n.endc", "", "a.cir:6: alter is not applied"},
        {DIVIDER ".control\nalterparam r=1k\n.endc", "", "a.cir:6: alterparam is not applied"},
        {DIVIDER ".control\noption rshunt=1k\n.endc", "", "a.cir:6: rshunt is not applied"},
        {DIVIDER ".step V1 1 2 1", "", "a.cir:5: .step is not applied"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_CONTAINS(notes_of(cases[i][0], cases[i][1]), cases[i][2]);
    ck_assert(
        !strstr(notes_of(LEG "X1 out leg r={top}\n.control\nset numdgt=9\n.endc", "--set param=top=2k"), "a.cir"));
}

START_TEST(the_shunts_of_the_options_load_every_node)
{
    ASSERT_OK(load(DIVIDER ".options reltol=1e-4 RSHUNT = 1.5k\n+ cshunt=1u gshunt=2m\n"));
    ASSERT_NEAR(cabs(response_at(100) - 1 / (12 + 3e-3 * 200 * M_PI * I)), 0, 1e-12);
    ASSERT_REFUSED(load(DIVIDER ".option cshunt=\n"), "a.cir:5: .option: cshunt needs a number");
    ASSERT_REFUSED(load(DIVIDER ".opt rshunt=-1\n"), "rshunt needs a number that is not below 0");
}

static void assert_run_refused(const char *arguments, const char *cause)
{
    outcome run = sigchain("run circuit --in x=1 --duration 1s %s", arguments);
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, cause);
}

START_TEST(a_circuit_that_cannot_run_says_why)
{
    assert_run_refused("", "needs the setting file");
    ASSERT_OK(load("V1 in 0 0\nI1 0 out 1m\nC1 out 0 1u\n"));
    assert_run_refused("--set file=a.cir", "needs the setting out");
    assert_run_refused("--set file=a.cir --set out=out", "no operating point");
    ASSERT_OK(load("I1 0 out 0\nR1 out 0 -100\nC1 out 0 1u\n"));
    assert_run_refused("--set file=a.cir --set out=out", "unstable");
    ASSERT_OK(load("I1 0 out 0\nR1 out 0 -100\nR2 out 0 100\n"));
    assert_run_refused("--set file=a.cir --set out=out", "no single solution");
}

/* Each of the levels holds so many of the next, and the last holds `leaf`. */
static bool load_tree(int levels, int branches, const char *leaf)
{
    FILE *file = fopen("tree.cir", "w");
    ck_assert(file && fputs("Tree\n" DIVIDER "X1 out s1\n", file) >= 0);
    for (int level = 1; level < levels; level++) {
        (void)fprintf(file, ".subckt s%d a\n", level);
        for (int i = 0; i < branches; i++)
            (void)fprintf(file, "X%d a s%d\n", i, level + 1);
        (void)fputs(".ends\n", file);
    }
    ck_assert(fprintf(file, ".subckt s%d a\n%s\n.ends\n", levels, leaf) > 0 && fclose(file) == 0);
    return load_file("tree.cir");
}

START_TEST(the_limits_are_refused_before_anything_is_expanded)
{
    ASSERT_OK(load_tree(32, 1, "R1 a 0 1.5k"));
    ASSERT_NEAR(creal(response_at(0)), 1 / 6.0, 1e-12);
    ASSERT_REFUSED(load_tree(33, 1, "R1 a 0 1k"), "more than 32 deep");
    ASSERT_REFUSED(load_tree(7, 10, "R1 a b 1k"), "more than 1,000,000 nodes");
    ASSERT_REFUSED(load_tree(30, 10, "R1 a 0 1k"), "more than 5,000,000 elements");
    ASSERT_REFUSED(load_tree(7, 10, ".param a=1 b=1 c=1 d=1 e=1 f=1 g=1 h=1 i=1 j=1 k=1 l=1 m=1 n=1 o=1 p=1"),
                   "more than 50,000,000 words");
    char *line = keep_until_the_end(calloc((1 << 20) + 2, 1));
    ck_assert(line);
    ASSERT_REFUSED(load(memset(line, '*', (1 << 20) + 1)), "a.cir:2");
}

START_TEST(a_damaged_netlist_is_read_or_refused_with_its_name)
{
    static const char marks[] = " \n+*.=(){}'\";0xXeE";
    const char *whole = read_text(TEST_SOURCE_FOLDER "/examples/circuits/anti_alias.cir");
    for (int round = 0; round < 500; round++) {
        char *text = strdup(whole);
        ck_assert(text);
        for (int k = random_between(1, 3); k > 0; k--)
            text[random_between(0, (int32_t)strlen(text) - 1)] = marks[random_between(0, sizeof marks - 2)];
        write_text("a.cir", text);
        free(text);
        double complex response;
        if (!load_file("a.cir") || !circuit->descriptor->linear.transfer(circuit, 50, &response, &error))
            ASSERT_CONTAINS(error.message, "a.cir");
    }
}

SUITE(numbers_take_suffixes_and_units, a_divider_has_many_spellings, the_forms_of_ltspice_and_kicad_are_read,
      a_refusal_names_the_line_and_the_cause, a_wrong_input_or_output_is_named, a_circuit_that_cannot_run_says_why,
      the_input_is_the_source_with_ac_or_else_with_a_waveform, a_device_chooses_its_source, what_has_no_effect_is_told,
      the_shunts_of_the_options_load_every_node, the_limits_are_refused_before_anything_is_expanded,
      a_damaged_netlist_is_read_or_refused_with_its_name)
