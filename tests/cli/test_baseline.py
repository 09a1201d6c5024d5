"""report --baseline, against closed forms. The report's own checks run on one small vector."""
import html
import json
import math
import os
import re
import shutil
import unittest
from pathlib import Path

from harness import PROGRAM, CommandTest

ROOT = Path(__file__).resolve().parents[2]

# An integrator of gain g a tick behind a tick of delay: L = g/(z - 1), which is stable for g < 2.
LOOP = """[run]
duration = 2s
probe = plant.y, plant.x
[model plant]
type = ztf
rate = 100
num = {gain}
den = 1 -1
x = step(0, 1, 0.1s) - plant.y
[expect]
{expect}
"""


class Baseline(CommandTest):
    def setUp(self):
        super().setUp()
        for name in ("old", "new", "data/golden/vectors"):
            (self.folder / name).mkdir(parents=True)
        self.write("data/golden/vectors/a.vec",
                   "sigchain-vector 1\nmodel biquad\norigin oracle\ncolumns x,y\n7,7\nend\n")
        for name in ("bench", "cmake", "models", "sim"):
            (self.folder / "data" / name).symlink_to(ROOT / name)

    def compare(self, status, *words):
        environment = {**os.environ, "SIGCHAIN_DATA": str(self.folder / "data")}
        result = json.loads(self.command(status, ["report", *words, "--json"], env=environment)[0])
        self.changes = result["changes"]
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

    def test_a_loop_with_its_gain_doubled(self):
        margin = "gain_margin(plant.x) > 15dB"
        self.loops(1, (0.25, margin, "plant.y.max < 2"), (0.5, margin, "plant.y.overshoot < 1%"))
        gains = (0.25, 0.5)
        self.expect("gain_margin_up_db", "worse", *(20 * math.log10(2 / g) for g in gains))
        self.expect("phase_margin_deg", "worse", *(90 - math.degrees(math.asin(g / 2)) for g in gains))
        self.expect("sensitivity_peak", "worse", *(2 / (2 - g) for g in gains))
        self.expect("delay_s", "better", *(0.01 / g for g in gains))
        self.expect(margin, "worse", *(20 * math.log10(2 / g) for g in gains))
        self.assertEqual(self.changes["figures"][0]["name"], margin)
        self.assertEqual(self.figures["plant.y.max < 2"]["after_text"], "not stated")
        self.assertEqual(self.figures["plant.y.overshoot < 1%"]["before_text"], "not stated")
        self.assertIn("From old/loop.ini to new/loop.ini, plant.num went from 0.25 to 0.5: 1 expectation now fails",
                      self.text)
        self.assertIsNone(self.changes["hostile_inputs"])
        places = [self.text.index(part) for part in ("now fails", "WORSE", "What differs", "Figure 3.", "Contents")]
        self.assertEqual(places, sorted(places))

    def test_each_side_takes_its_own_settings(self):
        self.compare(0, "ztf", "--set", "num=2", "--rate", "50", "--baseline", "ztf", "--baseline-set", "num=0.5")
        self.assertEqual(self.changes["settings"], [{"name": "num", "before": "0.5", "after": "2"}])
        self.assertAlmostEqual(self.changes["largest_difference_db"], 20 * math.log10(4))
        self.compare(0, "ztf", "--rate", "50", "--baseline", "ztf", "--baseline-rate", "20")
        self.assertEqual(self.changes["settings"], [{"name": "rate", "before": "20 Hz", "after": "50 Hz"}])

    def test_an_unstable_baseline_fails_nothing_and_lends_no_figure(self):
        self.loops(0, (2.1, "plant.y.max < 2"), (0.5, "plant.y.max < 2", "phase_margin(plant.x) > 45"))
        self.expect("closed_loop_stable", "better", 0, 1)
        self.assertEqual(self.verdicts("plant.y.max < 2"), {"better"})
        self.assertEqual(self.verdicts("phase_margin_deg", "dc_gain", "gain_curve", "error_bound"), {"not compared"})

    def test_a_looser_limit_is_no_improvement(self):
        self.loops(0, (0.5, "gain_margin(plant.x) > 15dB"), (0.5, "gain_margin(plant.x) > 6dB"))
        figure = self.figures["gain_margin(plant.x) > 6dB"]
        self.assertEqual(figure["verdict"], "changed")
        self.assertIn("FAILED as gain_margin(plant.x) > 15dB", figure["before_text"])

    @unittest.skipUnless(Path(PROGRAM).with_name("sigchain-reader").exists(), "sigchain-reader is not built")
    @unittest.skipUnless(shutil.which("arm-none-eabi-gcc") and shutil.which("qemu-system-arm"), "needs the cross tools")
    def test_two_c_files_of_one_name(self):
        for version, source in (("old", "faulty.c"), ("new<i>", "fixed.c")):
            (self.folder / version / "src").mkdir(parents=True)
            shutil.copy(ROOT / "examples/own_filter" / source, self.folder / version / "src/filter.c")
        self.compare(0, "new<i>/src/filter.c", "--baseline", "old/src/filter.c")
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
