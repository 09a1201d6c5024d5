"""Each check that can end a verb with status 1 does so, beside a like case that passes."""
import json
import shutil
import unittest

from harness import CommandTest

VECTOR = "sigchain-vector 1\nmodel biquad\norigin oracle\ncolumns x,y\n5,{}\nend\n"
# y = 1 - exp(-t): it rises in ln 9 = 2.2 s, and is within 2 % after ln 50 = 3.9 s.
LAG = "[run]\nduration = 20s\nrate = 100\n[model p]\ntype = tf\nden = 1 1\nx = 1\n[expect]\n{}\n"
# A damping of 0.5 overshoots by 16.3 %.
RINGING = LAG.replace("den = 1 1", "den = 1 1 1")
# With floor, y rests at 0 under a constant of 1, where the formula reaches 1.
ROUNDED = ("[run]\nduration = 1s\n[model p]\ntype = moving_average\nn = 2\nrounding = floor\nx = 1\n[expect]\n{}\n")
NODE = "[run]\nduration = 1s\n[model d]\ntype = aio22u\nnode = 5\n[expect]\n{}\n"

# The scenario, and an expectation with the value that meets it and one that does not.
EXPECTATIONS = [
    (LAG, "p.y < {}", 1.01, 0.99), (LAG, "p.y <= {}", 1.01, 0.99),
    (LAG, "p.y from 1s > {}", 0.63, 0.64), (LAG, "p.y >= {}", 0, 0.01),
    (LAG, "p.y at 1s = {} +- 0.01", 0.63, 0.65), (LAG, "p.y at 1s = {} +- 1%", 0.63, 0.62),
    (LAG, "p.x = {}", 1, 1.001), (LAG, "p.y.final > {}", 0.99, 1.01), (LAG, "p.y.mean > {}", 0.94, 0.96),
    (LAG, "p.y.min from 1s > {}", 0.63, 0.64), (LAG, "p.y.max < {}", 1.01, 0.99), (LAG, "p.y.swing < {}", 1.01, 0.99),
    (LAG, "p.y.rise < {}s", 2.3, 2.1), (LAG, "p.y.settling < {}s", 4, 3.8), (RINGING, "p.y.overshoot < {}%", 17, 16),
    (ROUNDED, "p.y.max_error < {}", 1.01, 0.99), (ROUNDED, "p.y.rms_error < {}", 1.01, 0.99),
    (LAG, "p.{}.rise < 9s", "y", "x"),  # a constant has no step
    (LAG, "p.y.settling from 0s to {}s < 9s", 19, 1),  # still moving at the window's end
    (NODE, "frames(705).final = {}", 1, 2),  # the boot-up message
]

# 1 / (s + 1), 1 / (s^2 + s + 1), and (1 - s) / (s + 1)^2, whose step dips by 2 / sqrt(e) - 1 = 21.3 %.
FIRST, SECOND = ["tf", "--set", "den=1 1"], ["tf", "--set", "den=1 1 1"]
DIPPING = ["tf", "--set", "num=-1 1", "--set", "den=1 2 1"]
# 4 / (s + 1)^3 has a gain margin of 2, and a phase margin of 27.1 degrees.
THIRD = ["tf", "--set", "num=4", "--set", "den=1 3 3 1"]
UNCLOCKED_LOOP = "[run]\nduration = 60s\nrate = 100\n[model p]\ntype = tf\nnum = 4\nden = 1 3 3 1\nx = -1*p.y\n"
# 0.25 / (z (z - 1)) lags by 90 + 1.5 w degrees: a gain margin of 4 at w = 60, and 68.5 degrees at w = 14.4.
LOOP = "[run]\nduration = 10s\n[model p]\ntype = ztf\nrate = 100\nnum = 0.25\nden = 1 -1 0\nx = -1*p.y\n"
METRICS = [
    ([*FIRST, "--amplitude", "1"], "step.final > {}", 0.99, 1.01), (FIRST, "step.rise_s < {}", 2.3, 2.1),
    (FIRST, "step.settling_s < {}", 4, 3.8), (SECOND, "step.overshoot_pct < {}", 17, 16),
    (DIPPING, "step.undershoot_pct < {}", 22, 21), (FIRST, "bode.dc_gain > {}", 0.99, 1.01),
    (FIRST, "bode.cutoff_hz > {}", 0.15, 0.17), (FIRST, "bode.gain_db at 0.159Hz < {}", -2.9, -3.1),
    (FIRST, "bode.phase_deg at 0.159Hz < {}", -44, -46),
    (THIRD, "bode.gain_margin > {}", 1.9, 2.1), (THIRD, "bode.phase_margin_deg > {}", 26, 28),
    (["loop.ini", "--loop", "p.x"], "bode.gain_margin > {}", 3.9, 4.1),
    (["loop.ini", "--loop", "p.x"], "bode.phase_margin_deg > {}", 67, 70),
]


