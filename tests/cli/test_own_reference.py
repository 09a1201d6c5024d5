"""A user's source as a model with a reference, a linear model and a design.

Each test runs twice: with the flow typed from the source and served by a stand-in, and with sigchain-reader itself.
"""
import cmath
import csv
import json
import math
import os
import re
import unittest
from pathlib import Path

from harness import PROGRAM, CommandTest

HEAD = "#include <sigchain/dut.h>\n"
TICK = "phase\none\ninput\n"


def program(state, step, flow, declared=""):
    """The step stands in line 4."""
    return (f"{HEAD}static {state}; {declared}\nvoid sgc_dut_reset(void) {{}}\n"
            f"void sgc_dut_step(const int32_t *in, int32_t *out) {{ {step} }}\n", flow)


SHIFT = "y += (in[0] - y) >> 3; out[0] = y;"
SHIFT_FLOW = TICK + "round -0.875 0 floor 0 2 0.125 1 0 -0.125 3 1\nsum 2 1 3 1 1 2 0\noutput 3\n"
AVERAGE = program("int32_t y", SHIFT, SHIFT_FLOW)
GATED = program("int32_t y", "if (in[0] > 9000) { out[0] = in[0] * in[0]; return; } " + SHIFT,
                SHIFT_FLOW + "limit 1 -inf 9000 branches 0\n")
DOUBLED = program("int32_t y", "y = 2 * in[0]; out[0] = y > 20001 ? 20001 : y < -20001 ? -20001 : y;",
                  TICK + "clamp -20001 20001 0 1 2 1 0\noutput 2\n")
SETTABLE = program("int32_t y, shift", "y += (in[0] - y) >> shift; out[0] = y;", SHIFT_FLOW,
                   'SGC_DUT_SETTINGS({"shift", 0, 8, 3}); '
                   "sgc_refusal sgc_dut_configure(const int32_t *s) { shift = s[0]; return NULL; }")
PAIRS = program("int32_t first, odd", "if (odd) out[0] = first + in[0]; first = in[0]; odd = !odd;",
                TICK + "sum 1 1 2 1\noutput 2\n" + TICK + "sum 2 1 1 0 1 1 1\noutput 2\n")
ECHO = program("int16_t past[200], at", "out[0] = in[0] + past[at]; past[at] = in[0]; at = (at + 1) % 200;",
               TICK + "sum 2 1 1 0 1 1 200\noutput 2\n")
FLOATING = program("float y", "y = y * 0.5f + (float)in[0]; out[0] = (int32_t)y;",
                   TICK + "float 24 0 2 0.5 2 1 1 1 0\nround -1 1 zero 0 1 1 2 0\noutput 3\n")
INTEGRATOR = program("int32_t sum", "sum -= in[0]; sum = sum > 99999 ? 99999 : sum < -99999 ? -99999 : sum; "
                     "out[0] = sum >> 2;",
                     TICK + "clamp -99999 99999 0 2 1 2 1 -1 1 0\nround -0.75 0 floor 0 1 0.25 2 0\noutput 3\n")
LARGER = program("int32_t last", "out[0] = in[0] > last ? in[0] * in[0] / 32768 : last; last = in[0];",
                 TICK + "sum 2 1 1 0 -1 1 1\nsum 1 1 1 1\nlimit 2 -inf 0 branches 0\noutput 3\n")
DEAD_BAND = program("int32_t y", "y = in[0]; out[0] = y > 100 || y < -100 ? y : 0;",
                    TICK + "sum 0\nlimit 1 -100 100 branches 0\noutput 2\n")
WRAPPING = program("int16_t y", "y = (int16_t)(4 * in[0]); out[0] = y;",
                   TICK + "sum 1 4 1 0\nlimit 2 -32768 32767 wraps 0\noutput 2\n")
SQUARE = program("int32_t y", "y = in[0] * in[0]; out[0] = y;", None)

LONE = "[run]\nduration = 1s\n[model f]\ntype = f.c\nx = {}\n{}[expect]\n{}\n"
DESIGN = "b=1/8 a=1 -7/8"


def average_db(hz):
    return 20 * math.log10(abs(0.125 / (1 - 0.875 * cmath.exp(-2j * math.pi * hz / 205))))


