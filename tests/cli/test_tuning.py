"""What design pid finds is what made the recording, and what it promises holds in a loop that is computed here."""
import json
import os
import re
import subprocess
import unittest
from pathlib import Path

import numpy as np
from scipy import optimize

from harness import CommandTest

MODELS = Path(__file__).resolve().parents[2] / "models"
SOURCES = [*MODELS.glob("blocks/pid*.c"), MODELS / "blocks/arithmetic.c"]
TIMES = np.arange(240.0)
RANGES = "--drive 0,100 --sensor 0,200"
STEP_PID = """#include <stdio.h>
int main(void)
{
    sgc_%(type)s_config config;
    static sgc_%(state)s_state state;
    if (sgc_%(name)s_configure(&config, &pid_settings))
        return 1;
    for (int i = 0; i < 40; i++)
        printf("%%ld\\n", (long)sgc_%(name)s_step(&config, &state, %(inputs)s));
    return 0;
}
"""


def lag(t, seconds):
    return -np.expm1(-np.maximum(t, 0) / seconds)


def ramp(t, lag_s=0):
    return np.maximum(t, 0) - (lag_s * lag(t, lag_s) if lag_s else 0)


def sensitivity_peak(plant, settings):
    """Of the general PID's formula around a continuous plant, with half a period for the hold."""
    ts = settings["ts"]
    s = 1j * np.geomspace(1e-5 / ts, 2 / ts, 20000)
    d = (1 - np.exp(-s * ts)) / ts
    pid = settings["kp"] * (1 + 1 / (settings["ti"] * d) + settings["td"] * d / (1 + d * settings["td"] / 10))
    return np.max(1 / abs(1 + pid * plant(s) * d / s))


def tank_overshoot(gain, dead_ticks, ts, kp, ti, b):
    """An integrator under a held input is a plain sum."""
    level, integral, peak, pipe = 0, 0, 0, [0] * dead_ticks
    for _ in range(20000):
        integral += (1 - level) * ts / ti
        pipe.append(kp * (b - level + integral))
        level += gain * ts * pipe.pop(0)
        peak = max(peak, level)
    return 100 * max(peak - 1, 0)