class ChecksFail(CommandTest):
    def turns(self, passing, failing, sign):
        self.command(0, passing)
        self.assertIn(sign, "".join(self.command(1, failing)))

    def vectors(self, verb, text, right, wrong, sign, *more):
        self.turns([verb, self.write("right.vec", text.format(right)), *more],
                   [verb, self.write("wrong.vec", text.format(wrong)), *more], sign)

    def test_verify_an_output(self):
        self.vectors("verify", VECTOR, 5, 6, "y is 5, expected 6")

    def test_verify_an_output_on_a_target(self):
        if not shutil.which("arm-none-eabi-gcc") or not shutil.which("qemu-system-arm"):
            self.skipTest("needs the Arm toolchain and QEMU")
        self.vectors("verify", VECTOR, 5, 6, "y is 5, expected 6", "--target", "cortex-m3")

    def test_verify_a_calls_result(self):
        text = ("sigchain-vector 1\nmodel pid_standard\norigin oracle\ncolumns w,x,y\n0,0,0\n"
                "call preset 0 0 0 = {}\nend\n")
        self.vectors("verify", text, 0, 1, "preset gives 0", "--no-reference")

    def test_verify_each_kind_of_expectation(self):
        for scenario, text, met, unmet in EXPECTATIONS:
            with self.subTest(text=text):
                self.turns(["verify", self.write("met.ini", scenario.format(text.format(met)))],
                           ["verify", self.write("unmet.ini", scenario.format(text.format(unmet)))], "FAILED unmet.ini")

    def test_report_a_vector_and_an_expectation(self):
        self.vectors("report", VECTOR, 5, 6, "1 failed")
        self.turns(["report", self.write("met.ini", LAG.format("p.y < 1.01"))],
                   ["report", self.write("unmet.ini", LAG.format("p.y < 0.99"))], "1 failed")

    def test_compare_two_models(self):
        both = ["compare", "moving_average", "moving_average", "--set", "n=2"]
        self.turns(both, [*both, "--set", "b.rounding=floor"], "DIFFERENT")
        own = [*both, "--set", "b.n=1", "--in", "x=100", "--duration", "10ms", "--tolerance"]
        self.turns([*own, "50"], [*own, "49"], "DIFFERENT")

    def test_compare_a_capture(self):
        rows = "x,y\n" + "".join(f"{i * i % 97},{i * i % 97}\n" for i in range(50))
        self.turns(["compare", "biquad", self.write("same.csv", rows + "7,7\n")],
                   ["compare", "biquad", self.write("other.csv", rows + "7,8\n")], "DIFFERENT")

    def test_prove_stability(self):
        words = ["prove", "biquad", "--effort", "0.01", "--set"]
        self.turns([*words, "a1=8192"], [*words, "a1=20000"], "unstable")

    def test_prove_the_largest_error(self):
        # With floor, an average over 10 rests up to 9 below its input.
        words = ["prove", "moving_average", "--set", "n=10", "--set", "rounding=floor", "--effort", "0.01"]
        self.turns([*words, "--max-error", "9"], [*words, "--max-error", "8.9"], "past --max-error")

    def test_prove_a_pid_against_the_largest_error(self):
        words = ["prove", "pid_standard", "--set", "tn=0", "--effort", "0.01", "--max-error"]
        self.turns([*words, "1"], [*words, "0.1"], "--max-error")

    def test_sweep_each_figure_of_a_response(self):
        self.write("loop.ini", LOOP)
        for subject, text, met, unmet in METRICS:
            with self.subTest(text=text):
                self.turns(["sweep", *subject, "--metric", text.format(met)],
                           ["sweep", *subject, "--metric", text.format(unmet)], "failed")

    def verdicts(self, words):
        return [row["verdict"] for row in json.loads(self.command(1, ["sweep", *words, "--json"])[0])["rows"]]

    def test_sweep_each_verdict_but_a_pass(self):
        lag = self.write("lag.ini", LAG.format("p.y.final < 1.5"))
        self.assertEqual(self.verdicts([lag, "--vary", "p.num=1,2"]), ["passed", "failed"])
        self.assertEqual(self.verdicts([lag, "--vary", "p.x=1,0", "--metric", "p.y.rise < 9s"]), ["passed", "failed"])
        self.assertEqual(self.verdicts([lag, "--vary", "p.den=1 1,0"]), ["passed", "refused"])
        self.assertEqual(self.verdicts([lag, "--vary", "p.x=1,@missing.csv"]), ["passed", "error"])

    def test_sweep_a_gain_margin_that_was_not_found_is_not_infinite(self):
        loop = self.write("loop.ini", UNCLOCKED_LOOP)
        self.assertEqual(self.verdicts([loop, "--loop", "p.x", "--metric", "bode.gain_margin > 2.1"]), ["failed"])

    def test_design_pid_a_loop_that_does_not_settle(self):
        self.turns(["design", "pid", "--gain", "2", "--lag", "0.5s"],
                   ["design", "pid_percent", "--gain", "5", "--lag", "90s", "--dead-time", "75s"], "unstable")


if __name__ == "__main__":
    unittest.main()
