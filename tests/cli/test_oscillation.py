"""`step` on outputs that never rest, and which margins `bode` gives."""
import cmath
import json
import math
import os
import re
import unittest

from harness import CommandTest

FILTER = [word for each in "1=3 constant.1=10 shift.1=12 b0.1=12 b1.1=36 b2.1=35 b3.1=12 a1.1=9724 a2.1=-7902 a3.1=2179"
          .split() for word in ("--set", "ai.filter." + each)]
WRAPPING = """#include <sigchain/dut.h>
static int16_t y1, y2;
void sgc_dut_reset(void) { y1 = y2 = 0; }
void sgc_dut_step(const int32_t *in, int32_t *out)
{
    int16_t y = (int16_t)((16 * in[0] + 28 * y1 - 15 * y2) >> 4);
    y2 = y1;
    *out = y1 = y;
}
"""
# Nearly a gain of 1, up to a limit.
SQUARING = """#include <sigchain/dut.h>
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out)
{
    int32_t x = *in > 6000 ? 6000 : *in < -6000 ? -6000 : *in;
    *out = x + x * x / 4000000;
}
"""


def oscillation(note):
    return tuple(map(int, re.search(r"oscillates between (-?\d+) and (-?\d+)", note).groups()))


class Responses(CommandTest):
    def test_a_limit_cycle_at_rest_stays_out_of_the_one_after_the_step(self):
        _, note = self.command(0, ["step", "ax022401", *FILTER, "-o", "step.csv"])
        # Which cycle follows depends on where in the cycle at rest the step falls.
        cycles = set()
        for ms in range(1000, 1024):
            trace, _ = self.command(0, ["run", "ax022401", *FILTER, "--in", f"in1=step(2.5,3.7,{ms}ms)",
                                        "--probe", "7100.1", "--duration", "3s"])
            values = [int(row.split(",")[1]) for row in trace.splitlines()[-1000:]]
            cycles.add((min(values), max(values)))
        low, high = oscillation(note)
        self.assertIn((low, high), cycles)
        shown = [float(row.split(",")[1]) for row in (self.folder / "step.csv").read_text().splitlines()[-400:]]
        self.assertEqual(max(shown) - min(shown), high - low)

    def test_an_overflow_oscillation_is_named_with_its_range(self):
        outputs = [0, 0]
        for _ in range(4000):
            outputs.append((((16 * 16000 + 28 * outputs[-1] - 15 * outputs[-2]) >> 4) + 32768) % 65536 - 32768)
        out, note = self.command(0, ["step", self.write("own.c", WRAPPING), "--amplitude", "16000"])
        self.assertRegex(out, "Settling, 2 % +none")
        for found, expected in zip(oscillation(note), (min(outputs[-2000:]), max(outputs[-2000:]))):
            self.assertAlmostEqual(found, expected, delta=500)
        out, note = self.command(0, ["bode", "own.c", "--amplitude", "16000", "--at", "50"],
                                 env={**os.environ, "SIGCHAIN_READER": "./missing"})
        self.assertIn("oscillates after a step of 16000", note)
        self.assertNotIn("margin", out)

    def test_a_block_names_its_limit_cycle(self):
        block = [word.replace("ai.filter.", "").replace(".1=", "=") for word in FILTER[4:]]
        trace, _ = self.command(0, ["run", "iir3", *block, "--in", "x=3700", "--duration", "10s"])
        values = [int(row.split(",")[1]) for row in trace.splitlines()[-500:]]
        _, note = self.command(0, ["step", "iir3", *block, "--amplitude", "3700"])
        self.assertEqual(oscillation(note), (min(values), max(values)))

    def test_noise_and_hum_are_no_oscillation(self):
        for words in (["--set", "noise.1=20mV"], ["--in", "in1=5 + sine(1, 50Hz)"]):
            self.assertNotIn("oscillates", self.command(0, ["step", "aio22u", *words])[1])

    def test_margins_are_printed_and_drawn_for_a_loop_only(self):
        plant = ["--set", "num=1." + "0" * 60, "--set", "den=1." + "0" * 60 + " 0", "--set", "delay=0.5s"]
        out, _ = self.command(0, ["bode", "tf", *plant, "--at", "1", "-o", "a.svg"])
        figure = (self.folder / "a.svg").read_text()
        self.assertIn("delay=0.5s", figure)
        self.assertNotIn("margin", out + figure)
        self.write("a.ini", "[model p]\ntype = tf\nden = 1 0\nhold = 1s\nx = -1*p.y\n")
        out, _ = self.command(0, ["bode", "a.ini", "--loop", "p.x", "-o", "a.svg"])
        # 1/(z - 1) has the gain 1 at a sixth of the rate, and is -1/2 at half of it.
        self.assertRegex(out, r"stable\nPhase margin +60.00 deg at 0.166667 Hz\nGain margin +2 .* 0.5 Hz\n")
        self.assertIn("gain margin 6 dB", (self.folder / "a.svg").read_text())

    def test_a_large_circuit_gives_one_frequency_without_its_margins(self):
        sections = "".join(f"R{n} n{n - 1} n{n} 100\nC{n} n{n} 0 10n\n" for n in range(1, 601))
        self.write("a.cir", f"ladder\nV1 n0 0 AC 1\n{sections}.end\n")
        out, note = self.command(0, ["bode", "circuit", "--set", "file=a.cir", "--set", "out=n600", "--at", "100",
                                     "--json"])
        # From the open end, each node's voltage follows from the current into all those behind it.
        voltage, current, phase = 1, 0, 0
        for _ in range(600):
            current += 2j * math.pi * 100 * 10e-9 * voltage
            phase -= cmath.phase(1 + 100 * current / voltage)
            voltage += 100 * current
        point = json.loads(out)["points"][0]
        self.assertAlmostEqual(point["gain_db"], -20 * math.log10(abs(voltage)), places=5)
        self.assertAlmostEqual(point["phase_deg"], math.degrees(phase), places=4)
        self.assertIn("margins are searched only in a sweep", note)

    def test_a_loop_that_is_not_linear_is_measured_and_confirmed(self):
        self.write("own.c", SQUARING)
        self.write("a.ini", "[model c]\ntype = own.c\nrate = 1000\nx = 4000 - p.y\n"
                            "[model p]\ntype = ztf\nnum = 0.25\nden = 1 -0.5\nrate = 1000\nx = c.y\n")
        words = ["bode", "a.ini", "--loop", "c.x", "--at", "100", "--json", "--amplitude"]
        out, note = self.command(0, [*words, "1000"])
        result = json.loads(out)
        self.assertIn("measured, not exact", note)
        self.assertEqual((result["method"], result["closed_loop_stable"]), ("measured", True))
        self.assertAlmostEqual(result["gain_margin_up"], 6, delta=0.1)
        self.assertEqual((result["gain_margin_down"], result["unbounded"]), (None, []))
        out, note = self.command(0, [*words, "16000"])
        self.assertIsNone(json.loads(out)["gain_margin_up"])
        self.assertIn("differs between amplitudes", note)


unittest.main()