class Tuning(CommandTest):
    def design(self, line, status=0):
        return json.loads(self.command(status, ["design", "pid", *line.split(), "--json"])[0])

    def refusal(self, line):
        return self.command(2, ["design", "pid", *line.split()])[1]

    def record(self, before, steps, answer, drift=0, noise=0, count=1e-6):
        """Returns the output. `answer` is the plant's to a step of 1."""
        valve = before + sum(size * (TIMES >= at) for at, size in steps)
        level = 60 + drift * TIMES + sum(size * answer(TIMES - at) for at, size in steps)
        level = np.round((level + np.random.default_rng(1).normal(0, noise, len(TIMES))) / count) * count
        np.savetxt(self.folder / "a.csv", np.c_[TIMES, valve, level], delimiter=",", header="t,u,y", comments="")
        return level

    def assert_plant(self, result, integrating, share, **figures):
        self.assertEqual(result["plant"]["integrating"], integrating)
        for key, value in figures.items():
            self.assertAlmostEqual(result["plant"][key], value, delta=share * abs(value), msg=key)

    def assert_noted(self, result, text):
        self.assertIn(text, " ".join(result["notes"]))

    def test_a_tank_gives_its_slope_lag_dead_time_and_resting_input(self):
        self.record(30, [(20, 20), (120, -25)], lambda t: 0.02 * ramp(t - 4.5, 7), drift=0.02 * (30 - 36))
        result = self.design(f"a.csv {RANGES}")
        self.assert_plant(result, True, 1e-4, gain=0.02, a1_s=7, dead_time_s=4.5, resting_input=36, order=2)
        self.assertEqual(result["model"], "pid")
        self.assert_noted(result, "pid_standard cannot hold these gains")
        self.assert_plant(self.design(f"a.csv {RANGES} --order 1"), True, 0.15, dead_time_s=11.5, order=1)

    def test_a_noisy_coarse_tank_is_scipys_least_squares(self):
        steps = [(40, 20), (140, -25)]
        level = self.record(30, steps, lambda t: -0.02 * ramp(t - 6), drift=0.1, noise=0.3, count=0.5)

        def model(t, start, drift, gain, dead_s):
            return start + drift * t + gain * sum(size * ramp(t - at - dead_s) for at, size in steps)

        (_, drift, gain, dead_s), covariance = optimize.curve_fit(model, TIMES, level, [60, 0.1, -0.02, 6])
        result = self.design(f"a.csv {RANGES}")
        self.assert_plant(result, True, 1e-3, gain=gain, dead_time_s=dead_s, resting_input=30 - drift / gain)
        self.assertAlmostEqual(result["fit"]["standard_errors"]["gain"] / covariance[2, 2] ** 0.5, 1, delta=0.15)

    def test_the_data_tell_a_slow_lag_from_an_integrator_and_an_option_overrules_them(self):
        self.record(30, [(20, 20)], lambda t: 2 * lag(t - 3, 300), noise=0.02, count=0.05)
        self.assert_plant(self.design("a.csv"), False, 0.03, gain=2, a1_s=300)
        self.assert_plant(self.design("a.csv --plant integrating"), True, 0)
        self.record(30, [(20, 20)], lambda t: 4 * lag(t - 3, 900), noise=0.01)
        self.assertIn("--plant lag", self.refusal("a.csv"))
        self.assert_plant(self.design("a.csv --plant lag --controller pid"), False, 0.05, gain=4, a1_s=900)
        self.record(30, [(20, 20)], lambda t: 1000 * lag(t - 3, 1e5), noise=0.05)
        self.assert_plant(self.design("a.csv"), True, 0.01, gain=0.01, resting_input=30)
        self.refusal("a.csv --plant lag")

    def test_an_input_that_is_on_from_the_first_row(self):
        self.record(4, [(0, 8)], lambda t: 5 * lag(t - 5, 30), noise=0.1, count=0.25)
        result = self.design("a.csv")
        self.assert_plant(result, False, 0.03, gain=5 * 8 / 12, a1_s=30, dead_time_s=5)
        self.assert_noted(result, "taken to have been 0")
        for option in "--input-before 4", "--drive 4,20 --sensor 0,200":
            self.assert_plant(self.design(f"a.csv {option}"), False, 0.01, gain=5, offset=40)
        self.assertIn("--input-before", self.refusal("a.csv --input-before 12"))
        self.record(0, [(0, 50), (150, -30)], lambda t: lag(t - 5, 30), noise=0.1)
        self.assert_plant(self.design("a.csv"), False, 0.03, gain=1, a1_s=30, dead_time_s=5)

    def test_a_tank_that_is_filled_from_the_first_row_is_checked_under_a_load(self):
        for steps in [(0, 50)], [(0, 50), (150, -30)]:
            self.record(0, steps, lambda t: 0.01 * ramp(t - 8), noise=0.05)
            result = self.design(f"a.csv {RANGES}")
            self.assert_plant(result, True, 0.01, gain=0.01, dead_time_s=8)
            self.assertEqual(result["fit"]["input_before"], 0)
            self.assert_noted(result, "adds a load under which it rests at 50")

    def test_simc_around_an_integrator(self):
        """Skogestad gives these margins for lambda equal to the dead time."""
        result = self.design("--plant integrating --gain 0.5 --dead-time 0.9975 --set ts=5")
        self.assertEqual((result["set"]["kpm"], result["set"]["tn"]), (1000, 8000))
        self.assertAlmostEqual(result["gain_margin"]["ratio"], 2.96, delta=0.01)
        self.assertAlmostEqual(result["phase_margin"]["deg"], 46.9, delta=0.1)
        self.assertAlmostEqual(result["sensitivity_peak"], 1.70, delta=0.01)

    def test_a_target_of_overshoot_holds_with_a_weight_or_a_longer_integral_time(self):
        tank = "--plant integrating --gain 0.5 --dead-time 0.4 --max-overshoot 4"
        for line in "--set ts=20", "--controller pid --set ts=20ms", "--controller pid --set ts=20ms --set b=1":
            result = self.design(f"{tank} {line}")
            found = result["achieved"]
            expected = tank_overshoot(0.5, 20, 0.02, found["gain"], found["integral_s"], result["set"].get("b", 1))
            self.assertLessEqual(expected, 4)
            self.assertAlmostEqual(result["overshoot_pct"], expected, delta=0.05)
            self.assertAlmostEqual(result["linear_overshoot_pct"], expected, delta=1e-4)
            self.assertEqual(result["set"].get("b", 1) < 1, line.endswith("20ms"))

    def test_a_target_of_sensitivity_holds_for_a_plant_of_hours(self):
        result = self.design("--gain 2 --lag 5h,1h --dead-time 30min --controller pid --max-sensitivity 1.2")
        peak = sensitivity_peak(lambda s: 2 * np.exp(-1800 * s) / (18000 * s + 1) / (3600 * s + 1), result["set"])
        self.assertTrue(1.17 < peak <= 1.2, peak)
        self.assertAlmostEqual(result["sensitivity_peak"], peak, delta=1e-3)
        self.assertGreater(result["set"]["ti"], 5 * 3600)
        self.assertGreater(result["set"]["td"], 0)

    def test_a_target_out_of_reach_fails_and_tells_what_is_within_it(self):
        tank = "--plant integrating --gain 0.05 --dead-time 4 --controller pid_standard"
        result = self.design(f"{tank} --max-overshoot 2 --scenario a.ini -o a.svg", 1)
        self.assertIn("target missed", (self.folder / "a.svg").read_text())
        self.assertFalse(result["targets_met"])
        self.assert_noted(result, "--controller pid takes")
        self.assertIn("overshoot <= 2%", self.command(1, ["verify", "a.ini"])[0])
        reach = float(re.search(r"an overshoot of (\S+) %", " ".join(result["notes"]))[1])
        self.design(f"{tank} --max-overshoot {reach + 0.1}")
        self.design(f"{tank} --max-sensitivity 1.05 --scenario b.ini", 1)
        self.assertIn("sensitivity_peak(pid.x)", self.command(1, ["verify", "b.ini"])[0])

    def test_the_counts_scale_the_general_pids_gain(self):
        result = self.design("--gain -2 --lag 4 --dead-time 0.995 --set ts=10ms --controller pid --counts 1000,50000")
        self.assertEqual([result["set"][key] for key in ("kp", "ti", "max")], [-0.02, 4, 1000])

    def test_each_device_is_saved_in_its_loop(self):
        for device, plant in (("aio22u", "--gain 2 --lag 0.3 --set min=-8000"), ("aio22i.2", "--gain -2 --lag 0.3"),
                              ("ax022401", "--gain -2 --lag 0.3"), ("ax022401.2", "--plant integrating --gain 3")):
            line = f"{plant} --dead-time 50ms --drive 4,20 --sensor 10,50 --device {device}"
            result = self.design(f"{line} --max-sensitivity 1.5 --scenario a.ini --force")
            self.assertEqual(result["checked_device"], device.split(".")[0])
            self.assertIn(f"type = {result['model']}\n", (self.folder / "a.ini").read_text())
            self.assertEqual(json.loads(self.command(0, ["verify", "a.ini", "--json"])[0])["passed"], 5)
            point = "io.in2" if "." in device else "io.in1"
            crossover = result["phase_margin"]
            words = ["bode", "a.ini", "--loop", point, "--at", str(crossover["hz"]), "--json"]
            self.assertAlmostEqual(json.loads(self.command(0, words)[0])["points"][0]["gain_db"], 0, delta=0.1)

    def test_a_target_allows_for_a_device_that_is_slower_than_the_plant(self):
        line = "--gain 0.5 --lag 15ms --device ax022401"
        self.assert_noted(self.design(f"{line} --scenario a.ini", 1), "the device's own lag")
        self.assertLessEqual(self.design(f"{line} --max-sensitivity 1.3")["sensitivity_peak"], 1.3)

    def test_the_c_of_each_controller_steps_as_its_settings_do(self):
        for name, kind, state, w, x in (("pid_standard", "pid_standard", "pid", 100, 1400),
                                        ("pid_percent", "pid_percent", "pid", 100, 1400),
                                        ("pid", "pid32", "pid32", 100000, 400000)):
            line = f"design pid --gain -2 --lag 0.5,0.2 --controller {name} --lambda 1 --set antiwindup=none"
            line = [*line.split(), "--format"]
            inputs = f"{w}, {x}, 0" if name == "pid" else f"{w}, {x}"
            self.write("a.c", self.command(0, [*line, "c"])[0]
                       + STEP_PID % {"type": kind, "state": state, "name": name, "inputs": inputs})
            subprocess.run([os.environ.get("CC", "cc"), "-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic",
                            f"-I{MODELS}/include", f"-I{MODELS}", "a.c", *SOURCES],
                           cwd=self.folder, check=True)
            compiled = subprocess.check_output([self.folder / "a.out"], text=True).split()
            words = ["run", *self.command(0, [*line, "set"])[0].split(), "--in", f"w={w}", "--in", f"x={x}"]
            rows = self.command(0, [*words, "--duration", "5s"])[0].split()[1:41]
            self.assertEqual(compiled, [row.split(",")[1] for row in rows])
            self.assertGreater(len(set(compiled)), 10)

    def test_bad_usage_names_its_cause(self):
        for line, cause in (("--plant tank", "--plant"), ("--resting-input 3", "needs --plant integrating"),
                            ("--plant integrating --damping 1", "not for an integrating plant"),
                            ("--input-before 0", "is for a recording"), ("--max-sensitivity 1", "above 1"),
                            ("--max-overshoot 0", "not above 0"), ("--counts 100,100", "--controller pid"),
                            ("--controller pid --counts 1.5,100", "whole number"), ("--format cmsis", "--format"),
                            ("--format c --json", "excludes"), ("--device canai8", "device with a PID"),
                            ("--controller pid --device aio22u --scenario a.ini", "is pid_standard, not pid"),
                            ("--controller pid --set mode=manual", "no loop"),
                            ("--controller pid --set kp=2", "follows from the plant")):
            self.assertIn(cause, self.refusal(f"--gain 1 --lag 1 {line}"))


if __name__ == "__main__":
    unittest.main()
