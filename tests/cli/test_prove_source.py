"""`prove FILE`: each verdict on a user's own source, held against closed forms and SciPy."""
import json
import os
import random
import shutil
import unittest
from pathlib import Path

import numpy as np
from scipy import signal

from harness import PROGRAM, CommandTest


def source(state, step, head=""):
    """The step is on line 5."""
    return (f"#include <sigchain/dut.h>\n{head}\n{state}\nvoid sgc_dut_reset(void) {{}}\n"
            f"void sgc_dut_step(const int32_t *in, int32_t *out) {{ {step} }}\n")


CLIP = "static int32_t clip(int64_t v, int32_t m) { return v > m ? m : v < -m ? -m : (int32_t)v; }"
AVERAGE = source("static int32_t y;", "y += (in[0] - y) >> 4; out[0] = y;")
TWO_INPUTS = 'SGC_DUT_INPUTS({"w", -1000, 1000}, {"x", -1000, 1000});'


def cascade(sections):
    """In direct form I with 14 fraction bits, saturating."""
    rows = ", ".join("{%d, %d, %d, %d, %d}" % (*row[:3], -row[4], -row[5]) for row in sections)
    return source(f"{CLIP} static const int32_t c[][5] = {{{rows}}}; static int32_t p[{len(sections)}][4];",
                  f"int32_t x = in[0]; for (int k = 0; k < {len(sections)}; k++) {{ int32_t *s = p[k];"
                  " int64_t sum = (int64_t)c[k][0] * x; for (int i = 0; i < 4; i++) sum += (int64_t)c[k][i + 1] * s[i];"
                  " s[1] = s[0]; s[0] = x; s[3] = s[2]; s[2] = x = clip(sum >> 14, 32767); } out[0] = x;")


def quantised(sos):
    """Each section with a DC gain of 1."""
    return [np.round(np.r_[row[:3] * row[3:].sum() / row[:3].sum(), row[3:]] * 16384) for row in sos]


def roots(pairs):
    return np.array([complex(*pair) for pair in pairs])


IMPULSE = np.r_[1.0, np.zeros(19999)]