class Base(CommandTest):
    reader = "./reader"

    def use(self, which, design="", spans=""):
        source, flow = which
        self.write("f.c", source + "".join(f"// sigchain: design {line}\n" for line in design.splitlines()))
        answer = f"place f.c:4\n{spans}{flow}end\n" if flow else "nonlinear f.c:4: it multiplies two signals\n"
        self.write("answer", "flow 1\n" + answer)
        self.write("reader", '#!/bin/sh\necho "$1" >>calls\nif [ "$1" = --compiler ]; then echo true; '
                             "else cat answer; fi\n")
        (self.folder / "reader").chmod(0o755)

    def sigchain(self, status, line):
        return self.command(status, line.split(), env={**os.environ, "SIGCHAIN_READER": self.reader})

    def result(self, status, line):
        return json.loads(self.sigchain(status, line + " --json")[0])

    def expect(self, status, expectation, source="5", more=""):
        return "".join(self.sigchain(status, "verify " + self.write("a.ini", LONE.format(source, more, expectation))))

    def trace(self, source):
        out, err = self.sigchain(0, f"run f.c --in x={source} --duration 1s --reference")
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(out.splitlines())], err


class Typed(Base):
    def test_the_reference_arrives_where_the_code_sticks(self):
        self.use(AVERAGE)
        rows, err = self.trace(5)
        self.assertEqual(err, "")
        for tick, row in enumerate(rows):
            self.assertEqual(row["y"], 0)
            self.assertAlmostEqual(row["y_ref"], 5 * (1 - 0.875 ** (tick + 1)), delta=1e-5)
        self.expect(0, "f.y.max_error < 5.001")
        self.expect(1, "f.y.max_error < 4.99")

    def test_a_clamp_acts_in_the_reference(self):
        self.use(DOUBLED)
        self.assertEqual(self.trace(30000)[0][-1]["y_ref"], 20001)

    def test_the_response_is_exact(self):
        self.use(AVERAGE)
        bode = self.result(0, "bode f.c --at 1,20")
        self.assertEqual(bode["method"], "exact")
        for point in bode["points"]:
            self.assertAlmostEqual(point["gain_db"], average_db(point["hz"]), delta=0.02)
        self.assertEqual(self.result(0, "step f.c")["method"], "exact")

    def test_a_scenario_has_its_bound(self):
        self.use(AVERAGE)
        self.expect(0, "error_bound(f.x, f.y) < 7.001")
        self.expect(1, "error_bound(f.x, f.y) < 6.999")

    def test_a_float_adds_its_last_place(self):
        self.use(FLOATING)
        self.expect(0, "error_bound(f.x, f.y) < 1.02")
        self.expect(1, "error_bound(f.x, f.y) < 1.001")
        self.write("f.c", FLOATING[0] + "// sigchain: flags -ffast-math\n")
        self.assertIn("-ffast-math", self.expect(1, "error_bound(f.x, f.y) < 1.02"))

    def test_phases_and_long_delays_reach_the_linear_model(self):
        def decimated(z):
            return (1 + 1 / z) ** 2 / 2

        for which, response in (PAIRS, decimated), (ECHO, lambda z: 1 + z ** -200):
            self.use(which)
            gain = abs(response(cmath.exp(2j * math.pi * 31 / 205)))
            self.expect(0, f"gain(f.x, f.y) < {gain * 1.00001} at 31Hz\ngain(f.x, f.y) > {gain * 0.99999} at 31Hz")

    def test_a_loop_has_exact_margins(self):
        """L = 0.25/(z - 1), which is -1/8 at half the rate."""
        self.use(INTEGRATOR)
        self.write("a.ini", "[run]\nduration = 1s\n[model c]\ntype = f.c\nx = p.y\n"
                            "[model p]\ntype = ztf\nrate = 205\nnum = 1\nden = 1 0\nx = c.y\n")
        bode = self.result(0, "bode a.ini --loop c.x")
        self.assertEqual(bode["method"], "exact")
        self.assertAlmostEqual(bode["gain_margin_up"], 8, delta=1e-3)

    def test_verify_holds_it_to_its_bound(self):
        self.use(AVERAGE)
        self.sigchain(0, "record f.c --in x=100 --duration 50ms -o f.vec")
        self.assertEqual(self.result(0, "verify f.vec --strict")["passed"], 2)
        self.assertRegex(self.sigchain(0, "verify f.c")[0], r"f\.c .* 7 ")

    def test_code_that_is_not_linear_names_its_line_and_passes_nothing(self):
        self.use(SQUARE, DESIGN)
        rows, err = self.trace(5)
        self.assertTrue(rows[-1]["y"] == 25 and math.isnan(rows[-1]["y_ref"]))
        self.assertIn("f.c:4", err)
        self.assertIn("f.c:4", self.expect(2, "f.y.max_error < 1"))
        self.assertIn("f.c:4", self.expect(1, "error_bound(f.x, f.y) < 1e9"))
        self.assertIn("f.c:4", self.sigchain(2, "verify f.c")[1])
        self.assertIn("f.c:4", self.sigchain(2, "compare f.c f.c --safe")[1])

    def test_a_branch_at_rest_leaves_no_linear_model(self):
        for which in LARGER, DEAD_BAND:
            self.use(which)
            self.assertIn("f.c:4", self.expect(1, "gain(f.x, f.y) < 1e9 at 1Hz", 0))
        bode = self.result(0, "bode f.c --at 20")
        self.assertEqual(bode["method"], "measured")
        self.assertAlmostEqual(bode["points"][0]["gain_db"], 0, delta=0.02)

    def test_a_wrap_that_the_reference_lacks_is_not_called_linear(self):
        self.use(WRAPPING)
        self.assertAlmostEqual(self.result(0, "bode f.c --at 20")["points"][0]["gain_db"], 12.041, delta=0.01)
        self.assertTrue(self.result(0, "bode f.c --at 20 --amplitude 12000")["points"][0]["saturated"])
        self.assertIn("not linear", self.sigchain(0, "step f.c --amplitude 12000")[1])
        self.expect(1, "f.y.max_error < 65535", 12000)

    def test_a_setting_that_changes_ends_the_reference(self):
        self.use(SETTABLE)
        self.expect(0, "f.y.max_error < 8", 1000)
        change = "[at 0.5]\nf.shift = 1\n"
        self.assertIn("settings change", self.expect(2, "f.y.max_error < 8", 1000, change))
        self.assertIn("settings change", self.expect(1, "error_bound(f.x, f.y) < 8", 1000, change))
        self.write("a.ini", LONE.format(1000, change, ""))
        point = self.result(0, "bode a.ini --from f.x --to f.y --at 20")["points"][0]
        self.assertAlmostEqual(point["gain_db"], -20 * math.log10(abs(2 - cmath.exp(-40j * math.pi / 205))), delta=0.02)

    def test_a_design_is_met_in_each_spelling(self):
        for design in (DESIGN, "b = [1], a = [8, -7]", "sos=1 0 0 1 -0.875 0\nsos=1 0 0 1 0 0 gain=0.125",
                       "moving_average n=8", "ztf num=0.125 0 den=1 -0.875"):
            self.use(AVERAGE, design)
            self.assertIn("lies 0 % from the design's", self.sigchain(0, "verify f.c")[1], design)

    def test_a_missed_design_has_its_cause_named(self):
        for design, cause in (("b=1/8 a=1 7/8", "signs of the feedback terms are swapped"),
                              ("b=-1/8 a=1 -7/8", "wrong sign"),
                              ("b=1/2 a=1 -7/8", "0.25 times the design's, as from a shift that is off by 2"),
                              ("b=1/16 a=1 -7/16", "every coefficient is 2 times"),
                              ("b=0 1/8 a=1 -7/8", "1 tick earlier"),
                              ("moving_average n=8 gain=3", "0.333 times"),
                              ("moving_average n=12", "a coefficient is wrong"),
                              (DESIGN + " gain=1.02 tolerance=1%", "beyond the 1 % allowed")):
            self.use(AVERAGE, design)
            self.assertIn(cause, self.sigchain(1, "verify f.c")[0], design)

    def test_prove_holds_it_to_its_design(self):
        self.use(AVERAGE, DESIGN + " gain=1.02")
        proof = self.result(0, "prove f.c --strict")
        self.assertTrue(proof["design_met"])
        self.assertAlmostEqual(proof["design_deviation_pct"], 100 * 0.02 / 1.02, delta=1e-6)
        self.use(AVERAGE, "b=1/8 a=1 7/8")
        self.assertIn("swapped", self.sigchain(1, "prove f.c")[1])
        self.use(AVERAGE)
        self.assertIsNone(self.result(0, "prove f.c")["design_met"])

    def test_a_design_is_for_the_default_settings(self):
        self.use(SETTABLE, "b=1")
        self.sigchain(1, "prove f.c")
        self.use((SETTABLE[0].replace("0, 8, 3", "0, 8, 0"), SHIFT_FLOW), "b=1")
        self.assertIsNone(self.result(0, "prove f.c --set shift=3")["design_met"])
        self.assertIn("default settings", self.sigchain(1, "prove f.c --set shift=3 --strict")[1])

    def test_a_design_may_integrate(self):
        self.use(INTEGRATOR, "b=-1/4 a=1 -1")
        self.sigchain(0, "verify f.c")
        self.use(INTEGRATOR, "b=-1/8 a=1 -1")
        self.assertIn("2 times", self.sigchain(1, "verify f.c")[0])

    def test_plots_and_the_report_show_the_design_apart(self):
        self.use(AVERAGE, "b=0.13 a=1 -0.87")
        self.sigchain(0, "step f.c --amplitude 1000 -o s.csv")
        for tick, row in enumerate(csv.DictReader((self.folder / "s.csv").read_text().splitlines())):
            self.assertAlmostEqual(float(row["reference"]), 1000 * (1 - 0.875 ** (tick + 1)), delta=0.01)
            self.assertAlmostEqual(float(row["ideal"]), 1000 * (1 - 0.87 ** (tick + 1)), delta=0.01)
        self.sigchain(0, "report f.c -o r.html")
        page = (self.folder / "r.html").read_text()
        for part in "meets its design", "Rounding the coefficients moves", "Error of the arithmetic", "ideal design":
            self.assertTrue(part in page, part)

    def test_compare_keeps_clear_of_saturation(self):
        self.use(DOUBLED)
        sides = "compare f.c ztf --set num=2 --set den=1"
        self.sigchain(1, sides)
        self.assertIn("within -10000..10000", self.sigchain(0, sides + " --safe")[1])
        self.sigchain(1, "compare f.c ztf --set num=2.0001 --set den=1 --safe --tolerance 0.9")
        self.assertIn("--safe is for the hostile", self.sigchain(2, sides + " --safe --in x=1 --duration 1s")[1])


