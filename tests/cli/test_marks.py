"""Expectations, controllers and units in figures. The expected values are closed forms, or SciPy's."""
import json
import math
import unittest
import xml.etree.ElementTree as ET

from scipy import signal

from harness import CommandTest

# y = 2 (1 - exp(-10 (t - 1))) bar from 1 s on.
LAG = "[run]\nduration = 3s\n[model p]\ntype = tf\nnum = 2\nden = 0.1 1\nx_unit = V\ny_unit = bar\nx = 0\n" \
    "[model q]\ntype = tf\ny_unit = bar\nx = 5\n[at 1s]\np.x = 1000mV\n"
FILTER = "[model f]\ntype = lowpass2\nsetting = 6\nx = 0\n[model g]\ntype = lowpass2\nx = f.y\n"
# L = 0.25/(z - 1) at 100 Hz: the gain margin is 8, and the gain is 1 at the angle 2 asin(1/8).
LOOP = "[run]\nduration = 1s\n[model c]\ntype = pid_standard\nkpm = 250\ntn = 0\nmin = -900\nmax = 700\nw = 0\n" \
    "x = p.y\n[model p]\ntype = tf\nnum = 100\nden = 1 0\nx = c.y\n"


class Marks(CommandTest):
    def scenario(self, text, *lines):
        return self.write("a.ini", text + "[expect]\n" + "\n".join(lines) + "\n")

    def texts(self, *words):
        self.notes = self.command(0, [*words, "-o", "a.svg"])[1]
        found = ET.parse(self.folder / "a.svg").iter("{http://www.w3.org/2000/svg}text")
        return ["".join(each.itertext()).strip() for each in found]

    def labels(self, *words):
        """Those at the points, without the key."""
        return sorted(text for text in self.texts(*words) if text.startswith("[") and ":" not in text)

    def test_each_limit_has_its_margin(self):
        name = self.scenario(LAG, "p.y from 2s < 2100mbar", "p.y at 1.1s > 1.5", "p.y.rise < 0.3s",
                             "p.y.settling < 0.3s", "p.y.overshoot < 5%", "p.y.final = 2 +- 1%", "p.y.swing < 3",
                             "q.y.rise to 1ms < 1s")
        self.assertEqual(self.labels("run", name), [
            "[1] met by 0.1 bar", f"[2] FAILED by {1.5 - 2 * (1 - math.exp(-1)):.3g} bar",
            f"[3] met by {0.3 - 0.1 * math.log(9):.3g} s",
            f"[4] FAILED by {math.ceil(100 * math.log(50)) / 1e3 - 0.3:.3g} s",
            "[5] met by 5 %", "[6] met by 0.02 bar", "[7] met by 1 bar", "[8] FAILED"])

    def test_a_limit_stands_on_its_own_signal_only(self):
        name = self.scenario(LAG, "p.y < 1")
        self.assertLessEqual({"p.y (bar)", "q.y (bar)"}, set(self.texts("run", name)))
        self.assertEqual(self.labels("run", name, "--probe", "q.y"), [])
        self.assertIn("Not drawn: 1 more, of which 1 failed", self.texts("run", name, "--probe", "q.y"))

    def test_another_design_is_judged_anew_and_another_test_is_not(self):
        name = self.scenario(LAG, "p.y.final < 3")
        self.assertEqual(self.labels("run", name, "--set", "p.num=4"), ["[1] FAILED by 1 bar"])
        for option, value in ("--duration", "2s"), ("--in", "q.x=1"), ("--rate", "10"):
            self.assertEqual(self.labels("run", name, option, value), [])
            self.assertIn(f"not drawn, since {option}", self.notes)

    def test_a_failure_is_never_crowded_out(self):
        texts = self.texts("run", self.scenario(LAG, *["p.y < 3"] * 14, "p.y < 1"))
        self.assertLessEqual({"[12] FAILED by 1 bar", "Not drawn: 3 more, of which 0 failed"}, set(texts))

    def test_a_mask_stands_on_its_own_path_only(self):
        name = self.scenario(FILTER, "gain(f.x, f.y) from 45Hz to 65Hz < -40dB", "gain(f.x, f.y) at 45Hz < -50dB")
        gain = 20 * math.log10(abs(signal.freqz([87, 174, 87], [16384, -29229, 13193], [45], fs=205)[1][0]))
        self.assertEqual(self.labels("bode", name, "--to", "f.y", "--at", "1"),
                         [f"[1] met by {-40 - gain:.3g} dB", f"[2] FAILED by {gain + 50:.3g} dB"])
        self.assertEqual(self.labels("bode", name, "--to", "g.y", "--at", "1"), [])

    def test_margins_stand_on_their_own_loop_only(self):
        name = self.scenario(LOOP, "gain_margin(p.x) > 6", "phase_margin(p.x) > 85")
        phase = 90 - math.degrees(math.asin(1 / 8))
        self.assertEqual(self.labels("bode", name, "--loop", "p.x", "--at", "1"),
                         ["[1] met by 2", f"[2] FAILED by {85 - phase:.3g} deg"])
        self.assertEqual(self.labels("bode", name, "--loop", "c.x", "--at", "1"), [])
        self.assertEqual(self.labels("bode", name, "--from", "p.x", "--to", "p.y", "--at", "1"), [])

    def test_the_step_of_a_loop_shows_its_controller_as_last_set(self):
        # With a gain of 1.5 the first sample lies 50 % beyond the setpoint.
        name = self.write("a.ini", LOOP + "[at 0.5s]\nc.max = 800\n[at 0.2s]\nc.max = 600\nc.kpm = 1500\n")
        texts = self.texts("step", name, "--from", "c.w", "--to", "c.x", "--amplitude", "256")
        self.assertLessEqual({"setpoint, c.w", "feedback, c.x", "Actuator (counts)", "max 800", "min -900",
                              "overshoot 50 %", "settling band, ±2 %"}, set(texts))
        self.assertNotIn("Actuator (counts)", self.texts("step", self.write("a.ini", FILTER)))

    def test_a_title_has_no_folder(self):
        path = str(self.folder / self.write("a.ini", LAG))
        for title in "a.ini", "A <lag>":
            for words in (["run"], ["step", "--to", "p.y"], ["bode", "--to", "p.y", "--at", "1"],
                          ["sweep", "--vary", "p.num=1,2", "--metric", "p.y.final"]):
                texts = self.texts(words[0], path, *words[1:])
                self.assertTrue(any(text.startswith(title) for text in texts), texts)
            self.write("a.ini", LAG.replace("[run]", "[run]\ntitle = A <lag>"))

    def test_a_plant_takes_units(self):
        for plant in "tf", "ss", "ztf":
            words = ["step", plant, "--set", "x_unit=V", "--set", "y_unit=l/min", "--amplitude", "500mV"]
            self.assertAlmostEqual(json.loads(self.command(0, [*words, "--json"])[0])["final"], 0.5)
            self.assertIn("Change of y (l/min)", self.texts(*words))
            self.assertIn("no comma", self.command(2, ["step", plant, "--set", "y_unit=a,b"])[1])

    def test_a_wire_converts_a_plants_unit_or_needs_a_gain(self):
        wired = LAG + "[model r]\ntype = tf\nden = 1\nx = p.y\nx_unit = {}\n"
        self.command(0, ["verify", self.scenario(wired.format("mbar"), "r.y.final = 2000 +- 0.01")])
        self.assertIn("give the wire a gain", self.command(2, ["run", self.scenario(wired.format("V"))])[1])


if __name__ == "__main__":
    unittest.main()
