"""What design says of its filters is what SciPy finds, and each form that it prints works where it is meant to."""
import json
import os
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from scipy import signal

PROGRAM = os.path.abspath(sys.argv.pop(1))
MODELS = Path(__file__).resolve().parents[2] / "models"

# The instance as CMSIS-DSP declares it.
ARM_MATH = """#include <stdint.h>
typedef int16_t q15_t;
typedef struct {
    int8_t numStages; q15_t *pState; const q15_t *pCoeffs; int8_t postShift;
} arm_biquad_casd_df1_inst_q15;
"""
SHOW_CMSIS = """#include <stdio.h>
int main(void)
{
    for (int i = 0; i < 6 * filter.numStages; i++)
        printf("%d ", filter.pCoeffs[i]);
    return printf("%d", filter.postShift) < 0;
}
"""
STEP_BLOCK = """#include <stdio.h>
int main(void)
{
    sgc_BLOCK_config config;
    static sgc_BLOCK_state state;
    if (sgc_BLOCK_configure(&config, &filter_settings))
        return 1;
    for (int i = 0; i < 100; i++)
        printf("%d ", sgc_BLOCK_step(&config, &state, -9000));
    return 0;
}
"""


def sigchain(line):
    return subprocess.run([PROGRAM, *line.split()], capture_output=True, text=True)


def printed(line):
    run = sigchain(line)
    assert run.returncode == 0, run.stderr
    return run.stdout


def scipy_form(request):
    names = {}
    exec(printed(f"design {request} --format scipy"), names)
    return np.array(names["b"]), np.array(names["a"]), names["fs"]


def step_response(request):
    settings = printed(f"design {request} --format set")
    rows = printed(f"run {request.split()[0]} {settings} --in x=-9000 --duration 1s").split()[1:101]
    return [int(row.split(",")[1]) for row in rows]


def compile_and_run(source, *sources):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "arm_math.h").write_text(ARM_MATH)
        Path(folder, "main.c").write_text(source)
        subprocess.run(["gcc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-I", MODELS / "include",
                        "main.c", *sources], cwd=folder, check=True)
        return [int(word) for word in subprocess.check_output(["./a.out"], cwd=folder).split()]


def gain(b, a, hz, rate):
    return abs(signal.freqz(b, a, np.atleast_1d(hz), fs=rate)[1])


def deviation(b, a, ideal, rate):
    """On a dense grid that holds the frequency of every pole and zero."""
    roots = np.concatenate([np.roots(each) for each in (b, a, *ideal)])
    half = np.geomspace(1e-6, 0.25, 20000)
    hz = rate * np.concatenate([half, 0.5 - half, abs(np.angle(roots)) / (2 * np.pi)])
    return max(abs(gain(b, a, hz, rate) - gain(*ideal, hz, rate)))


class Figures(unittest.TestCase):
    def check(self, request, ideal):
        """Returns the JSON, once the filter that it describes has been measured anew."""
        result = json.loads(printed(f"design {request} --json"))
        b, a, rate = scipy_form(request)
        np.testing.assert_allclose([result["asked"]["b"], result["asked"]["a"]], ideal, rtol=1e-9, atol=1e-12)
        self.assertEqual(sum(b), sum(a), request)
        self.assertLess(max(abs(np.roots(a))), 1, request)
        self.assertAlmostEqual(result["deviation"] / deviation(b, a, ideal, rate), 1, delta=0.003, msg=request)
        self.assertEqual(result["met"], result["deviation"] <= 0.02 and result["dead_band_lsb"] <= 327)
        return result, lambda hz: gain(b, a, hz, rate)

    def test_narrow_third_orders_beat_plain_rounding(self):
        for hz, most in (3, 0.0038), (2, 0.0098):
            b, a = signal.butter(3, hz, fs=100)
            result, _ = self.check(f"iir3 --order 3 --cutoff {hz} --rate 100", (b, a))
            self.assertLess(result["deviation"], most)
            rounded = np.round(b * 2048), np.round(a * 2048)
            self.assertAlmostEqual(result["rounded"]["dc_gain"], sum(rounded[0]) / sum(rounded[1]))
            self.assertAlmostEqual(result["rounded"]["deviation"], deviation(*rounded, (b, a), 100), 5)

    def test_low_passes(self):
        draw = random.Random(1)
        for block, order in 2 * [("lowpass2", 2), ("biquad", 1), ("biquad", 2), ("iir3", 1), ("iir3", 2), ("iir3", 3)]:
            hz = round(10 ** draw.uniform(1.3, 2.67), 2)
            result, gain_at = self.check(f"{block} --order {order} --cutoff {hz} --rate 1kHz",
                                         signal.butter(order, hz, fs=1000))
            self.assertTrue(result["met"])
            self.assertAlmostEqual(gain_at(result["cutoff_hz"])[0], 0.5 ** 0.5)
            self.assertAlmostEqual(20 * np.log10(gain_at(hz)[0]), result["gain_db"])

    def test_notches(self):
        for block, hz, q, rate in ("biquad", 50, 2, 205), ("biquad", 50, 10, 10000), ("iir3", 45, 5, 100):
            result, gain_at = self.check(f"{block} --notch {hz} --q {q} --rate {rate}",
                                         signal.iirnotch(hz, q, fs=rate))
            self.assertLess(gain_at(result["notch_hz"])[0], 1e-8)
            self.assertAlmostEqual(result["asked"]["width_hz"], hz / q)
            stopped = gain_at(np.arange(0, min(2 * hz, rate / 2), 0.001)) < 0.5 ** 0.5
            self.assertAlmostEqual(result["width_hz"], 0.001 * sum(stopped), delta=0.002)

    def test_no_resonance_hides_in_a_filter_beyond_the_registers(self):
        for hz in 0.05216, 0.0894, 49:
            result, _ = self.check(f"iir3 --cutoff {hz}", signal.butter(3, hz, fs=100))
            self.assertFalse(result["met"])
            self.assertLess(result["deviation"], 0.5)


