"""design sos, fir and cic against SciPy and against runs of the blocks. SIGCHAIN_DESIGNS sets how many are drawn."""
import json
import os
import random
import shlex
import subprocess
import unittest
from pathlib import Path

import numpy as np
from scipy import signal

from harness import CommandTest

MODELS = Path(__file__).resolve().parents[2] / "models"
DRAWS = int(os.environ.get("SIGCHAIN_DESIGNS", 40))
BANDS = {"lowpass": "--cutoff", "highpass": "--highpass", "bandpass": "--bandpass", "bandstop": "--bandstop"}
FAMILIES = {"butterworth": "butter", "bessel": "bessel_mag", "chebyshev1": "cheby1", "chebyshev2": "cheby2",
            "elliptic": "ellip"}
WINDOWS = ["hamming", "hann", "blackman", "blackmanharris", "nuttall", "flattop", "bartlett", "boxcar", "kaiser"]
NOISE = np.random.default_rng(1).integers(-9000, 9000, 200)

DRIVER = """#include <stdio.h>
int main(void)
{
    SETUP
    for (long x; scanf("%ld", &x) == 1;)
        printf("%ld ", (long)STEP);
    return 0;
}
"""
CONFIGURE = """sgc_BLOCK_config config;
    static sgc_BLOCK_state state[9];
    if (sgc_BLOCK_configure(&config, &mine_settings))
        return 1;
    """
# The instances as CMSIS-DSP declares them, and its kernels as its manual gives them.
ARM_MATH = """#include <stdint.h>
typedef int16_t q15_t;
typedef int32_t q31_t;
typedef struct { uint32_t numStages; q31_t *pState; const q31_t *pCoeffs; uint8_t postShift; }
    arm_biquad_casd_df1_inst_q31;
static inline q31_t cascade(const arm_biquad_casd_df1_inst_q31 *f, q31_t x)
{
    for (uint32_t k = 0; k < f->numStages; k++) {
        q31_t *s = f->pState + 4 * k;
        int64_t sum = (int64_t)f->pCoeffs[5 * k] * x;
        for (int i = 0; i < 4; i++)
            sum += (int64_t)f->pCoeffs[5 * k + 1 + i] * s[i];
        s[1] = s[0], s[0] = x, s[3] = s[2], s[2] = x = (q31_t)(sum >> (31 - f->postShift));
    }
    return x;
}
#define FIR(Q)                                                                                           \\
    typedef struct { uint16_t numTaps; q##Q##_t *pState; const q##Q##_t *pCoeffs; } arm_fir_instance_q##Q; \\
    static inline int64_t fir##Q(const arm_fir_instance_q##Q *f, long x)                                 \\
    {                                                                                                    \\
        int64_t sum = 0;                                                                                 \\
        for (int k = 0; k < f->numTaps; k++) {                                                           \\
            f->pState[k] = k + 1 < f->numTaps ? f->pState[k + 1] : x;                                    \\
            sum += (int64_t)f->pCoeffs[k] * f->pState[k];                                                \\
        }                                                                                                \\
        return sum >> Q;                                                                                 \\
    }
FIR(15)
FIR(31)
"""


def integers(result):
    return np.array(result["set"].get("coefficients", result["set"].get("taps")).split(), dtype=np.int64)


def stored_sos(result):
    c = integers(result).reshape(-1, 5) / 2 ** result["set"]["shift"]
    return np.column_stack([c[:, :3], np.ones(len(c)), -c[:, 3:]])


def response(sos, like):
    """On even steps, and around each resonance of `like`."""
    poles = np.concatenate([np.roots(row[3:]) for row in like])
    near = np.abs(np.angle(poles))[:, None] + (1 - np.abs(poles))[:, None] * np.linspace(-4, 4, 41)
    return signal.sosfreqz(sos, np.concatenate([np.linspace(0, np.pi, 500), near.ravel()]))[1]