@unittest.skipUnless(Path(PROGRAM).with_name("sigchain-reader").exists(), "sigchain-reader is not built")
class Proof(CommandTest):
    def prove(self, text, *words, status=0, **more):
        out, self.err = self.command(status, ["prove", self.write("f.c", text), "--json", *words], **more)
        return json.loads(out) if out else None

    def outputs(self, *words):
        out, _ = self.command(0, ["run", "f.c", "--reference", *words])
        return np.genfromtxt(out.splitlines(), delimiter=",", names=True, ndmin=1)

    def test_a_shifted_average_has_its_closed_forms(self):
        proof = self.prove(AVERAGE, "--witness", "worst.csv", "--strict", "--max-error", "15")
        self.assertEqual((proof["b"], proof["a"], proof["poles"]), ([1 / 16], [1, -15 / 16], [[15 / 16, 0]]))
        self.assertEqual((proof["stable"], proof["overflow"], proof["for_every_input"]), (True, False, True))
        self.assertEqual((proof["dead_band_lsb"], proof["dead_band_evidence"]), (15, "proven"))
        self.assertEqual((proof["limit_cycle"], proof["limit_cycle_evidence"]), (False, "proven"))
        self.assertEqual([(each["bits_needed"], each["bits"]) for each in proof["variables"]], [(16, 32)])
        self.assertAlmostEqual(proof["error_bound_lsb"], 15, 6)
        self.assertEqual(proof["roundings"][0]["at"], "f.c:5")
        last = self.outputs("--input", "worst.csv")[-1]
        self.assertAlmostEqual(last["y_ref"] - last["y"], proof["error_reached_lsb"], 4)
        self.assertGreater(proof["error_reached_lsb"], 14.9)

    def test_a_bound_past_the_allowed_error_fails(self):
        self.prove(AVERAGE, "--max-error", "14.9", status=1)
        self.assertIn("past --max-error", self.err)

    def test_seeded_cascades_agree_with_scipy(self):
        rng = random.Random(1)
        for order in (2, 6, 16):
            sections = quantised(signal.butter(order, rng.uniform(0.05, 0.3), output="sos"))
            sos = np.array(sections) / 16384
            proof = self.prove(cascade(sections))
            response = signal.sosfilt(sos, IMPULSE)
            np.testing.assert_allclose(signal.sosfilt(proof["sos"], IMPULSE), response, atol=1e-10)
            np.testing.assert_allclose(np.sort_complex(roots(proof["poles"])),
                                       np.sort_complex(np.concatenate([np.roots(row[3:]) for row in sos])), atol=1e-9)
            self.assertAlmostEqual(proof["peak_gain"], np.abs(response).sum(), 6)
            paths = [signal.sosfilt([[1, 0, 0, *row[3:]], *sos[k + 1:]], IMPULSE) for k, row in enumerate(sos)]
            bound = sum(path[path > 0].sum() for path in paths) * (1 - 2**-14)
            self.assertAlmostEqual(proof["error_bound_lsb"] / bound, 1, 3)
            self.assertLessEqual(proof["error_reached_lsb"], proof["error_bound_lsb"])
            self.assertEqual((proof["overflow"], proof["first_limit_kind"]), (False, "saturates"))

    def test_a_narrow_cascade_is_not_multiplied_out(self):
        proof = self.prove(cascade(quantised(signal.butter(12, 0.02, output="sos"))))
        self.assertEqual((proof["b"], proof["a"], len(proof["sos"])), (None, None, 6))

    def test_a_delay_is_in_every_form(self):
        proof = self.prove(source("static int32_t y, a, b;", "out[0] = y = (y + b) >> 1; b = a; a = in[0];"))
        self.assertEqual((proof["b"], proof["sos"]), ([0, 0, 0.5], [[0, 0, 0.5, 1, -0.5, 0]]))
        self.assertEqual((proof["zeros"], proof["poles"], proof["k"]), ([], [[0.5, 0], [0, 0]], 0.5))

    def test_a_ring_hides_neither_poles_nor_decimation(self):
        ring = "static int32_t y, r[3], at;"
        proof = self.prove(source(ring, "r[at] = in[0]; at = (at + 1) % 3;"
                                  " out[0] = y = (y + r[0] + r[1] + r[2]) >> 2;"))
        np.testing.assert_allclose(np.r_[proof["b"], proof["a"]], [0.25, 0.25, 0.25, 1, -0.25])
        proof = self.prove(source(ring, "y += in[0]; if (++at == 4) { out[0] = y >> 2; y = at = 0; }"))
        self.assertEqual((proof["decimation"], proof["b"]), (4, [0.25] * 4))
        proof = self.prove(source(ring, "at = !at; out[0] = at ? in[0] : 3 * in[0];"))
        self.assertEqual((proof["decimation"], proof["b"], proof["dc_gain"]), (None, None, None))
        self.assertAlmostEqual(proof["peak_gain"], 3)

    def test_a_long_echo_is_stable_only_while_it_fades(self):
        echo = source(f"{CLIP} static int32_t r[500], at;",
                      "out[0] = r[at] = clip(in[0] + (r[at] * GAIN >> 2), 1000000); at = (at + 1) % 500;")
        proof = self.prove(echo.replace("GAIN", "3"))
        self.assertEqual((proof["stable"], proof["poles"]), (True, None))
        self.assertAlmostEqual(proof["peak_gain"], 4, 6)
        self.assertIsNone(self.prove(echo.replace("GAIN", "5"))["stable"])

    def test_a_slow_average_keeps_a_tight_bound_within_its_type(self):
        proof = self.prove(source("static int32_t s;", "s += in[0] - (s >> 16); out[0] = s >> 16;"))
        self.assertEqual((proof["overflow"], proof["variables"][0]["bits_needed"]), (False, 32))
        self.assertAlmostEqual(proof["peak_gain"], 1, 7)

    def test_a_wrap_comes_with_a_witness_that_replays(self):
        text = source("static int16_t last;", "out[0] = (int16_t)(in[0] - last) / 2; last = (int16_t)in[0];")
        proof = self.prove(text, "--overflow-witness", "wrap.csv", status=1)
        self.assertEqual((proof["overflow"], proof["overflow_at"], proof["overflow_kind"]), (True, "f.c:5", "wraps"))
        self.assertEqual(proof["safe_input_max"], 16383)
        last = self.outputs("--input", "wrap.csv")[-1]
        self.assertAlmostEqual(abs(last["y_ref"] - last["y"]), 32768, delta=1)

    def test_signed_overflow_is_found_although_the_output_is_right(self):
        proof = self.prove(source("", "int32_t big = in[0] * 100000; out[0] = big - in[0] * 99999;"), status=1)
        self.assertEqual((proof["overflow_kind"], proof["safe_input_max"]), ("overflows", 2**31 // 100000))

    def test_an_output_may_not_leave_its_declared_range(self):
        proof = self.prove(source("", "out[0] = in[0] >> 4;", 'SGC_DUT_OUTPUTS({"y", -1000, 1000});'), status=1)
        self.assertEqual(proof["overflow_kind"], "exceeds")

    def test_an_overflow_that_needs_a_resonance_is_found(self):
        text = source("static int16_t y1, y2;", "int16_t y = (int16_t)((in[0] * 64 + 100 * y1 - 250 * y2) >> 8);"
                      " y2 = y1; out[0] = y1 = y;", 'SGC_DUT_INPUTS({"x", -2200, 2200});')
        gain = np.abs(signal.lfilter([0.25], [1, -100 / 256, 250 / 256], IMPULSE)).sum()
        self.assertLess(gain * 2200, 32000)
        self.assertIs(self.prove(text)["overflow"], False)
        wide = round(33500 / gain)
        self.assertIs(self.prove(text.replace("2200", str(wide)), status=1)["overflow"], True)

    def test_an_overflow_too_late_to_show_is_undecided(self):
        text = source("static int64_t sum;", "sum += in[0]; out[0] = (int32_t)(sum >> 40);")
        proof = self.prove(text)
        self.assertEqual((proof["overflow"], proof["stable"], proof["integrates"]), (None, None, True))
        self.prove(text, "--strict", status=1)
        self.prove(text, "--max-error", "100", status=1)

    def test_an_integrator_without_a_clamp_overflows(self):
        proof = self.prove(source("static int32_t s;", "s += in[0]; out[0] = s >> 8;"), status=1)
        self.assertAlmostEqual(proof["overflow_tick"], 2**31 / 32767, delta=3)

    def test_an_unstable_filter_fails_although_it_saturates(self):
        proof = self.prove(cascade([[100, 0, 0, 16384, -30000, 16500]]), status=1)
        self.assertEqual((proof["stable"], proof["error_bound_lsb"]), (False, None))
        self.assertIn("unstable", self.err)

    def test_a_limit_cycle_is_found_and_replays(self):
        text = source("static int32_t y;", "out[0] = y = (in[0] * 16 - 15 * y + 8) >> 4;")
        proof = self.prove(text, "--cycle-witness", "cycle.csv")
        self.assertEqual((proof["limit_cycle"], proof["cycles"][0]["period_ticks"]), (True, 2))
        y = self.outputs("--input", "cycle.csv")["y"]
        self.assertTrue(y[-1] == y[-3] != y[-2] == y[-4])

    def test_a_controller_gives_its_gains_and_is_bounded_by_its_clamps(self):
        proof = self.prove(source(f"{CLIP} static int32_t sum, last;", "int32_t e = in[0] - in[1];"
                                  " sum = clip(sum + 8 * e, 60000); int32_t all = 192 * e + sum + 32 * (e - last);"
                                  " out[0] = clip(all >> 6, 900); last = e;", TWO_INPUTS), "--strict")
        self.assertEqual([[each["gains"][name]["stored"] for name in ("kp", "ki", "kd")] for each in proof["inputs"]],
                         [[3, 0.125, 0.5], [-3, -0.125, -0.5]])
        self.assertEqual({each["name"]: each["bits_needed"] for each in proof["variables"]}, {"sum": 17, "last": 12})
        self.assertEqual((proof["stable"], proof["for_every_input"]), (None, True))
        self.assertAlmostEqual(proof["error_bound_lsb"], 63 / 64, 6)

    def test_a_rounding_that_is_integrated_drifts_as_far_as_the_clamp_allows(self):
        step = "out[0] = sum = clip(sum + ((in[0] - in[1]) >> 4), 500);"
        proof = self.prove(source(f"{CLIP} static int32_t sum;", step, TWO_INPUTS))
        self.assertEqual(proof["error_bound_lsb"], 1000)
        self.assertGreater(proof["error_reached_lsb"], 100)

    def test_the_error_is_that_of_the_worst_output(self):
        text = source("static int32_t y;", "out[0] = in[0]; y += (in[0] - y) >> 2; out[1] = y;",
                      'SGC_DUT_OUTPUTS({"raw", -32768, 32767}, {"mean", -32768, 32767});')
        self.assertEqual(self.prove(text, "--max-error", "1", status=1)["error_output"], "mean")
        self.assertEqual(self.prove(text, "--to", "raw", "--max-error", "1")["error_bound_lsb"], 0)
        self.prove(text, "--to", "maen", status=2)
        self.assertIn("mean", self.err)

    def test_a_branch_at_rest_is_not_linear(self):
        self.prove(source("static int32_t peak;", "if (in[0] > 2 * peak) peak = 5; else peak = in[0]; out[0] = peak;"),
                   status=2)
        self.assertRegex(self.err, "not linear.*f.c:5")

    def test_a_rare_branch_leaves_only_what_holds_before_it(self):
        proof = self.prove(source("static int32_t y;", "if (in[0] == 12345) y = 7; y += (in[0] - y) >> 4; out[0] = y;"),
                           status=2)
        self.assertIn("f.c:5: it is not linear", self.err)
        self.assertEqual((proof["overflow"], proof["branch_at"], proof["for_every_input"]), (None, "f.c:5", False))
        self.assertEqual(proof["safe_input_max"], 12344)

    def test_a_first_sample_that_fills_the_state_leaves_no_bound(self):
        proof = self.prove(source("static int32_t y, primed;",
                                  "if (!primed) y = in[0]; primed = 1; y += (in[0] - y) >> 4; out[0] = y;"))
        self.assertEqual((proof["a"], proof["error_bound_lsb"], proof["overflow"]), ([1, -15 / 16], None, None))

    def test_a_counter_that_wraps_ends_the_proof(self):
        proof = self.prove(source("static int32_t r[3]; static uint32_t n;",
                                  "r[n++ % 3] = in[0]; out[0] = r[0] + r[1] + r[2];"))
        self.assertEqual((proof["overflow"], proof["for_every_input"]), (None, False))
        self.assertTrue(2**30 < proof["horizon_ticks"] <= 2**32)
        self.assertAlmostEqual(proof["horizon_s"], proof["horizon_ticks"] / 205, delta=1)

    def test_code_that_differs_from_what_was_read_proves_nothing(self):
        text = "#ifdef __clang__\n#define SHIFT 4\n#else\n#define SHIFT 3\n#endif\n" + AVERAGE.replace("4", "SHIFT")
        if not shutil.which("gcc"):
            self.skipTest("it needs a compiler other than clang")
        self.assertIsNone(self.prove(text, status=2, env={**os.environ, "CC": "gcc"}))
        self.assertIn("nothing is proven", self.err)

    @unittest.skipUnless(shutil.which("avr-gcc") and shutil.which("simavr"), "it needs the AVR's tools")
    def test_an_int_of_16_bits_overflows_on_its_target_only(self):
        text = source("", "int16_t x = (int16_t)in[0]; out[0] = x * 40 / 64;", 'SGC_DUT_INPUTS({"x", 0, 1023});')
        self.assertIs(self.prove(text)["overflow"], False)
        proof = self.prove(text, "--target", "avr", status=1)
        self.assertEqual((proof["overflow"], proof["safe_input_max"]), (True, 32767 // 40))

    def test_options_of_the_other_subjects_are_refused(self):
        self.prove(AVERAGE, "--lock-up-witness", "w.csv", status=2)
        self.assertIn("is for a source file", self.command(2, ["prove", "biquad", "--target", "avr"])[1])


if __name__ == "__main__":
    unittest.main()
