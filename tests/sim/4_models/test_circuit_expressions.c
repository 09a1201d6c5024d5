/* Expressions and parameters in netlists. */
#include "support/circuit.h"

#include <stdio.h>

/* The gain of the circuit is the value. */
static bool load_gain(const char *gain, const char *more)
{
    return load(keep_until_the_end(sgc_format_text(&error, "V1 in 0 0\nE1 out 0 in 0 %s\n%s\n", gain, more)));
}

START_TEST(an_expression_has_its_value)
{
    static const struct {
        const char *text, *more;
        double value;
    } cases[] = {
        {"{1+2*3-8/4/2}", "", 6},
        {"'(1 + 2) * 4k7'", "", 14100},
        {"{1e-3*2MEG-1m}", "", 1999.999},
        {"{-2**2 + 2^3^2 - 2**-1}", "", 59.5},
        {"{2*-3 - -1 + 7%4}", "", -2},
        {"{COS(pi) + log(exp(2)) + log10(1k) + sqrt(abs(-16))}", "", 8},
        {"{pow(-2,3) + pwr(-2,3)*10 + pwrs(-2,2)*100}", "", -328},
        {"{int(-2.5) + floor(-2.5)*10 + nint(2.5)*100 + round(2.5)*1k}", "", 3168},
        {"{limit(5,1,3) + limit(0,1,3) + min(1,2) + max(1,2)}", "", 7},
        {"{table(3, 1,10, 2,20, 4,0) + table(0, 1,1, 2,2) + table(9, 1,1, 2,2)}", "", 13},
        {"{1 < 2 && 2 <= 1 || 3 != 3 ? 1/0 : if(1 == 1, 5, unknown)}", "", 5},
        {"a", ".param a = b * (c + 1) b=sqrt (4), c {{b}+'b'}", 10},
        {"a", ".param a=(1+2)*3 b=a>=2", 9},
        {"{pi}", ".param pi=3", 3},
        {"{a-b}", ".param a-b=7", 7},
        {"{r}", ".param r=5\n.step param r list 2 3", 2},
        {"{2*r}", ".STEP DEC PARAM r {1+2} 100 5", 6},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ck_assert_msg(load_gain(cases[i].text, cases[i].more), "%s: %s", cases[i].text, error.message);
        ASSERT_NEAR(creal(response_at(1)), cases[i].value, 1e-9);
    }
}

START_TEST(a_bad_expression_names_its_cause)
{
    static const char *const cases[][3] = {
        {"{1+}", "", "a.cir:3: E1: \"}\" is not expected"},
        {"{2 3}", "", "\"3}\" is not expected"},
        {"2*", "", "ends too early"},
        {"{1/(1/0)}", "", "the division has no finite result"},
        {"{max(sqrt(-1),1)}", "", "sqrt has no finite result"},
        {"{(-2)**3}", "", "simulators differ"},
        {"{2*-3**2}", "", "simulators differ"},
        {"{min(1)}", "", "min takes 2 arguments"},
        {"{table(1,2,3,1,4)}", "", "must rise"},
        {"{f(1)}", ".func f(x) {x}", "f() is not supported"},
        {"{a}", ".param a=2*b\n.param b=1+c", "a.cir:3: E1: b at a.cir:5: \"c\" is neither"},
        {"{a}", ".param a=2*b b=1+a", "the parameter a is defined by itself"},
        {"1", ".param a=2*(1", "a.cir:4: ( is not closed"},
        {"1", ".step param r", "a.cir:4: .step: a parameter and its values are needed"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(load_gain(cases[i][0], cases[i][1]), cases[i][2]);
}

/* Each parameter names the next twice, so evaluating them anew would never end. */
static bool load_chain(int length)
{
    char text[16000];
    int used = snprintf(text, sizeof text, ".param p%d=1", length);
    for (int i = 0; i < length; i++)
        used += snprintf(text + used, sizeof text - (size_t)used, " p%d=p%d*p%d", i, i + 1, i + 1);
    return load_gain("p0", text);
}

START_TEST(depth_is_limited)
{
    ASSERT_OK(load_chain(200));
    ASSERT_NEAR(creal(response_at(1)), 1, 0);
    ASSERT_REFUSED(load_chain(300), "more than 256 deep");
    char text[1000] = "{";
    memset(text + 1, '(', 900);
    text[901] = '}';
    ASSERT_REFUSED(load_gain(text, ""), "more than 256 deep");
}

START_TEST(another_value_reaches_what_depends_on_it)
{
    ASSERT_OK(load("V1 in 0 0\nX1 in out amp a = g + 1\n.param g={2*base}\n.step param base 1 5 1\n"
                   ".subckt amp i o a=100 b={10*a}\n.param c=b+base\nE1 o 0 i 0 {c}\n.ends\n"));
    ASSERT_NEAR(creal(response_at(1)), 31, 1e-12);
    ASSERT_OK(change("param", "base=2"));
    ASSERT_NEAR(creal(response_at(1)), 52, 1e-12);
    ASSERT_OK(change("param", "X1.a=7"));
    ASSERT_NEAR(creal(response_at(1)), 71, 1e-12);
#define BODE "bode circuit --set file=a.cir --set out=out --at 1"
    ASSERT_CONTAINS(sigchain(BODE).err, "a.cir:5: .step gives base only its first value, 1;");
    ck_assert(!strstr(sigchain(BODE " --set param=base=2").err, ".step"));
}

SUITE(an_expression_has_its_value, a_bad_expression_names_its_cause, depth_is_limited,
      another_value_reaches_what_depends_on_it)
