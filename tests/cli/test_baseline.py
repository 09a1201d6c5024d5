"""report --baseline, against closed forms. The report's own checks run on one small vector."""
import cmath
import html
import json
import math
import os
import re
import shutil
import unittest
from pathlib import Path

from harness import CommandTest

ROOT = Path(__file__).resolve().parents[2]

# An integrator of gain g a tick behind a tick of delay: L = g/(z - 1), which is stable for g < 2.
LOOP = """[run]
duration = 2s
loop = plant.x
probe = plant.y
[model plant]
type = ztf
ts = 10ms
num = {gain}
den = 1 -1
x = step(0, 1, 0.1s) - plant.y
[expect]
{expect}
"""


def mean_gain(n, hz):
    return abs(sum(cmath.exp(2j * math.pi * hz * k / 1000) for k in range(n))) / n


class Baseline(CommandTest):
    def setUp(self):
        super().setUp()
        for name in ("old", "new", "data/golden/vectors", "tools"):
            (self.folder / name).mkdir(parents=True)
        self.write("data/golden/vectors/a.vec", "sigchain-vector 1\nmodel biquad\norigin oracle\ncolumns x,y\n7,7\nend\n")
        for name in ("bench", "models", "sim"):
            (self.folder / "data" / name).symlink_to(ROOT / name)
        # A path without the cross tools, which also keeps these tests short.
        (self.folder / "tools/gnuplot").symlink_to(shutil.which("gnuplot"))

    def compare(self, status, *words, tools=False):
        environment = {**os.environ, "SIGCHAIN_DATA": str(self.folder / "data")}
        if not tools:
            environment["PATH"] = str(self.folder / "tools")
        result = json.loads(self.command(status, ["report", *words, "--json"], env=environment)[0])
        self.changes, self.notes = result["changes"], " ".join(result["notes"])
        self.figures = {each["name"] if each["key"] == "expectation" else each["key"]: each
                        for each in self.changes["figures"]}
        self.page = (self.folder / "report.html").read_text(encoding="utf-8")
        self.text = html.unescape(re.sub("<[^>]*>", "", self.page))

    def loops(self, status, old, new):
        for name, (gain, *expect) in (("old", old), ("new", new)):
            self.write(f"{name}/loop.ini", LOOP.format(gain=gain, expect="\n".join(expect)))
        self.compare(status, str(self.folder / "new/loop.ini"), "--baseline", str(self.folder / "old/loop.ini"))

    def expect(self, key, verdict, before, after, places=4):
        figure = self.figures[key]
        self.assertEqual(figure["verdict"], verdict, figure)
        self.assertAlmostEqual(figure["before"], before, places)
        self.assertAlmostEqual(figure["after"], after, places)

    def verdicts(self, *keys):
        return {self.figures[key]["verdict"] for key in keys}

    def test_a_mean_of_16_against_one_of_8(self):
        self.compare(0, "boxcar", "--set", "n=16", "--baseline", "boxcar", "--baseline-set", "n=8")
        self.assertEqual(self.changes["settings"], [{"name": "n", "before": "8", "after": "16"}])
        self.expect("delay_s", "worse", 0.0035, 0.0075, 8)
        self.expect("settling_s", "worse", 0.007, 0.015)
        self.expect("dc_gain", "unchanged", 1, 1)
        self.expect("error_bound", "unchanged", 0.5, 0.5)
        self.assertEqual(self.verdicts("cutoff_hz", "gain_curve"), {"changed"})
        for n, side in ((8, "before"), (16, "after")):
            self.assertAlmostEqual(mean_gain(n, self.figures["cutoff_hz"][side]), math.sqrt(0.5), 3)
        # Their ratio is cos(8 pi f/fs), whose zeros are the odd multiples of 62.5 Hz.
        hz = self.changes["largest_difference_hz"]
        self.assertAlmostEqual(hz % 125, 62.5, delta=1)
        self.assertAlmostEqual(self.changes["largest_difference_db"],
                               20 * math.log10(mean_gain(16, hz) / mean_gain(8, hz)), 1)
        self.assertGreater(self.changes["hostile_inputs"]["differing"], 0)
        places = [self.text.index(part) for part in ("n went from 8 to 16", "WORSE", "Figure 1.", "Contents")]
        self.assertEqual(places, sorted(places))

    def test_no_change_and_a_cost_that_is_not_known_without_the_cross_tools(self):
        self.compare(0, "boxcar", "--baseline", "boxcar")
        costs = ("typical_step", "worst_step", "code_bytes", "state_bytes")
        self.assertEqual(self.verdicts(*costs), {"not compared"})
        self.assertEqual(self.verdicts(*set(self.figures) - set(costs)), {"unchanged"})
        self.assertEqual((self.changes["settings"], self.changes["hostile_inputs"]["differing"]), ([], 0))
        for sentence in ("The cost on cortex-m3 could not be established", "a search, not a proof",
                         "4 could not be compared"):
            self.assertIn(sentence, self.text)

    def test_another_rate_scales_the_response_and_is_told(self):
        self.compare(0, "boxcar", "--set", "n=5", "--rate", "500", "--baseline", "boxcar", "--baseline-set", "n=5",
                     "--baseline-rate", "100")
        self.expect("delay_s", "better", 2 / 100, 2 / 500, 7)
        self.assertIn("The rate went from 100 Hz to 500 Hz", self.notes)

    def test_a_loop_with_its_gain_doubled(self):
        margin = "gain_margin(plant.x) > 15dB"
        self.loops(1, (0.25, margin, "plant.y.max < 2"), (0.5, margin, "plant.y.min > -1"))
        gains = (0.25, 0.5)
        self.expect("gain_margin_up_db", "worse", *(20 * math.log10(2 / g) for g in gains))
        self.expect("phase_margin_deg", "worse", *(90 - math.degrees(math.asin(g / 2)) for g in gains))
        self.expect("sensitivity_peak", "worse", *(2 / (2 - g) for g in gains))
        self.expect("delay_s", "better", *(0.01 / g for g in gains))
        self.expect(margin, "worse", *(20 * math.log10(2 / g) for g in gains))
        self.assertEqual(self.changes["figures"][0]["name"], margin)
        self.assertEqual(self.figures["plant.y.max < 2"]["after_text"], "not stated")
        self.assertEqual(self.figures["plant.y.min > -1"]["before_text"], "not stated")
        self.assertIn("From old/loop.ini to new/loop.ini, plant.num went from 0.25 to 0.5: 1 expectation now fails",
                      self.text)
        self.assertIsNone(self.changes["hostile_inputs"])

    def test_an_unstable_baseline_fails_nothing_and_lends_no_figure(self):
        self.loops(0, (2.1, "plant.y.max < 2"), (0.5, "plant.y.max < 2"))
        self.expect("closed_loop_stable", "better", 0, 1)
        self.assertEqual(self.verdicts("plant.y.max < 2"), {"better"})
        self.assertEqual(self.verdicts("phase_margin_deg", "dc_gain", "gain_curve", "error_bound"), {"not compared"})

    def test_a_looser_limit_is_no_improvement(self):
        self.loops(0, (0.5, "gain_margin(plant.x) > 15dB"), (0.5, "gain_margin(plant.x) > 6dB"))
        figure = self.figures["gain_margin(plant.x) > 6dB"]
        self.assertEqual(figure["verdict"], "changed")
        self.assertIn("FAILED as gain_margin(plant.x) > 15dB", figure["before_text"])

    def test_what_neither_side_has_is_not_unchanged(self):
        self.compare(0, "pid_standard", "--baseline", "pid_standard")
        self.assertEqual(self.verdicts("dc_gain", "cutoff_hz", "overshoot_pct", "settling_s"), {"not compared"})

    def test_gains_in_other_units_are_not_compared(self):
        self.compare(0, "boxcar", "--baseline", "aio22u")
        self.assertEqual(self.verdicts("dc_gain", "peak_gain_db", "gain_curve", "error_bound"), {"not compared"})
        self.assertEqual(self.verdicts("cutoff_hz"), {"changed"})
        self.assertIn("other units", self.notes)

    @unittest.skipUnless(shutil.which("arm-none-eabi-gcc") and shutil.which("qemu-system-arm"), "needs the cross tools")
    def test_two_c_files_of_one_name(self):
        for version, source in (("old", "faulty.c"), ("new<i>", "fixed.c")):
            (self.folder / version / "src").mkdir(parents=True)
            shutil.copy(ROOT / "examples/own_filter" / source, self.folder / version / "src/filter.c")
        self.compare(0, "new<i>/src/filter.c", "--baseline", "old/src/filter.c", tools=True)
        self.assertIn("From old/…/filter.c to new<i>/…/filter.c, it can no longer overflow", self.text)
        self.assertNotIn("new<i>", self.page)
        self.expect("overflow", "better", 1, 0)
        self.expect("dead_band_lsb", "better", 127, 0)
        self.expect("state_bytes", "worse", 2, 4)
        self.assertEqual(self.verdicts("gain_curve", "cutoff_hz"), {"unchanged"})
        self.assertEqual(self.verdicts("code_bytes", "worst_step"), {"worse"})

    def test_the_baseline_is_not_overwritten(self):
        text = LOOP.format(gain=0.5, expect="")
        (self.folder / "page.html").hardlink_to(self.folder / self.write("loop.ini", text))
        self.assertIn("loop.ini", self.command(2, ["report", "boxcar", "--baseline", "loop.ini", "-o", "page.html"])[1])
        self.assertEqual((self.folder / "page.html").read_text(), text)

    def test_bad_input_is_named(self):
        for words, message in (("--baseline boxcar", "exactly one"), ("boxcar iir3 --baseline boxcar", "exactly one"),
                               ("boxcar --baseline-set n=2", "--baseline-set needs --baseline"),
                               ("boxcar --baseline boxcat", "--baseline: .*boxcar"),
                               ("boxcar --baseline boxcar --baseline-set n=0", "--baseline: .*n=0"),
                               ("boxcar --baseline boxcar --to z", '"z"'),
                               ("boxcar --baseline boxcar --target cortex-m9", "unknown target")):
            self.assertRegex(self.command(2, ["report", *words.split()])[1], message)
        self.assertFalse((self.folder / "report.html").exists())


if __name__ == "__main__":
    unittest.main()
