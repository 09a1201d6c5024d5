"""The error budget and the stages of `prove`, against closed forms."""
import json
import math
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from harness import PROGRAM, CommandTest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def gain(name, source, numerator, shift, width=16):
    return f"[model {name}]\ntype = calibrate\ngain = {numerator}\nshift = {shift}\nwidth = {width}\nx = {source}\n"


# 10 bits over -1..1 V, times 8, times 1/4.
CHAIN = ("[run]\nduration = 0.1s\n[model adc]\ntype = adc\nbits = 10\ncoding = signed\nlow = -1\nhigh = 1\nx = 0\n"
         + gain("up", "adc.y", 8, 0) + gain("down", "up.y", 1, 2, 14))


class Figures(CommandTest):
    def prove(self, *words, status=0):
        return json.loads(self.command(status, ["prove", *words, "--effort", "0.001", "--json"])[0])

    def texts(self, name):
        root = ElementTree.parse(self.folder / name).getroot()
        return " ".join("".join(text.itertext()).strip() for text in root.iter("{http://www.w3.org/2000/svg}text"))

    def bars(self, *words, status=0):
        result = self.prove(*words, "--budget", "b.svg", status=status)
        bars = {bar["at"]: bar["share_lsb"] for bar in result["budget"]}
        self.assertAlmostEqual(sum(bars.values()), result["error_bound_lsb"] or 0, delta=1e-9)
        return bars

    def stages(self, *words, status=0):
        stages = self.prove(*words, "--stages", status=status)["stages"]
        for stage in stages:
            stage["fed_by"] = [stages[index]["name"] for index in stage["fed_by"]]
        return {stage["name"]: stage for stage in stages}

    def test_bars_are_in_the_order_of_the_signal_not_of_their_size(self):
        text = CHAIN + gain("third", "down.y", 3, 3) + gain("last", "third.y", 1, 3)
        bars = self.bars(self.write("c.ini", text))
        self.assertEqual(list(bars), ["adc", "down", "third", "last"])
        # Each rounds to the nearest, up by at most 1/2, and the gains behind it follow.
        for share, expected in zip(bars.values(), [2 * 3 / 64, 3 / 64, 1 / 8, 1]):
            self.assertAlmostEqual(share, expected / 2, delta=1e-6)

    def test_each_section_of_a_cascade_has_a_bar(self):
        # Poles at 1/2 and 3/4 sum to 2 and 4, and the second section has a DC gain of 4/16. The bit of fraction
        # doubles x, so the first quotient is a multiple of 1/8. Rounding to the nearest half never errs downward.
        bars = self.bars("sos", "--set", "shift=4", "--set", "coefficients=1 0 0 8 0 1 0 0 12 0", "--set", "width=16",
                         "--set", "fraction=1", "--set", "rounding=floor")
        self.assertEqual(list(bars), ["section 1", "section 2", "output"])
        for share, expected in zip(bars.values(), [7 / 8 * 2 / 4 / 2, 15 / 16 * 4 / 2, 0]):
            self.assertAlmostEqual(share, expected, delta=1e-6)

    def test_many_small_shares_are_gathered(self):
        text = "[run]\nduration = 0.1s\n" + "".join(gain(f"g{n}", f"g{n - 1}.y" if n else 0, 1, 1) for n in range(20))
        bars = self.bars(self.write("c.ini", text), "--diagram", "d.svg")
        self.assertEqual(list(bars), [f"g{n}" for n in range(5, 20)] + ["5 smaller ones"])
        self.assertAlmostEqual(bars["5 smaller ones"], 2**-15 - 2**-20, delta=1e-10)
        self.assertLessEqual({f"g{n}" for n in range(20)}, set(self.texts("d.svg").split()))

    @unittest.skipUnless(Path(PROGRAM).with_name("sigchain-reader").exists(), "sigchain-reader is not built")
    def test_a_source_file_has_its_lines_in_their_order(self):
        self.write("two.c", "#include <sigchain/dut.h>\nvoid sgc_dut_reset(void) {}\n"
                   "void sgc_dut_step(const int32_t *in, int32_t *out) {\n"
                   "int32_t half = in[0] >> 1;\nout[0] = half >> 2;\n}\n")
        bars = self.bars("two.c")
        self.assertEqual(list(bars), ["two.c:4", "two.c:5"])
        self.assertAlmostEqual(bars["two.c:4"], 1 / 8, delta=1e-6)
        self.assertAlmostEqual(bars["two.c:5"], 3 / 4, delta=1e-6)

    def test_the_figure_judges_the_bound_of_three_halves(self):
        for line, words, status, verdict in [("error_bound(adc.x, down.y) < 1.6", [], 0, "within"),
                                             ("error_bound(adc.x, down.y) < 1.4", [], 0, "MORE"),
                                             ("error_bound(adc.x, down.y) < 1.6", ["--max-error", "1.4"], 1, "MORE")]:
            self.bars(self.write("c.ini", f"{CHAIN}[expect]\n{line}\n"), *words, status=status)
            self.assertIn(f"That is {verdict}", self.texts("b.svg"))
        self.bars(self.write("c.ini", f"{CHAIN}[expect]\nerror_bound(adc.x, up.y) < 9\n"))
        self.assertNotIn("Allowed", self.texts("b.svg"))

    def test_an_unstable_filter_has_no_bars_and_no_headroom(self):
        unstable = ["biquad", "--set", "a1=32000", "--set", "a2=10000"]
        self.assertEqual(self.bars(*unstable, status=1), {})
        self.assertIn("No error bound was proven", self.texts("b.svg"))
        self.assertFalse(self.stages(*unstable, "--diagram", "d.svg", status=1)["biquad"]["headroom_known"])
        self.assertIn("headroom unknown", self.texts("d.svg"))

    def test_headroom_is_the_limit_over_the_worst_signal(self):
        text = CHAIN.replace("width = 14", "width = 16")
        stages = self.stages(self.write("c.ini", text))
        self.assertEqual([stage["bits"] for stage in stages.values()], [None, 10, 16, 16, None])
        self.assertEqual([name for name, stage in stages.items() if stage["limits_first"]], ["adc"])
        self.assertAlmostEqual(stages["adc"]["headroom_db"], 0, delta=1e-6)
        # The input swings by 511 steps, and the converter adds half of one. `down` has least room at its input.
        for name in "up", "down":
            self.assertAlmostEqual(stages[name]["headroom_db"], 20 * math.log10(32767 / (8 * 511.5)), delta=1e-4)

    def test_a_narrow_stage_limits_first_and_leaves_the_converter_room(self):
        stages = self.stages(self.write("c.ini", CHAIN.replace("width = 14", "width = 12")))
        self.assertEqual([name for name, stage in stages.items() if stage["limits_first"]], ["down"])
        self.assertEqual(stages["down"]["limit"], "down.x")
        self.assertAlmostEqual(stages["adc"]["headroom_db"], 20 * math.log10(511 / (2047 / 8 - 0.5)), delta=1e-4)

    def test_a_loop_runs_through_the_parts_of_its_device(self):
        stages = self.stages(str(EXAMPLES / "scenarios/tank.ini"))
        self.assertEqual([(name, stage["rate_hz"], stage["bits"]) for name, stage in stages.items()][1:-1],
                         [("io.pid.1", 100, 16), ("io.dac.1", 100, 12), ("io.out1", None, None), ("tank", None, None),
                          ("io.in1", None, None), ("io.adc.1", 205, 12), ("io.balance.1", 205, 16),
                          ("io.filter.1", 205, 16)])
        self.assertEqual(stages["io.pid.1"]["fed_by"], ["io.setpoint.1", "io.filter.1"])
        self.assertEqual(stages["tank.y"]["fed_by"], ["tank"])

    def test_branches_join_and_a_decimator_has_two_rates(self):
        text = (CHAIN + gain("side", 5, 1, 0)
                + "[model cic]\ntype = cic\ndecimate = 4\nx = down.y + adc.y + side.y\n")
        stages = self.stages(self.write("c.ini", text), "--from", "adc.x")
        self.assertEqual(list(stages), ["adc.x", "adc", "up", "down", "side", "cic", "cic.y"])
        self.assertEqual(stages["cic"]["fed_by"], ["adc", "down", "side"])
        self.assertEqual((stages["cic"]["rate_hz"], stages["cic"]["output_rate_hz"]), (1000, 250))

    def test_a_title_stays_text(self):
        title = "<b>&amp; `x` \"50%\" @a_{b}"
        self.bars(self.write("c.ini", CHAIN.replace("[run]", f"[run]\ntitle = {title}")), "--diagram", "d.svg")
        self.assertIn(title, self.texts("b.svg"))
        self.assertIn(title, self.texts("d.svg"))

    def test_a_file_that_is_no_figure_is_refused(self):
        for option in "--budget", "--diagram":
            self.assertIn(f"{option} b.csv", self.command(2, ["prove", "iir3", option, "b.csv"])[1])
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