def draw_band(rng, lowest):
    kind = rng.choice(list(BANDS))
    low = lowest * (380 / lowest) ** rng.random()
    edges = [low, low * (490 / low) ** rng.uniform(0.1, 1)] if "band" in kind else [low * 1.28]
    return kind, edges if "band" in kind else edges[0], f"{BANDS[kind]} {','.join(map(repr, edges))}"


class DesignTest(CommandTest):
    def printed(self, line, status=0):
        return self.command(status, ["design", *shlex.split(line)])[0]

    def design(self, line, status=0):
        result = json.loads(self.printed(line + " --json", status))
        self.assertEqual(result["met"], status == 0)
        return result

    def run_block(self, line, x):
        self.write("x.txt", "\n".join(map(str, x)))
        options = shlex.split(self.printed(line + " --format set"))
        out, _ = self.command(0, ["run", line.split()[0], *options, "--in", "x=@x.txt"])
        return np.array([int(row.split(",")[-1]) for row in out.splitlines()[1:]])

    def assert_same_filter(self, result, sos, tolerance):
        self.assertLess(np.abs(response(stored_sos(result), sos) - response(sos, sos)).max(), tolerance)


class Sos(DesignTest):
    def test_random_specifications_give_scipys_filters(self):
        rng = random.Random(18)
        for draw in range(DRAWS):
            family = list(FAMILIES)[draw % 5]
            kind, edges, band = draw_band(rng, 10)
            order = rng.randint(1, 8 if "band" in kind else 16)
            ripple, stop = rng.uniform(0.05, 2), rng.uniform(30 + 4 * order, 110)
            line = f"sos {band} --family {family} --order {order} --set width=8"
            line += f" --ripple {ripple!r}" * (family in ("chebyshev1", "elliptic"))
            line += f" --stop {stop!r}" * (family in ("chebyshev2", "elliptic"))
            with self.subTest(line):
                result = self.design(line)
                ideal = signal.iirfilter(order, edges, ripple, stop, kind, ftype=FAMILIES[family],
                                         output="sos", fs=1000)
                stored = stored_sos(result)
                self.assertEqual(len(stored), len(ideal))
                self.assert_same_filter(result, ideal, 0.01)
                # The deviation is from its own ideal, so this holds that ideal to SciPy's.
                deviation = np.abs(np.abs(response(stored, ideal)) - np.abs(response(ideal, ideal))).max()
                self.assertAlmostEqual(deviation, result["deviation"], delta=0.05 * deviation + 1e-9)
                self.assert_inner_signals_are_no_larger(stored)

    def assert_inner_signals_are_no_larger(self, sos):
        x, sums = signal.unit_impulse(20000) + 1e-100, []
        for k in range(len(sos)):
            x = signal.sosfilt(sos[k:k + 1], x)
            sums.append(np.abs(x).sum())
            self.assertLess(np.abs(response(sos[:k + 1], sos)).max(), 1.01)
        if np.abs(x[-2000:]).max() < 1e-7:
            self.assertLess(max(sums), 1.001 * sums[-1])

    def test_50_hz_at_48_khz_stays_within_one_lsb(self):
        line = "sos --rate 48000 --cutoff 50 --set width=16"
        result = self.design(line)
        x = np.concatenate([np.round(25000 * np.sin(np.arange(6000) * 2 * np.pi * 30 / 48000)),
                            [1] * 4000, [-77] * 4000])
        y = self.run_block(line, x.astype(int))
        self.assertLessEqual(np.abs(y - signal.sosfilt(stored_sos(result), x)).max(), result["error_bound_lsb"])
        self.assertLessEqual(result["error_bound_lsb"], 1)
        self.assertLess(np.abs(y - signal.sosfilt(signal.butter(2, 50, fs=48000, output="sos"), x)).max(), 1)
        self.assertEqual((y[9999], y[-1]), (1, -77))

    def test_the_gain_that_matters_is_exact(self):
        def sums(line):
            result = self.design(f"sos {line} --set width=16")
            rows = integers(result).reshape(-1, 5).astype(object)
            return rows, np.prod(rows[:, :3].sum(1)), np.prod(2 ** result["set"]["shift"] - rows[:, 3:].sum(1))

        for line in ("--cutoff 3 --order 7", "--cutoff 470 --order 4 --family bessel", "--bandstop 20,300 --order 3",
                     "--cutoff 9 --order 5 --family elliptic --ripple 1 --stop 60", "--notch 50 --q 30"):
            rows, numerator, denominator = sums(line)
            self.assertEqual(numerator, denominator, line)
        self.assertEqual(rows[0, 0], rows[0, 2])
        for line in ("--highpass 2 --order 3", "--bandpass 5,9",
                     "--highpass 9 --order 3 --family chebyshev2 --stop 40"):
            self.assertEqual(sums(line)[1], 0, line)

    def test_a_band_of_four_decades_keeps_its_shift(self):
        result = self.design("sos --rate 48000 --bandpass 2,20000 --order 3 --set width=16")
        self.assertGreaterEqual(result["set"]["shift"], 28)
        self.assert_same_filter(result, signal.butter(3, [2, 20000], "bandpass", fs=48000, output="sos"), 0.02)

    def test_an_exact_gain_at_dc_does_not_move_the_poles(self):
        result = self.design("sos --bandstop 240,315 --family chebyshev2 --stop 100 --set width=16")
        self.assert_same_filter(result, signal.cheby2(2, 100, [240, 315], "bandstop", fs=1000, output="sos"), 1e-4)

    def test_the_deviation_is_sought_at_both_real_poles(self):
        result = self.design("sos --bandstop 43.5,346.9 --family chebyshev2 --order 1 --stop 58.6 --set shift=24")
        ideal = signal.cheby2(1, 58.6, [43.5, 346.9], "bandstop", fs=1000, output="sos")
        deviation = np.abs(np.abs(response(stored_sos(result), ideal)) - np.abs(response(ideal, ideal))).max()
        self.assertAlmostEqual(result["deviation"] / deviation, 1, delta=0.02)

    def test_a_notch_is_scipys(self):
        ideal = np.concatenate(signal.iirnotch(50, 25, fs=250))[None]
        for width in ("--q 25", "--bandwidth 2"):
            self.assert_same_filter(self.design(f"sos --rate 250 --notch 50 {width}"), ideal, 1e-6)

    def test_nothing_cheaper_meets_the_error(self):
        chosen = set()
        for error in (0.6, 1, 3, 2000):
            line = f"sos --cutoff 12 --order 4 --set width=24 --max-error {error}"
            result = self.design(line)
            rounding, fraction = result["set"]["rounding"], result["set"]["fraction"]
            chosen.add((rounding, fraction > 0))
            self.assertLessEqual(result["error_bound_lsb"], error)
            self.assertLess(np.abs(integers(result).reshape(-1, 5)).sum(1).max(), 2 ** 32)
            for cheaper in ("floor", "nearest", "carry")[:("floor", "nearest", "carry").index(rounding)]:
                self.design(f"{line} --set rounding={cheaper}", 1)
            if fraction:
                self.design(f"{line} --set rounding={rounding} --set fraction=0", 1)
        self.assertGreaterEqual(len(chosen), 3)

    def test_fixed_settings_stay_and_prove_agrees(self):
        line = "sos --highpass 40 --set width=20 --set shift=24 --set fraction=3 --set rounding=zero"
        result = self.design(line)
        self.assertEqual([result["set"][key] for key in ("width", "shift", "fraction", "rounding")],
                         [20, 24, 3, "zero"])
        out, _ = self.command(0, ["prove", "sos", *shlex.split(self.printed(line + " --format set")), "--json"])
        self.assertAlmostEqual(json.loads(out)["error_bound_lsb"], result["error_bound_lsb"])

    def test_a_failure_says_what_would_do_and_that_does(self):
        line = "sos --cutoff 50 --order 4 --max-error 1"
        notes = " ".join(self.design(f"{line} --rate 48000 --set width=27", 1)["notes"])
        width = int(notes.split("would do with width=")[1].split()[0])
        self.design(f"{line} --rate 48000 --set width={width}")
        self.design(f"{line} --rate 48000 --set width={width + 1}", 1)
        self.design(f"{line} --rate {notes.split('at a rate of ')[1].split()[0]} --set width=27")

    def test_a_response_that_cannot_be_stored_is_no_success(self):
        for line, cause in (("sos --cutoff 4 --set shift=12 --set width=16", "deviates"),
                            ("sos --cutoff 0.5 --set shift=10 --set width=16", "unstable"),
                            ("fir --cutoff 100 --taps 101 --stop 120 --set shift=15", "stop band is only"),
                            ("fir --cutoff 100 --taps 3 --stop 60", "too few"),
                            ("fir --cutoff 100 --taps 31 --max-error 0.4", "0.5 LSB")):
            self.assertIn(cause, " ".join(self.design(line, 1)["notes"]))
            for form in ("", " --format c", " --format scenario"):
                self.assertIn("WARNING", self.printed(line + form, 1).splitlines()[0])

    def test_coefficients_come_as_they_are_printed(self):
        sos = signal.cheby1(5, 1, 0.2, output="sos")
        b, a = signal.sos2tf(sos)
        matlab = sos / np.repeat(sos[:, [0, 3]], 3, axis=1)
        with np.printoptions(precision=15):
            self.write("numpy.txt", f"sos = {sos!r}")
        np.savetxt(self.folder / "saved.csv", sos * [[3], [-2], [0.5]], delimiter=",", header="sections")
        rows = "; ...\n".join(" ".join(map(str, row)) for row in matlab)
        for given in ("--sos @numpy.txt", "--sos @saved.csv", f"--sos '{sos.tolist()}'",
                      f"--sos 'SOS = [{rows}]; % from zp2sos' --gain '[{sos[0, 0]};1;1]'",
                      f"--b '{(4 * b).tolist()}' --a '{(4 * a).tolist()}'",
                      f"--b 'b =\n 1.0e-03 *\n {' '.join(map(str, 1000 * b))}' --a '{a.tolist()}'"):
            self.assert_same_filter(self.design(f"sos {given} --set width=16"), sos, 1e-6)

    def test_any_b_and_a_keep_their_response(self):
        cases = [([0, 0, -0.1, 0.3], [2, -1]), ([0.5], [1, 0, 0, 0.4]), ([1, -3, 1], [4]), signal.butter(8, 0.03),
                 signal.ellip(4, 1, 50, [0.2, 0.3], "bandpass"), signal.butter(5, 0.1, "highpass")]
        for b, a in cases:
            result = self.design(f"sos --b '{list(map(float, b))}' --a '{list(map(float, a))}' --set width=16")
            error = signal.sosfreqz(stored_sos(result))[1] - signal.freqz(b, a)[1]
            self.assertLess(np.abs(error).max(), 1e-4, (b, a))