class Forms(unittest.TestCase):
    REQUESTS = ("lowpass2 --cutoff 7", "biquad --notch 50 --set rounding=nearest",
                "iir3 --cutoff 20 --set rounding=carry")

    def test_the_block_with_the_settings_follows_the_scipy_form(self):
        for request in self.REQUESTS:
            b, a, _ = scipy_form(request)
            np.testing.assert_allclose(step_response(request), signal.lfilter(b, a, 100 * [-9000]), atol=2)

    def test_json_has_the_same_settings(self):
        for request in self.REQUESTS:
            settings = json.loads(printed(f"design {request} --json"))["set"]
            self.assertCountEqual([f"{key}={value}" for key, value in settings.items()],
                                  printed(f"design {request} --format set").split()[3::2])

    def test_the_initialiser_gives_firmware_the_same_bits(self):
        for request in self.REQUESTS:
            block = request.split()[0]
            source = printed(f"design {request} --format c") + STEP_BLOCK.replace("BLOCK", block)
            self.assertEqual(compile_and_run(source, MODELS / f"blocks/{block}.c", MODELS / "blocks/arithmetic.c"),
                             step_response(request))

    def test_cmsis_has_a_gap_added_feedback_and_a_post_shift(self):
        for hz, wanted_shift in (5, 1), (50, 0):
            *stage, post_shift = compile_and_run(printed(f"design biquad --cutoff {hz} --format cmsis") + SHOW_CMSIS)
            b, a = signal.butter(2, hz, fs=205)
            self.assertEqual((post_shift, stage[1]), (wanted_shift, 0))
            np.testing.assert_allclose(np.array(stage) / 2 ** (15 - post_shift), [b[0], 0, b[1], b[2], -a[1], -a[2]],
                                       atol=0.001)


