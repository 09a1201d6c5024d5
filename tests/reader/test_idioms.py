"""Ways of writing that real firmware has, each with what it is worth by hand, and code that must be refused."""
import subprocess
import unittest

import tools
import numpy as np
from flows import Flow, Refusal

HEAD = "#include <assert.h>\n#include <math.h>\n#include <stdlib.h>\n#include <string.h>\n#include <sigchain/dut.h>\n"
LINE = HEAD.count("\n") + 3
X = np.concatenate([np.arange(-600, 600), [-32768, 32767, -32768, 32767]])[:, None]


def source(step, before="", reset=""):
    return (f"{HEAD}{before}\nvoid sgc_dut_reset(void) {{ {reset} }}\n"
            f"void sgc_dut_step(const int32_t *in, int32_t *out) {{ int32_t x = in[0], y = 0; {step} out[0] = y; }}\n")


def read_as(name, text, *flags, settings=()):
    (tools.FOLDER / name).write_text(text)
    tools.output_of(tools.clang(), "-O0", "-g", "-w", "-emit-llvm", "-c", tools.INCLUDE, *flags, name, "-o", "code.bc")
    return tools.output_of(tools.READER, *settings, "--", "code.bc").decode()


class Idioms(unittest.TestCase):
    def assert_reads(self, text, expected, low=0, high=0):
        """The reference is `expected`, the error's ends are these, and the compiled code stays between them."""
        file = tools.written("idiom", text)
        flow = tools.read(file)
        np.testing.assert_allclose(flow.output(flow.evaluate(X)), expected, rtol=1e-6, atol=1e-9)
        ends = [flow.output(end) - flow.output(flow.evaluate(X, clamps=False))
                for end in flow.around(flow.evaluate(X, clamps=False))]
        np.testing.assert_allclose([ends[0].min(), ends[1].max()], [low, high], atol=0.002)
        error = tools.compiled(file)(X) - expected
        self.assertTrue(low - 0.002 <= error.min() and error.max() <= high + 0.002, (error.min(), error.max()))
        return flow

    def test_each_way_to_round_has_its_own_interval(self):
        for step, low, high in [
                ("y = (x & ~15) / 16;", -15 / 16, 0),
                ("y = (x - (x & 15)) / 16;", -15 / 16, 0),
                ("y = (x - x % 16) >> 4;", -15 / 16, 15 / 16),
                ("y = -(x / -16);", -15 / 16, 15 / 16),
                ("y = ~~x >> 4;", -15 / 16, 0),
                ("y = x / 16; if (x % 16 < 0) y--;", -15 / 16, 0),
                ("y = (x * 4) >> 6;", -15 / 16, 0),
                ("y = ((x >> 3) + 1) >> 1;", -7 / 16, 1 / 2),
                ("y = (x >> 4) + (x >> 3 & 1);", -7 / 16, 1 / 2),
                ("y = x >> 4; if (x & 8) y++;", -7 / 16, 1 / 2),
                ("y = (x >> 4) + ((x & 15) >= 8);", -7 / 16, 1 / 2),
                ("y = (x + (x < 0 ? -8 : 8)) / 16;", -1 / 2, 1 / 2),
                ("y = (abs(x) + 8) >> 4; if (x < 0) y = -y;", -1 / 2, 1 / 2),
                ("y = (x + (x >> 31 & 15)) >> 4;", -15 / 16, 15 / 16),
                ("y = (int16_t)((uint32_t)x >> 4);", -15 / 16, 0),
                ("y = (int16_t)((x >> 4) & 0xFFFF);", -15 / 16, 0),
                ("y = lrintf(x / 16.0f);", -1 / 2, 1 / 2),
                ("y = floor(x * 0.0625);", -1, 0),
                ("float v = x / 16.0f; y = v + (v < 0 ? -0.5f : 0.5f);", -1 / 2, 1 / 2)]:
            with self.subTest(step):
                self.assert_reads(source(step), X / 16, low, high)

    def test_each_way_to_clamp_is_a_clamp(self):
        for step in ["y = x > 500 ? 500 : x < -300 ? -300 : x;",
                     "y = x; if (y >= 500) y = 500; if (y <= -300) y = -300;",
                     "if (x + 1 > 501) y = 500; else if (-300 > x) y = -300; else y = (int16_t)x;",
                     "y = x; if ((uint32_t)(y + 300) > 800) y = y < 0 ? -300 : 500;",
                     "y = fmaxf(fminf(x, 500), -300);",
                     "static int clipped; y = x; if (y > 500) y = 500, clipped = 1; if (y < -300) y = -300;"]:
            with self.subTest(step):
                flow = self.assert_reads(source(step), np.clip(X, -300, 500))
                self.assertEqual(flow.phases[0].limits, [])

    def test_a_test_whether_a_value_fits_is_no_wrap(self):
        text = source("y = 3 * x; if ((int16_t)y != y) y = (y >> 31) ^ 0x7FFF;")
        self.assert_reads(text, np.clip(3 * X, -32768, 32767))
        wide = "int64_t v = x * 100000LL; y = (int32_t)(v >> 32) != (int32_t)v >> 31 ? 0x7FFFFFFF ^ (v >> 63) : v;"
        self.assertNotIn("wraps", read_as("wide.c", source(wide)))

    def test_a_running_sum_behind_a_recursive_filter_cancels(self):
        text = source("a += (x - a) >> 1; s += a - r; r = a; y = s;", "static int32_t a, r, s;")
        expected = np.convolve(X[:, 0], 0.5 ** np.arange(1, 80))[:len(X), None]
        nodes = self.assert_reads(text, expected, -1, 0).phases[0].nodes
        self.assertEqual(sum((1, i, 1) in node.terms for i, node in enumerate(nodes)), 1, "one loop is left")

    def test_what_only_looks_like_a_clamp_or_a_rounding_is_a_limit(self):
        for step, high in [("y = x > 500 ? 0 : x;", 500), ("y = x > 500 ? 501 + (x > 600) : x;", 500),
                           ("y = x > 500 ? 400 : x;", 500), ("y = x > 500 ? x + 9 : x;", 500),
                           ("y = x > 0 ? 1000 : -1000;", 0), ("assert(x < 77); y = x;", 76),
                           ("y = x; while (y > 360) y -= 360;", 360), ("y = x > 9 ? x * x : x;", 9)]:
            with self.subTest(step):
                text = read_as("near.c", source(step))
                self.assertRegex(text, rf"limit 1 -inf {high} branches")

    def test_state_is_found_however_it_is_kept(self):
        late = np.vstack([[[0]] * 2, X[:-2]])
        for step, before, reset in [
                ("y = p[1]; memmove(p + 1, p, sizeof *p); p[0] = x;", "static int16_t *p;", "p = calloc(2, 2);"),
                ("y = s.b; s = shifted(s, x);", "typedef struct { int32_t a, b; } T; static T s; "
                 "static T shifted(T t, int32_t x) { t.b = t.a; t.a = x; return t; }", ""),
                ("y = s.b; s = shifted(s, x);", "typedef struct { int64_t a, b; } T; static T s; "
                 "static T shifted(T t, int32_t x) { return (T){x, t.a}; }", ""),
                ("y = s.v[1]; s = shifted(s, x);", "typedef struct { int64_t v[5]; } T; static T s; "
                 "static T shifted(T t, int32_t x) { t.v[1] = t.v[0]; t.v[0] = x; return t; }", ""),
                ("y = *at; *at = x; if (++at == r + 2) at = r;", "static int r[2], *at = r;", ""),
                ("switch (k ^= 1) { case 1: y = *r; *r = x; break; default: y = r[1]; r[1] = x; }",
                 "static int r[2], k;", ""),
                ("y = r[n % 2]; r[n++ % 2] = x;", "static int r[2]; static uint16_t n;", "")]:
            with self.subTest(step):
                self.assertEqual(len(self.assert_reads(source(step, before, reset), late).phases), 1)

    def test_a_state_that_starts_elsewhere_decays_from_there(self):
        flow = tools.read(tools.written("start", source("y = s; s = s / 2 + x;", "static int s = 4096;")))
        np.testing.assert_allclose(flow.output(flow.evaluate(np.zeros((9, 1))))[:, 0], 4096 / 2 ** np.arange(9))

    def test_a_remainder_that_is_carried_by_narrowing_cancels(self):
        text = source("int32_t v = 21845 * x + rest; rest = v; y = v >> 16;", "static uint16_t rest;")
        self.assert_reads(text, X * 21845 / 65536, -1, 1)

    def test_a_counter_holds_only_until_its_wrap_would_show(self):
        for declared, index, horizon in [("uint32_t", "& 3", np.inf), ("uint32_t", "% 3", 2**31),
                                         ("int", "& 3", 2**31)]:
            text = source(f"y = r[n {index}]; r[n++ {index}] = x;", f"static int r[4]; static {declared} n;")
            np.testing.assert_allclose(Flow(read_as("count.c", text)).horizon, horizon, rtol=1e-8)

    def test_constructors_settings_and_the_width_of_int_are_followed(self):
        text = (f"{HEAD}struct Base {{ virtual float gain() const = 0; }};\n"
                "struct Gain : Base { float g; Gain(float db) : g(powf(10, db / 20)) {}\n"
                "float gain() const { return g; } };\n"
                "static Base *gain = new Gain[1]{20}; static int times; SGC_DUT_SETTINGS({\"n\", -9, 9, 1});\n"
                "sgc_refusal sgc_dut_configure(const int32_t *s) { times = s[0]; return times ? NULL : \"n\"; }\n"
                "void sgc_dut_reset() {}\nvoid sgc_dut_step(const int32_t *in, int32_t *out) "
                "{ out[0] = times * in[0] * gain->gain(); }\n")
        flow = Flow(read_as("gain.cpp", text, settings=["-3"]))
        np.testing.assert_allclose(flow.output(flow.evaluate(X)), -30 * X)
        self.assertIn("undecided gain.cpp:10: it refuses these settings", read_as("gain.cpp", text, settings=["0"]))
        bare = "void sgc_dut_reset(void) {}\nvoid sgc_dut_step(const long *in, long *out) { *out = 2 * (int)*in; }\n"
        self.assertIn("-32768 32767 overflows", read_as("narrow.c", bare, "--target=avr"))

    def test_what_is_not_linear_or_not_known_is_refused_at_its_line(self):
        for step, reason in [
                ("y = x * x;", "multiplies two signals"), ("y = 9 / x;", "by a signal"), ("y = 1 << x;", "by a signal"),
                ("y = 1.0f / x;", "by a signal"), ("float v = x; y = v * v;", "multiplies two signals"),
                ("static int t[4]; y = t[x];", "indexes a table"), ("y = sqrtf(x);", "sqrt of a signal"),
                ("y = rand();", "calls rand, which has no source"), ("extern int e; y = e;", "e, which has no source"),
                ("static volatile int v; y = v;", "volatile"), ("y = *(int *)64;", "fixed address"),
                ("y = x | 1;", "sets or flips"), ("y = x & 5;", "scattered"), ("y = x & 0xFFF;", "low bits"),
                ("static int s; y = x ^ s; s = x;", "bits of two"), ("int u; y = u + x;", "never set"),
                ("static int r[2], n; r[n++] = x; y = r[0];", "outside"), ("y = x / (int)(y * 2);", "divides by 0"),
                ("switch (x) { case 3: y = 1; }", "switches"), ("__asm__(\"nop\");", "assembly"),
                ("float v = x; memcpy(&y, &v, 4);", "another type"), ("y = (long double)x / 3;", "long double"),
                ("y = x * 0x1p-90f * 0x1p-90f * 0x1p60f;", "underflow"), ("y = x * 1e30f;", "more than 2"),
                ("static uint32_t n; y = ++n > 1000000 ? 0 : x;", "do not repeat"),
                ("static int r[3]; static uint16_t n; y = r[n % 3]; r[n++ % 3] = x;", "do not repeat"),
                ("static int zero, set; if (!set) zero = x, set = 1; y = x - zero;", "only while it started"),
                ("static int n = 2147483647; y = x + n++;", "whatever the input"), ("free(malloc(4));", "heap"),
                ("sgc_dut_step(in, out);", "recurses"), ("for (;;) {}", "never returns")]:
            with self.subTest(step), self.assertRaisesRegex(Refusal, rf"^odd\.c:{LINE}: .*{reason}"):
                Flow(read_as("odd.c", source(step)))

    def test_bad_use_is_an_error(self):
        tools.written("text", "no bitcode")
        for arguments, cause in [([], "usage"), (["x", "--", "a.bc"], "usage"), (["--", "missing.bc"], "missing.bc"),
                                 (["--", "text.c"], "no bitcode")]:
            done = subprocess.run([tools.READER, *arguments], cwd=tools.FOLDER, capture_output=True, text=True)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    tools.main()
