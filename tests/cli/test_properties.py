"""Margins, masks and bounds as expectations. The expected values are closed forms, or SciPy's."""
import json
import math
import unittest
import xml.etree.ElementTree as ET

import numpy as np
from scipy import signal

from harness import CommandTest

# L = 0.25/(z - 1) at 100 Hz: the gain margin is 8, and the gain is 1 at the angle 2 asin(1/8).
LOOP = "[run]\nduration = 1s\n[model c]\ntype = pid_standard\nkpm = 250\ntn = 0\nmin = -32768\nw = 0\nx = p.y\n" \
    "[model p]\ntype = tf\nnum = 100\nden = 1 0\nx = c.y\n[model aside]\ntype = tf\nx = p.y\n"
ANGLE = 2 * math.asin(1 / 8)
FILTER = "[model f]\ntype = lowpass2\nsetting = 6\nx = 0\n"
B, A = [87, 174, 87], [16384, -29229, 13193]


class Properties(CommandTest):
    def checks(self, status, text, *lines):
        self.write("a.ini", text + "[expect]\n" + "\n".join(lines) + "\n")
        return json.loads(self.command(status, ["verify", "a.ini", "--json"])[0])["checks"]

    def refused(self, text, line, part):
        self.assertRegex(self.command(2, ["verify", self.write("a.ini", f"{text}[expect]\n{line}\n")])[1],
                         rf"a\.ini:\d+: .*{part}")

    def test_each_margin_is_met_and_missed_in_the_unit_of_its_line(self):
        phase = math.pi / 2 - ANGLE / 2
        for subject, unit, value in [
                ("gain_margin", "", 8), ("gain_margin", "dB", 20 * math.log10(8)), ("sensitivity_peak", "", 8 / 7),
                ("phase_margin", "", math.degrees(phase)), ("delay_margin", "ms", 10 * phase / ANGLE),
                ("delay_margin", "", phase / ANGLE / 100)]:
            met, missed = self.checks(1, LOOP, f"{subject}(c.x) > {0.999 * value}{unit}",
                                      f"{subject}( p.x ) > {1.001 * value} {unit}")
            self.assertEqual((met["verdict"], missed["verdict"]), ("passed", "failed"))
            self.assertAlmostEqual(met["measured"] / value, 1, places=5)

    def test_an_unstable_loop_has_no_margin_whichever_way_it_is_asked(self):
        for check in self.checks(1, LOOP.replace("250", "2100"), "gain_margin(c.x) > 0", "gain_margin(c.x) < 9",
                                 "phase_margin(c.x) > 0", "sensitivity_peak(c.x) < 1e9", "gain(c.w, p.y) at 1Hz < 1e9",
                                 "error_bound(c.w, p.y) < 1e9"):
            self.assertEqual((check["verdict"], check["measured"]), ("failed", None))
            self.assertIn("stable", check["message"])

    def test_the_gain_margin_is_the_nearer_way_and_may_be_infinite(self):
        first_order = "[model p]\ntype = tf\nnum = 5\nden = 1 {}\nx = -1*p.y\n"
        self.assertIn("5, downward", self.checks(1, first_order.format(-1), "gain_margin(p.x) > 6")[0]["message"])
        self.checks(0, first_order.format(1), "gain_margin(p.x) > 1000")

    def test_a_mask_holds_over_its_whole_band(self):
        db = 20 * np.log10(abs(signal.freqz(B, A, [2, 45, 50], fs=205)[1]))
        checks = self.checks(1, FILTER, "gain(f.x, f.y) to 2Hz > -0.2dB", "gain(f.x, f.y) from 45Hz < -42dB",
                             "gain(f.x, f.y) at 50Hz < 0.01")
        self.assertEqual([check["verdict"] for check in checks], ["passed", "failed", "passed"])
        measured = [check["measured"] for check in checks]
        np.testing.assert_allclose(measured, [db[0], db[1], 10 ** (db[2] / 20)], rtol=1e-6)
        spike = "[model p]\ntype = tf\nnum = 1 0.03 98696\nden = 1 0.003 98696\nx = 0\n"
        missed, = self.checks(1, spike, "gain(p.x, p.y) from 1Hz to 1kHz < 1dB")
        self.assertAlmostEqual(missed["measured"], 20, places=3)

    def test_a_bound_is_the_sum_over_the_impulse_response(self):
        section = "[model f]\ntype = biquad\nb0 = 87\nb1 = 174\nb2 = 87\na1 = 29229\na2 = -13193\nx = 0\n"
        response = signal.lfilter([A[0]], A, signal.unit_impulse(2000))
        met, missed = self.checks(1, section, "error_bound(f.x, f.y) < 50", "error_bound(f.x, f.y) < 49 LSB")
        self.assertEqual((met["verdict"], missed["verdict"]), ("passed", "failed"))
        self.assertAlmostEqual(met["measured"], response[response > 0].sum() * 16383 / 16384, places=4)

    def test_what_was_not_established_fails(self):
        switch = "[model h]\ntype = hysteresis\nx = f.y\n"
        saturated = "[model g]\ntype = lowpass2\nx = 40000 + 1*f.y\n"
        for more, line, why in [(FILTER.replace("model f", "model g"), "gain(f.x, g.y) at 1Hz < 1", "does not depend"),
                                (saturated, "error_bound(f.x, g.y) < 9", "beyond a limit of g"),
                                (switch, "error_bound(f.x, h.y) < 9", "nothing, since")]:
            self.assertIn(why, self.checks(1, FILTER + more, line)[0]["message"])

    def test_a_bound_needs_an_input_that_keeps_the_limits(self):
        """At the end of its line the scale rests inside its limit, but the filter's rounding may take it past."""
        for end, status in ((-100, 0), (0, 1)):
            section = FILTER + f"[model g]\ntype = scale\nx1 = {end}\ny1 = {end}\nx2 = 100\ny2 = 100\nx = f.y\n"
            check, = self.checks(status, section, "error_bound(f.x, g.y) < 1000")
            self.command(status, ["prove", "a.ini", "--from", "f.x", "--to", "g.y", "--max-error", "1000"])
        self.assertIn("no input is sure to keep the limits", check["message"])

    def test_a_loop_that_may_not_rest_within_its_limits_has_no_margin(self):
        ramp = "[model r]\ntype = tf\nden = 1 0\nx = 5\n"
        self.checks(0, LOOP + ramp, "gain_margin(c.x) > 2")
        for text in (LOOP.replace("w = 0", "w = r.y") + ramp, LOOP.replace("w = 0", "w = 0\nmax = -5")):
            self.assertIn("could not be established", self.checks(1, text, "gain_margin(c.x) > 2")[0]["message"])

    def test_a_late_change_is_noted_without_a_run(self):
        self.write("a.ini", LOOP + "[at 2s]\nc.kpm = 9000\n[expect]\ngain_margin(c.x) > 2\n")
        self.assertIn("never takes effect", self.command(0, ["verify", "a.ini"])[1])
        self.write("a.ini", LOOP + "[at 0.5s]\nc.kpm = 1500\n[expect]\ngain_margin(c.x) > 2\n")
        self.command(1, ["verify", "a.ini"])

    def test_bad_lines_name_their_place_and_the_mend(self):
        for line, part in [("gain_margin(aside.x) > 2", "no loop"), ("gain_margn(c.x) > 2", 'mean "gain_margin"'),
                           ("gain_margin(c.y) > 2", "cannot be driven"), ("gain(c.w) at 1Hz < 2", "FROM, TO"),
                           ("gain(c.w, p.y) < 2", "give a band"), ("gain(c.w, p.y) from 1Hz < 2", "an end"),
                           ("gain(c.w, p.y) from 2Hz to 1Hz < 2", "below its start"), ("gain_margin(c.x) > 2V", "dB"),
                           ("phase_margin(c.x) at 1s > 2", "no time"), ("delay_margin(c.x) > 2V", "V")]:
            self.refused(LOOP, line, part)

    def test_they_reach_junit_sweep_and_the_report(self):
        self.write("a.ini", LOOP + "[expect]\ngain_margin(c.x) > 20dB\nc.y.max < 1\n")
        self.command(1, ["verify", "a.ini", "--junit", "j.xml"])
        self.assertIn("18.06", ET.parse(self.folder / "j.xml").find(".//failure").text)
        swept = json.loads(self.command(1, ["sweep", "a.ini", "--vary", "c.kpm=100,250,2100", "--json", "--metric",
                                            "phase_margin(c.x)"])[0])
        self.assertEqual([row["verdict"] for row in swept["rows"]], ["passed", "failed", "failed"])
        self.command(1, ["report", "a.ini", "-o", "r.html"])
        self.assertIn("18.06", (self.folder / "r.html").read_text())


if __name__ == "__main__":
    unittest.main()
