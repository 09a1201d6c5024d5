"""nyquist and poles against closed forms and NumPy's roots."""
import json
import shlex
import unittest

import numpy as np

from harness import CommandTest

LOOP = "tf --set 'den=1 3 2 0' --in x=-1*y --loop x"


def spread(roots):
    upper = [complex(root["real"], root["imag"]) for root in roots for _ in range(root["multiplicity"])]
    return np.array(upper + [root.conjugate() for root in upper if root.imag])


class Planes(CommandTest):
    def result(self, line):
        return json.loads(self.command(0, shlex.split(line) + ["--json"])[0])

    def assert_roots(self, found, wanted, tolerance=1e-9):
        self.assertEqual(len(spread(found)), len(wanted))
        for root in wanted:
            self.assertLess(min(abs(spread(found) - root)), tolerance * max(1, abs(root)))

    def test_the_locus_and_the_margin_are_the_closed_form(self):
        loop = self.result(f"nyquist {LOOP} --set num=2")
        self.assertAlmostEqual(loop["gain_margin_up"], 3, 4)
        s = 2j * np.pi * np.array([point["hz"] for point in loop["points"]])
        np.testing.assert_allclose([complex(point["real"], point["imag"]) for point in loop["points"]],
                                   2 / (s * (s + 1) * (s + 2)), rtol=1e-6)

    def test_both_verbs_find_where_a_loop_becomes_unstable(self):
        for verb, key in ("nyquist", "closed_loop_stable"), ("poles", "stable"):
            subjects = self.result(f"{verb} {LOOP} --vary num=5.9,6.1 -o both.svg -o both.csv")["subjects"]
            self.assertEqual([each[key] for each in subjects], [True, False])
        self.assert_roots(subjects[1]["poles"], np.roots([1, 3, 2, 6.1]))

    def test_repeated_roots_have_one_place(self):
        for taps, times in ("1 4 6 4 1", 4), ("1 3 6 7 6 3 1", 3), ("8 12 6 1", 3):
            zeros = self.result(f"poles fir --set 'taps={taps}'")["zeros"]
            self.assertEqual([zero["multiplicity"] for zero in zeros], [times])
        zeros = self.result("poles cic --set order=3 --set decimate=8")["zeros"]
        self.assert_roots(zeros, list(np.exp(2j * np.pi * np.arange(1, 8) / 8)) * 3)

    def test_random_taps_have_numpys_roots(self):
        random = np.random.default_rng(3)
        for length in 2, 3, 9, 40, 130:
            taps = random.integers(1, 30000, length) * random.choice([-1, 1], length)
            self.assert_roots(self.result(f"poles fir --set 'taps={' '.join(map(str, taps))}'")["zeros"],
                              np.roots(taps))

    def test_a_section_adds_its_feedback(self):
        found = self.result("poles sos --set 'coefficients=1 2 1 1899264452 -887126926' --set shift=30")
        self.assert_roots(found["poles"], np.roots([2**30, -1899264452, 887126926]))

    def test_a_resonance_has_its_frequency_and_damping(self):
        pole, = self.result("poles tf --set 'den=1 2 100'")["poles"]
        np.testing.assert_allclose([pole["natural_hz"], pole["damping"]], [10 / (2 * np.pi), 0.1])

    def test_a_move_is_the_distance_from_the_ideal(self):
        found = self.result("poles lowpass2 --set setting=6")
        self.assertGreater(found["poles"][0]["moved"], 0)
        self.assertAlmostEqual(found["poles"][0]["moved"],
                               min(abs(spread(found["ideal_poles"]) - spread(found["poles"])[0])), 10)

    def test_an_expectation_gives_the_allowed_peak(self):
        self.write("lag.ini", "[run]\nduration = 1s\nloop = lag.x\n[model lag]\ntype = tf\nden = 1 1\nx = -1 * lag.y\n"
                              "[expect]\nsensitivity_peak(lag.x) < 6dB\n")
        self.assertAlmostEqual(self.result("nyquist lag.ini")["allowed_sensitivity_peak"], 10 ** (6 / 20))

    def test_a_path_has_the_roots_of_its_blocks(self):
        self.write("two.ini", "[run]\nduration = 1s\n[model a]\ntype = fir\ntaps = 1 4 6 4 1\nshift = 4\nx = 0\n"
                              "[model b]\ntype = sos\ncoefficients = 2 1 0 4 -2\nshift = 3\nx = a.y\n")
        found = self.result("poles two.ini --from a.x --to b.y")
        self.assert_roots(found["zeros"], [-1] * 4 + [-0.5])
        self.assert_roots(found["poles"], np.roots([8, -4, 2]))

    def test_what_has_no_answer_is_refused(self):
        self.assertIn("not linear", self.command(2, ["poles", "hysteresis"])[1])
        self.assertIn("names no loop", self.command(2, ["nyquist", "lowpass2"])[1])


unittest.main()