@unittest.skipUnless(Path(PROGRAM).with_name("sigchain-reader").exists(), "sigchain-reader is not built")
class Read(Typed):
    reader = ""

    def test_only_the_block_that_is_called_is_read(self):
        self.write("f.c", HEAD + """#include <sigchain/lowpass2.h>
static sgc_lowpass2_config config;
static sgc_lowpass2_state state;
void sgc_dut_reset(void) { sgc_lowpass2_configure(&config, &(sgc_lowpass2_settings){6}); }
void sgc_dut_step(const int32_t *in, int32_t *out) { *out = sgc_lowpass2_step(&config, &state, (int16_t)*in); }
""")
        block, _ = self.sigchain(0, "run lowpass2 --set setting=6 --in x=5 --duration 1s --reference")
        for own, row in zip(self.trace(5)[0], csv.DictReader(block.splitlines())):
            self.assertAlmostEqual(own["y_ref"], float(row["y_ref"]), delta=1e-5)

    def test_the_defines_of_the_host_reach_the_reading(self):
        self.write("f.c", program("int32_t y", "y = GAIN * in[0]; out[0] = y;", None)[0] +
                   "// sigchain: host: define GAIN=3\n// sigchain: avr: define GAIN=4\n")
        self.assertEqual(self.trace(5)[0][-1]["y_ref"], 15)