class Fir(DesignTest):
    def test_random_specifications_give_scipys_taps(self):
        rng = random.Random(18)
        for draw in range(DRAWS // 2):
            window, beta = WINDOWS[draw % len(WINDOWS)], rng.uniform(1, 9)
            kind, edges, band = draw_band(rng, 20)
            count = rng.randint(7, 120) | (kind in ("highpass", "bandstop"))
            line = f"fir {band} --taps {count} --window {window} --set width=24"
            line += f" --beta {beta!r}" * (window == "kaiser")
            with self.subTest(line):
                result = self.design(line)
                taps, one = integers(result), 2 ** result["set"]["shift"]
                ideal = signal.firwin(count, edges, window=(window, beta) if window == "kaiser" else window,
                                      pass_zero=kind, fs=1000)
                self.assertLess(np.abs(taps - one * ideal).max(), 1.51)
                self.assertEqual(list(taps), list(taps[::-1]))
                if kind in ("lowpass", "bandstop"):
                    self.assertEqual(taps.sum(), one)

    def test_kaisers_length_is_scipys_and_its_depth_raises_the_shift(self):
        for stop, shift_is_15 in ((40, True), (100, False)):
            result = self.design(f"fir --cutoff 200 --stop {stop} --transition 50")
            self.assertEqual(result["taps"], signal.kaiserord(stop, 0.1)[0])
            self.assertEqual(result["set"]["shift"] == 15, shift_is_15)
            gains = np.abs(signal.freqz(integers(result) / 2 ** result["set"]["shift"], 1, 20000)[1])
            lobes = gains[8000 + np.argmax(np.diff(gains[8000:]) > 0):]
            self.assertAlmostEqual(20 * np.log10(gains.max() / lobes.max()), result["stop_db"], delta=0.1)

    def test_given_taps(self):
        for given, taps, shift in (("'1 2 1'", "1 2 1", 2), ("'1,2,1' --set shift=4", "1 2 1", 4),
                                   ("'[0.25; 0.5; 0.25]'", "8192 16384 8192", 15),
                                   ("'0.5 0 -0.5'", "16384 0 -16384", 15),
                                   ("'1 1 1' --gain 1/3", "10923 10922 10923", 15)):
            chosen = self.design(f"fir --b {given}")["set"]
            self.assertEqual((chosen["taps"], chosen["shift"]), (taps, shift))


class Cic(DesignTest):
    def test_its_figures_are_those_of_its_taps(self):
        result = self.design("cic --rate 4000 --output-rate 400 --order 4 --pass 30 --set width=24")
        taps = np.convolve(*[np.convolve(np.ones(10), np.ones(10))] * 2)
        db = 20 * np.log10(np.abs(signal.freqz(taps, 1, [0, 30, 370], fs=4000)[1]))
        self.assertEqual([result["set"][key] for key in ("decimate", "shift")] + [result["bit_growth"]], [10, 14, 14])
        self.assertAlmostEqual(result["dc_gain"], 10000 / 16384)
        self.assertAlmostEqual(result["droop_db"], db[0] - db[1])
        self.assertAlmostEqual(result["alias_rejection_db"], db[1] - db[2])


class Forms(DesignTest):
    LINES = {"sos": "sos --bandpass 50,90 --order 3 --set width=16", "fir": "fir --cutoff 90 --taps 21 --decimate 4",
             "cic": "cic --rate 1000/3 --decimate 5"}

    def compile_and_run(self, source, setup, step):
        self.write("arm_math.h", ARM_MATH)
        self.write("main.c", source + DRIVER.replace("SETUP", setup).replace("STEP", step))
        subprocess.run([os.environ.get("CC", "cc"), "-std=c99", "-Wall", "-Werror", f"-I{MODELS}/include", "main.c",
                        *[MODELS / f"blocks/{name}.c" for name in self.LINES if f"sgc_{name}_" in step], "-o", "main"],
                       cwd=self.folder, check=True)
        run = subprocess.run([self.folder / "main"], input=" ".join(map(str, NOISE)),
                             capture_output=True, text=True, check=True)
        return list(map(int, run.stdout.split()))

    def test_c_scenario_and_scipy_give_what_the_block_does(self):
        for block, line in self.LINES.items():
            y = self.run_block(line, NOISE)
            history = "history, " * (block == "fir")
            setup = CONFIGURE.replace("BLOCK", block)
            setup += "static int32_t history[SGC_FIR_HISTORY(21)];" * (block == "fir")
            self.assertEqual(self.compile_and_run(self.printed(line + " --format c --name mine"), setup,
                                                  f"sgc_{block}_step(&config, state, {history}x)"), list(y))
            self.write("chain.ini", self.printed(line + " --format scenario --name mine --in x=@x.txt"))
            rows = self.command(0, ["run", "chain.ini"])[0].splitlines()[1:]
            self.assertEqual([int(row.split(",")[-1]) for row in rows], list(y))
            names, step = {}, self.design(line)["set"].get("decimate", 1)
            exec(self.printed(line + " --format scipy"), names)
            exact = (signal.sosfilt(names["sos"], NOISE) if block == "sos"
                     else signal.lfilter(names["b"], names["a"], NOISE))
            self.assertLessEqual(np.abs(y - exact)[step - 1::step].max(), 1)

    def test_cmsis_gives_what_the_block_does(self):
        for line, kernel in (("sos --highpass 90 --order 3 --set fraction=0", "cascade"),
                             ("fir --b '0.1 -0.4 0.3 0.2 0.7'", "fir15"),
                             ("fir --b '0.1 0.7' --set width=24", "fir31")):
            line += " --set rounding=floor"
            self.assertEqual(self.compile_and_run(self.printed(line + " --format cmsis"), "", f"{kernel}(&filter, x)"),
                             list(self.run_block(line, NOISE)))

    def test_each_is_drawn(self):
        for block, line in self.LINES.items():
            self.printed(line + " -o figure.svg")
            self.assertRegex((self.folder / "figure.svg").read_text(), f"(?s){block} (as|of) .*achieved")

    def test_bad_input_is_named(self):
        self.write("bad.txt", "1 0 0 1 0 0\n1 0 0 1 0.5j 0\n")
        for line, cause in {
            "sos": "one of --cutoff, --highpass", "sos --cutoff 5 --notch 9": "--cutoff excludes --notch",
            "sos --cutoff 500": "half the --rate", "sos --bandpass 9,5": "must lie below",
            "sos --bandstop 9": "LOW,HIGH",
            "sos --cutoff 5 --order 17": "9 sections", "sos --bandpass 5,9 --order 9": "doubles the order",
            "sos --cutoff 5 --family elliptic --ripple 1": "needs --stop",
            "sos --cutoff 5 --ripple 1": "takes no --ripple",
            "sos --cutoff 5 --family elliptic --ripple 3 --stop 4 --order 16": "no transition band",
            "sos --cutoff 5 --set width=24 --set fraction=9": "leaves 8", "sos --cutoff 5 --set shift=31": "shift=30",
            "sos --cutoff 5 --set coefficients=1": "coefficients", "sos --cutoff 5 --name 'a b'": "--name",
            "sos --sos '1 0 0 1 -2 1.1'": "section 1: it is unstable", "sos --b 1 --a '1 -1'": "unstable",
            "sos --sos '1 0 0 0 1 0'": "a0 is 0", "sos --sos @bad.txt": 'bad.txt:2: "0.5j"', "sos --b 1": "needs --a",
            f"sos --sos '{'1 2 1 0.1 0.1;' * 6}'": "a row of 5", "sos --sos '[[1 0 0 1 0 0]'": "brackets",
            "sos --cutoff 5 --set width=16 --format cmsis": "no fraction bits", "--rate 9 sos": "before any option",
            "fir --highpass 5 --taps 8": "odd number", "fir --cutoff 5": "--taps", "fir --b '1 2 ... 3'": "no number",
            "fir --cutoff 5 --stop 90 --transition 1": "a fir has 1024", "fir --b '0 0'": "silent",
            "fir --cutoff 5 --taps 9 --window hann --beta 3": "kaiser", "fir --b 0.5 --format cmsis": "rounding=floor",
            "fir --b 0.5 --decimate 2 --format cmsis": "first input of each group", "first": 'did you mean "fir"',
            "cic": "--decimate", "cic --output-rate 300": "--decimate 3 gives",
            "cic --decimate 4096 --order 6": "two stages",
            "cic --decimate 4 --pass 200": "above half", "cic --decimate 4 --format cmsis": "no counterpart",
        }.items():
            with self.subTest(line):
                out, err = self.command(2, ["design", *shlex.split(line)])
                self.assertEqual(out, "")
                self.assertIn(cause, err)


if __name__ == "__main__":
    unittest.main()