class Command(unittest.TestCase):
    def test_the_table_shows_asked_achieved_and_rounded(self):
        self.assertRegex(printed("design iir3 --cutoff 3"), r"Gain at DC +1 +1 +0\.909091\n")
        self.assertRegex(printed("design iir3 --cutoff 1"), r"Stable +yes +yes +no\n")

    def test_a_filter_that_loses_a_constant_is_not_met_until_it_is_mended(self):
        for request, last, met in ("", "0", False), (" --set rounding=carry", "5000", True):
            request = "biquad --cutoff 100 --rate 48000" + request
            rows = printed(f"run biquad {printed(f'design {request} --format set')} --in x=5000 --duration 0.5s")
            self.assertAlmostEqual(int(rows.split(",")[-1]), int(last), delta=50)
            self.assertEqual(json.loads(printed(f"design {request} --json"))["met"], met)

    def test_the_limit_of_the_dead_band_is_a_hundredth_of_full_scale(self):
        results = [json.loads(printed(f"design biquad --cutoff {hz} --rate 1000 --json")) for hz in (8.5, 9.5)]
        self.assertEqual([(result["dead_band_lsb"] // 327, result["met"]) for result in results],
                         [(1, False), (0, True)])

    def test_every_form_with_room_begins_with_the_warning_and_the_mend(self):
        for form, start in ("", ""), ("--format c", "/* "), ("--format cmsis", "/* "), ("--format scipy", "# "):
            for request in "--cutoff 100 --rate 48000", "--notch 40 --q 1e6":
                text = printed(f"design biquad {request} {form}")
                self.assertTrue(text.startswith(start + "WARNING: the request is not met. Try a lower"), text)
            self.assertNotIn("WARNING", printed(f"design biquad --cutoff 20 {form}"))
        self.assertEqual(len(compile_and_run(printed("design biquad --cutoff 0.01 --format cmsis") + SHOW_CMSIS)), 7)

    def test_a_large_limit_cycle_is_told_inside_the_code(self):
        self.assertRegex(printed("design iir3 --cutoff 48 --format c"), r"^/\* WARNING: .* oscillate for ever")
        self.assertIn('"met": false', printed("design iir3 --cutoff 48 --json"))
        self.assertNotIn("WARNING", printed("design iir3 --cutoff 3 --format c"))

    def test_notes_go_to_standard_error(self):
        for request, notes in ("--cutoff 20", []), ("--cutoff 3", ["can rest", "oscillate for ever"]), \
                              ("--cutoff 1 --set rounding=carry", ["too coarse", "oscillate for ever"]):
            run = sigchain(f"design iir3 {request} --format set")
            self.assertEqual((run.returncode, run.stdout.count("\n"), run.stderr.count("\n")), (0, 1, len(notes)))
            for note in notes:
                self.assertIn(note, run.stderr)

    def test_the_device_with_the_objects_follows_the_scipy_form(self):
        for request in "--cutoff 5 --rate 50", "--cutoff 10 --rate 200 --order 1":
            b, a, rate_hz = scipy_form(f"iir3 {request}")
            objects = printed(f"design iir3 {request} --device ax022401.2 --format set")
            result = json.loads(printed(f"design iir3 {request} --device AX022401.2 --json"))
            self.assertEqual([f"{name}={value}" for name, value in result["set"].items()], objects.split()[1::2])
            rows = printed(f"run ax022401 {objects} --set ai.mains.2=0 --in in2=step(0,4,0.5s) --probe 7100.2 "
                           f"--rate {rate_hz} --duration 1s").splitlines()[1:]
            millivolts = np.trim_zeros([float(row.split(",")[1]) for row in rows], "f")
            # The floor loses less than 1 mV on each tick, which the feedback then carries on.
            bound = np.abs(signal.lfilter([1], a, signal.unit_impulse(500))).sum()
            self.assertGreater(len(millivolts), 20)
            np.testing.assert_allclose(millivolts, signal.lfilter(b, a, len(millivolts) * [4000]), atol=bound)

    def test_the_figure_leaves_out_an_unstable_filter(self):
        with tempfile.TemporaryDirectory() as folder:
            for request, stable in ("iir3 --cutoff 3", True), ("biquad --notch 50", True), ("iir3 --cutoff 1", False):
                printed(f"design {request} -o {folder}/design.svg")
                drawing = Path(folder, "design.svg").read_text()
                self.assertIn("achieved", drawing)
                self.assertEqual("plain rounding" in drawing, stable)
                self.assertEqual("Not met" in drawing, request == "iir3 --cutoff 1")

    def test_bad_usage_is_named(self):
        for request, cause in {
            "iir3": "either --cutoff HZ or --notch HZ",
            "biquad --cutoff 5 --notch 50": "either --cutoff HZ or --notch HZ",
            "iir3 --cutoff 5 --rate 0": "--rate: 0 is not above 0",
            "iir3 --cutoff 5V": "--cutoff",
            "iir3 --cutoff 5 --order 0": "--order",
            "iir3 --cutoff 5 --format scypi": 'did you mean "scipy"',
            "iir3 --cutoff 5 --format c --json": "--json excludes --format",
            "iir3 --cutoff 5 --format cmsis": "design a biquad",
            "biquad --cutoff 5 --set rounding=carry --format cmsis": "floor, not carry",
            "ax022401 --cutoff 5": "design iir3 --device ax022401",
            "biquad --cutoff 5 --device ax022401": "iir3 in ax022401",
            "iir3 --cutoff 5 --device ax022401.3": "the channel",
            "iir3 --cutoff 5 --device ax022401 --rate 205": "try --rate 1000/5",
            "iir3 --cutoff 5 --device ax022401 --set rounding=carry": "always has rounding=floor",
            "iir3 --cutoff 5 --set shift=3": "only rounding can be given",
            "biquad --cutoff 50 -o design.txt": ".svg, .png or .pdf",
        }.items():
            run = sigchain(f"design {request}")
            self.assertEqual(run.returncode, 2, request)
            self.assertIn(cause, run.stderr)


if __name__ == "__main__":
    unittest.main()
