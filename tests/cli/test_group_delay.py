"""bode's group delay, against closed forms and SciPy."""
import json
import unittest

import numpy as np
from harness import CommandTest
from scipy import signal

# The branch hides the average of two samples from the reader, and is never taken.
HIDDEN_AVERAGE = """#include <sigchain/dut.h>
static int32_t before;
void sgc_dut_reset(void) { before = 0; }
void sgc_dut_step(const int32_t *in, int32_t *out)
{
    out[0] = (in[0] + before) / 2 + (int32_t)(((int64_t)in[0] * before) >> 40 > 0);
    before = in[0];
}
"""

RELEASED_COLUMNS = "hz,gain_db,phase_deg,amplitude,at_floor,saturated"

TWO_RATES = """[model fast]
type = moving_average
rate = 1000
n = 4
x = 0
[model slow]
type = moving_average
rate = 250
n = 2
x = fast.y
"""

SAMPLED_LOOP = """[model gain]
type = ztf
rate = 10
x = -1*lag.y
[model lag]
type = tf
den = 0.5 1
x = gain.y
"""


def row(values):
    return " ".join(repr(float(value)) for value in values)


def sampled(b, a, hz, rate):
    return signal.group_delay((b, a), w=np.array(hz, dtype=float), fs=rate)[1] / rate


def lag(seconds, hz):
    return seconds / (1 + (2 * np.pi * np.array(hz) * seconds) ** 2)


class GroupDelay(CommandTest):
    def result(self, words, hz):
        return json.loads(self.command(0, ["bode", *words, "--at", ",".join(map(repr, hz)), "--json"])[0])

    def delays(self, words, hz):
        return [point["group_delay_s"] for point in self.result(words, hz)["points"]]

    def check(self, words, hz, expected, rtol=1e-6):
        np.testing.assert_allclose(np.array(self.delays(words, hz), dtype=float), expected, rtol=rtol, atol=1e-12)

    def test_a_block_has_that_of_its_formula_at_any_rate(self):
        for rate in 205, 48000:
            hz = [0, rate / 1000, rate / 10, rate / 2]
            self.check(["moving_average", "--set=n=8", f"--rate={rate}"], hz, sampled([1], [8, -7], hz, rate))

    def test_a_lag_with_dead_time_at_single_frequencies(self):
        for hz in 0, 1e-6, 0.3, 40:
            self.check(["tf", "--set=den=0.5 1", "--set=delay=2.5s"], [hz], 2.5 + lag(0.5, hz))

    def test_a_narrow_resonance_has_its_time_constant(self):
        omega = 2 * np.pi * 50
        self.check(["tf", f"--set=den={row([1, 2e-6 * omega, omega ** 2])}"], [50], 1 / (1e-6 * omega), 1e-5)

    def test_a_notch_has_none_at_its_zero_and_no_spike_beside_it(self):
        b, a = signal.iirnotch(50, 5, fs=1000)
        words = ["ztf", "--rate=1000", "--set=powers=inverse", f"--set=num={row(b)}", f"--set=den={row(a)}"]
        hz = [10, 49.99, 50.01, 500]
        # The zeros on the circle delay by one sample.
        self.check(words, hz, sampled([0, 1], a, hz, 1000), 1e-5)
        self.assertEqual(self.delays(words, [50]), [None])

    def test_an_elliptic_filter_as_scipy_has_it(self):
        b, a = signal.ellip(5, 1, 50, 100, fs=1000)
        hz = [1, 60, 99, 101, 300]
        self.check(["ztf", "--rate=1000", "--set=powers=inverse", f"--set=num={row(b)}", f"--set=den={row(a)}"], hz,
                   sampled(b, a, hz, 1000), 1e-5)

    def test_a_gain_has_none_to_speak_of_and_an_integrator_none_at_dc(self):
        self.assertEqual(self.delays(["tf", "--set=num=-3", "--set=den=1"], [0, 1]), [0, 0])
        self.assertEqual(self.delays(["tf", "--set=den=1 0"], [0, 1]), [None, 0])

    def test_a_chain_of_two_rates_adds_those_of_its_stages(self):
        hz = [1, 20, 100]
        self.check([self.write("two.ini", TWO_RATES), "--from=fast.x", "--to=slow.y"], hz,
                   sampled([1], [4, -3], hz, 1000) + sampled([1], [2, -1], hz, 250))

    def test_a_device_gains_that_of_its_filter_and_an_alias_has_none(self):
        plain, filtered = (self.delays(["aio22u", f"--set=filter.1={setting}"], [5, 150]) for setting in (0, 3))
        self.assertAlmostEqual(filtered[0] - plain[0], sampled(*signal.butter(2, 20, fs=205), [5], 205)[0], delta=2e-5)
        self.assertIsNone(filtered[1])

    def test_a_loop_has_that_of_the_open_loop(self):
        self.check(["tf", "--set=den=0.5 1", "--in=x=-1*y", "--loop=x"], [0.1, 2], lag(0.5, [0.1, 2]))

    def test_a_sampled_loop_is_that_of_its_clock_wherever_it_is_broken(self):
        b, a, _ = signal.cont2discrete(([1], [0.5, 1]), 0.1)
        hz = [0.5, 4, 4.9]
        for point in "gain.x", "lag.x":
            self.check([self.write("loop.ini", SAMPLED_LOOP), "--loop", point], hz, sampled(b[0], a, hz, 10))

    def test_without_a_linear_model_it_is_measured(self):
        result = self.result([self.write("f.c", HIDDEN_AVERAGE), "--rate=1000"], [100])
        self.assertEqual(result["method"], "measured")
        self.assertAlmostEqual(result["points"][0]["group_delay_s"], 0.0005, delta=1e-5)

    def test_measuring_it_adds_no_note(self):
        words = ["bode", "hysteresis", "--at=1"]
        self.assertEqual(self.command(0, words + ["--group-delay"])[1], self.command(0, words)[1])

    def test_the_table_the_csv_and_the_figure_have_it_on_request_only(self):
        words = ["bode", "tf", "--set=den=1", "--set=delay=250ms", "--at=1", "-o", "a.csv", "-o", "a.svg"]
        for more in [], ["--group-delay"]:
            out = self.command(0, words + more)[0]
            heading, cells = (self.folder / "a.csv").read_text().splitlines()
            self.assertEqual(heading, RELEASED_COLUMNS + ",group_delay_s" * len(more))
            self.assertEqual("0.25" in out, bool(more))
            self.assertEqual("Group delay (ms)" in (self.folder / "a.svg").read_text(), bool(more))
        self.assertAlmostEqual(float(cells.split(",")[-1]), 0.25)


unittest.main()