class WhatTheFlowLeavesOpen(Base):
    def test_code_that_is_not_its_flow_fails(self):
        self.use((AVERAGE[0].replace(">> 3", ">> 4"), SHIFT_FLOW))
        self.assertIn("exceeds the bound", self.sigchain(1, "verify f.c")[0])

    def test_a_branch_ends_the_reference_where_it_is_taken(self):
        self.use(GATED)
        self.expect(0, "f.y.max_error < 8", 9000)
        self.assertIn("f.c:4", self.expect(2, "f.y.max_error < 1e12", "step(0, 9001, 0.5)"))
        self.assertIn("f.c:4", self.expect(1, "error_bound(f.x, f.y) < 8", 9001))
        rows, err = self.trace("step(5,9001,0.5)")
        self.assertEqual([math.isnan(row["y_ref"]) for row in rows], [row["t"] >= 0.5 for row in rows])
        self.assertIn("at tick 103", err)
        self.assertIn("-9000..9000", self.sigchain(0, "verify f.c")[1])

    def test_a_sine_that_reaches_a_branch_is_not_called_linear(self):
        self.use(GATED)
        self.assertAlmostEqual(self.result(0, "bode f.c --at 20")["points"][0]["gain_db"], average_db(20), delta=0.02)
        self.assertTrue(self.result(0, "bode f.c --at 20 --amplitude 12000")["points"][0]["saturated"])

    def test_nothing_is_known_past_a_horizon(self):
        self.use(AVERAGE, spans="horizon 205 0\n")
        self.expect(0, "f.y.max_error < 8")
        self.use(AVERAGE, spans="horizon 60000 0\n")
        self.assertIn("counter that wraps", self.expect(1, "error_bound(f.x, f.y) < 8"))
        self.assertIn("holds for 60000 ticks", self.expect(0, "gain(f.x, f.y) < 1.01 at 1Hz"))
        self.assertIn("counter wraps", self.sigchain(2, "verify f.c")[1])
        self.use(AVERAGE, spans="horizon 204 0\n")
        self.assertIn("counter wraps at tick 204", self.expect(2, "f.y.max_error < 8"))

    def test_without_a_linear_model_the_code_is_measured(self):
        for spans, reader, cause in (("startup 1 0\n", "./reader", "f.c:4"), ("uncancelled\n", "./reader", "sums"),
                                     ("", "./missing", "needs sigchain-reader")):
            self.use(AVERAGE, spans=spans)
            self.reader = reader
            bode = self.result(0, "bode f.c --at 20")
            self.assertEqual(bode["method"], "measured")
            self.assertIn(cause, "".join(bode["notes"]))
            self.assertAlmostEqual(bode["points"][0]["gain_db"], average_db(20), delta=0.02)
            self.assertIn(cause, self.expect(1, "error_bound(f.x, f.y) < 8"))
            self.expect(0 if "uncancelled" in spans else 2, "f.y.max_error < 8")
            self.sigchain(0, "record f.c --in x=100 --duration 50ms -o f.vec --force")
            self.assertIn(cause, self.sigchain(0, "verify f.vec --strict")[1])

    def test_a_design_that_cannot_be_checked_is_skipped(self):
        self.use(SQUARE, DESIGN)
        self.sigchain(0, "record f.c --in x=100 --duration 50ms -o f.vec")
        self.assertEqual(self.result(0, "verify f.vec")["skipped"], 1)

    def test_the_source_is_read_once_and_only_when_needed(self):
        self.use(AVERAGE)
        self.sigchain(0, "run f.c --in x=5 --duration 1s")
        self.expect(0, "f.y < 1")
        self.assertFalse((self.folder / "calls").exists())
        self.sigchain(0, "bode f.c")
        self.assertEqual((self.folder / "calls").read_text().split(), ["--compiler", "--"])

    def test_a_missing_clang_is_named(self):
        self.use(AVERAGE)
        self.write("reader", "#!/bin/sh\necho ./no-clang\n")
        self.assertIn("the package clang", self.expect(2, "f.y.max_error < 8"))

    def test_a_malformed_design_names_its_line(self):
        for design, cause in (("b=1 x", '"x" is not a number'), ("a=1", "write design"), ("1 2 1", "write design"),
                              ("sos=1 2 3", "takes six"), ("b=1 a=0 1", "begin with 0"), ("c=1", "unknown key"),
                              ("b=1 tolerance=2", "percentage"), ("b=1 gain=0", "other than 0"), ("b=", "no value"),
                              ("b==1", "write design"), ("b=a=1", "write design"), ("b=1/0", "not a number"),
                              ("lowpas2", "lowpass2"), ("lowpass2 setting=99", "setting"), ("trigger", "no linear"),
                              ("tf", "continuous"), ("pid_standard", "2 inputs"), (" ", "write design")):
            self.use(AVERAGE, design)
            self.assertRegex(self.sigchain(2, "run f.c --in x=5 --duration 1s")[1],
                             rf"f\.c:5: design: .*{re.escape(cause)}")

    def test_compare_keeps_a_block_clear_of_saturation(self):
        sides = "compare biquad ztf --set b0=32767 --set num=1.99993896484375 --set den=1 --tolerance 1"
        self.sigchain(1, sides)
        self.assertRegex(self.sigchain(0, sides + " --safe")[1], r"within -1638\d\.\.1638\d")


if __name__ == "__main__":
    unittest.main()
