"""spectrum against closed forms."""
import array
import csv
import json
import math
import random
import unittest
import wave

from harness import CommandTest

RATE = 1000


def db(ratio):
    return 10 * math.log10(ratio)


def signal(count, lines, rms=0.0, offset=0.0, seed=1):
    """Each line is cycles a sample and an amplitude. The noise has exactly its rms."""
    chance = random.Random(seed)
    phases = [chance.random() for _ in lines]
    noise = [chance.gauss(0, 1) for _ in range(count)]
    scale = rms / math.sqrt(sum(each * each for each in noise) / count)
    return [offset + scale * noise[i] + sum(size * math.sin(2 * math.pi * ((cycles * i + phase) % 1))
                                            for (cycles, size), phase in zip(lines, phases)) for i in range(count)]


class Spectrum(CommandTest):
    def result(self, *words):
        return json.loads(self.command(0, ["spectrum", *words, "--json"])[0])

    def save(self, values):
        return self.write("tone.csv", "t,u\n" + "".join(f"{i / RATE},{value!r}\n" for i, value in enumerate(values)))

    def of(self, values, *words):
        return self.result(self.save(values), *words)

    def refusal(self, *words):
        return self.command(2, ["spectrum", *words])[1]

    def near(self, result, delta, **expected):
        for key, value in expected.items():
            self.assertAlmostEqual(result[key], value, delta=delta, msg=key)

    def noted(self, result, text):
        self.assertIn(text, " ".join(result["notes"]))


class Recordings(Spectrum):
    def test_an_ideal_sine_has_its_bits_in_a_record_of_prime_length(self):
        for bits in (8, 12, 24, 32):
            half = 2 ** (bits - 1)
            codes = [round(value) for value in signal(4099, [(0.0731234, half - 1)], offset=half)]
            result = self.of(codes, "--full-scale", str(2 * half))
            self.near(result, 0.25, sinad_db=6.0206 * bits + 1.761, snr_db=6.0206 * bits + 1.761)
            self.near(result, 0.04, enob=bits, enob_full_scale=bits, tone_hz=73.1234)
            self.assertFalse(result["clipped"])

    def test_a_small_tone_has_more_bits_referred_to_full_scale(self):
        result = self.of([round(value) for value in signal(4096, [(0.0731234, 256)])], "--full-scale", "4096")
        self.near(result, 0.05, enob=9, enob_full_scale=12, tone_dbfs=-18.06)

    def test_harmonics_count_wherever_they_fold(self):
        for count, tone in ((2003, 0.0123), (2003, 0.3817), (2000, 2.3 / 2000), (2000, 0.5 - 2.3 / 2000)):
            with self.subTest(tone=tone):
                lines = [(tone, 1), (2 * tone, 1e-2), (3 * tone, 3e-3), (7 * tone, 1e-3)]
                result = self.of(signal(count, lines, 1e-5, 100))
                self.near(result, 0.1, thd_db=db(1.1e-4), sinad_db=-db(1.1e-4), sfdr_db=40, snr_db=db(0.5e10))
                self.near(result, 1e-4, tone_hz=tone * RATE, spur_hz=RATE * abs(2 * tone - round(2 * tone)), offset=100)

    def test_a_spur_is_noise_and_no_harmonic(self):
        for spur in (0.2, 0.20013, 0.20031, 0.0631):
            result = self.of(signal(2048, [(0.0517, 1), (3 * 0.0517, 1e-5), (spur, 1e-2)], 1e-7))
            self.near(result, 0.1, sfdr_db=40, snr_db=40, thd_db=-100, spur_hz=spur * RATE)

    def test_white_noise_at_any_length_level_and_frequency(self):
        chance = random.Random(5)
        for seed in range(25):
            count, snr = chance.randrange(200, 1500), chance.uniform(20, 190)
            tone = chance.uniform(3 / count, 0.5 - 3 / count)
            result = self.of(signal(count, [(tone, 1)], math.sqrt(0.5) * 10 ** (-snr / 20), chance.random(), seed))
            self.near(result, 0.6, snr_db=snr, sinad_db=snr)
            self.near(result, 0.05 * RATE / count, tone_hz=tone * RATE)

    def test_a_tone_below_the_noise_is_still_found(self):
        self.near(self.of(signal(8000, [(0.1234, 1)], 2)), 0.7, snr_db=db(0.5 / 4), tone_hz=123.4)

    def test_a_short_record_says_that_it_is_uncertain(self):
        result = self.of(signal(37, [(0.137, 1), (0.274, 0.1)], 1e-4))
        self.near(result, 0.05, thd_db=-20, tone_hz=137)
        self.noted(result, "With 37 samples")

    def test_tone_picks_the_smaller_of_two(self):
        self.near(self.of(signal(2000, [(0.05, 1), (0.3117, 0.1)], 1e-4), "--tone", "310"), 0.1, sfdr_db=-20,
                  tone_hz=311.7)

    def test_what_has_no_tone_is_refused(self):
        walk = [0.0]
        for step in signal(3000, [], 1):
            walk.append(walk[-1] + step)
        for values, cause in (([5] * 100, "constant"), (signal(3000, [], 1), "no tone stands out"),
                              (signal(1000, [(0.0012, 1)]), "under 2 periods"), (list(range(500)), "under 2 periods"),
                              (walk, "no tone|under 2 periods"), (signal(20, [(0.2, 1)]), "at least 32"),
                              ([1, -1] * 100, "half the rate"), (signal(99, [(0.2, 1e200)]), "1e100")):
            self.assertRegex(self.refusal(self.save(values)), cause)

    def test_doubts_are_noted(self):
        clipped = self.of([max(value, -0.98) for value in signal(2000, [(0.0517, 1)])])
        self.assertTrue(clipped["clipped"])
        self.noted(clipped, "clipped")
        self.noted(self.of(signal(2000, [(0.125, 1)], 1e-3)), "Harmonic 7 folds onto the tone")
        exact = self.of([0, 1, 0, -1] * 50)
        self.assertEqual([exact[key] for key in ("snr_db", "sinad_db", "thd_db", "sfdr_db", "enob")], [None] * 5)

    def test_times_columns_and_rates(self):
        values = signal(600, [(0.0517, 1)], 1e-3)
        self.write("gap.csv", "t,u\n" + "".join(f"{i + (i >= 300)},{value}\n" for i, value in enumerate(values)))
        self.assertIn("gap.csv:302: a spectrum needs even times", self.refusal("gap.csv"))
        self.noted(self.result("gap.csv", "--rate", "1"), "times step by 1 to 2 s")
        self.write("two.csv", "still,moving\n" + "".join(f"1,{value}\n" for value in values))
        self.near(self.result("two.csv#moving", "--rate", "2kHz"), 0.01, tone_hz=103.4)
        self.noted(self.result("two.csv", "--column", "2"), "no --rate")
        self.assertIn("is for a model", self.refusal("two.csv", "--amplitude", "3"))

    def test_a_long_recording_is_averaged_to_its_end(self):
        period = [30000 * math.sin(2 * math.pi * 211 * i / 4801) for i in range(4801)]
        quiet = array.array("h", (round(value) for value in period))
        noisy = array.array("h", (round(value + noise) for value, noise in zip(period, signal(4801, [], 10))))
        with wave.open(str(self.folder / "long.wav"), "wb") as out:
            out.setparams((1, 2, 48010, 0, "NONE", ""))
            out.writeframes(quiet.tobytes() * 219 + noisy.tobytes() * 200)
        result = self.result("long.wav")
        self.assertEqual((result["segments"], result["samples"]), (2, 419 * 4801))
        # The last segment has 2^20 samples, and counts by those that the first did not have.
        share = 200 * 4801 / 2 ** 20 * (1 - 2 ** 20 / (419 * 4801))
        self.near(result, 0.1, snr_db=db(30000 ** 2 / 2 / (1 / 12 + 100 * share)), tone_hz=2110, tone_dbfs=-0.77)


class Models(Spectrum):
    def agrees(self, result, variance):
        snr = db(result["tone_amplitude"] ** 2 / 2 / variance)
        self.near(result, 0.02, predicted_snr_db=snr)
        self.near(result, 0.3, snr_db=snr)
        self.assertFalse(result["clipped"])

    def test_a_converter_has_its_step_and_its_noise(self):
        subjects = self.result("adc", "--rate", "1000", "--vary", "bits=10,24,31")["subjects"]
        for bits, result in zip((10, 24, 31), subjects):
            self.agrees(result, 1 / 12)
            self.near(result, 0.05, enob_full_scale=bits)
        self.agrees(self.result("adc", "--rate", "1000", "--set", "noise=0.01"), 1 / 12 + 4.096 ** 2)
        self.agrees(self.result("dac", "--rate", "1000", "--set", "noise=0.01"), (10 / 4096) ** 2 / 12 + 1e-4)

    def test_a_devices_noise_is_predicted(self):
        quiet, noisy = self.result("aio22u", "--vary", "noise.1=0,0.02")["subjects"]
        self.near(quiet, 0.3, snr_db=quiet["predicted_snr_db"])
        self.agrees(noisy, (0.02 * 3200) ** 2 + 8 ** 2 / 12)  # 3,200 counts a volt, in steps of 8

    def test_an_output_that_would_rest_at_its_limit_is_centred(self):
        result = self.result("aio22u", "--from", "6411.1", "--to", "out1")
        self.noted(result, "6411.1 rests at")
        self.near(result, 1, sinad_db=result["predicted_snr_db"])

    def test_a_carried_remainder_is_shaped(self):
        """y += (x - y)/n passes 1/(2n - 1) of the input's rounding. Its own enters as a difference."""
        n = 32
        result = self.result("moving_average", "--set", f"n={n}", "--set", "rounding=carry", "-o", "bins.csv")
        self.agrees(result, (1 + (1 - 1 / n ** 2) * 2 * n) / (2 * n - 1) / 12)
        with open(self.folder / "bins.csv") as table:
            bins = [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(table)]
        self.assertAlmostEqual(max(row["level_db"] for row in bins), 0, delta=0.01)

    def test_the_predicted_spectrum_has_the_measured_shape(self):
        self.result("biquad", "--set", "b0=3001", "--set", "a1=20011", "--set", "a2=-14009", "--set", "rounding=carry",
                    "-o", "bins.csv")
        with open(self.folder / "bins.csv") as table:
            rows = [(float(row["level_db"]), float(row["predicted_db"])) for row in csv.DictReader(table)]
        for first in range(0, 8192, 1024):
            ratios = [10 ** ((level - predicted) / 10) for level, predicted in rows[first:first + 1024] if level < -1]
            self.assertAlmostEqual(db(sum(ratios) / len(ratios)), 0, delta=0.7)

    def test_a_decimator_is_read_at_its_outputs_rate(self):
        result = self.result("cic", "--rate", "8000", "--set", "order=1", "--set", "decimate=16", "--set", "shift=0",
                             "--set", "width=32", "--amplitude", "20000", "--tone", "31.7")
        self.near(result, 1e-4, rate_hz=500, tone_hz=31.7, amplitude=20000)
        self.agrees(result, 16 / 12)
        self.assertIn("not below half the rate", self.refusal("cic", "--rate", "8000", "--tone", "300"))

    def test_a_users_file_is_predicted(self):
        self.write("eighth.c", "#include <sigchain/dut.h>\nvoid sgc_dut_reset(void) {}\n"
                   "void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = in[0] >> 3; }\n")
        self.agrees(self.result("eighth.c", "--amplitude", "30000"), 1 / 12)

    def test_the_default_tone_lies_in_the_pass_band(self):
        for numerator in ("10000", "20 0", "1 0 0"):
            result = self.result("tf", "--set", f"num={numerator}", "--set",
                                 "den=1 20 10000" if numerator == "20 0" else "den=1 141 10000")
            self.assertGreater(result["tone_amplitude"] / result["amplitude"], 0.9, numerator)

    def test_a_prediction_that_fails_says_so(self):
        result = self.result("adc", "--rate", "1000", "--amplitude", "5.2V")
        self.assertTrue(result["clipped"])
        self.noted(result, "above the prediction")
        switch = self.result("hysteresis")
        self.assertIsNone(switch["predicted_snr_db"])
        self.noted(switch, "No noise is predicted")

    def test_the_figure_holds_the_figures(self):
        self.result("adc", "--rate", "1000", "--amplitude", "5.2V", "-o", "one.svg")
        self.result("adc", self.save(signal(600, [(0.0517, 1)], 1e-3)), "--rate", "1000", "-o", "two.svg")
        for name, texts in (("one.svg", ["CLIPPED", "predicted mean", "largest spur"]), ("two.svg", ["tone.csv"])):
            for text in ["SNR", "SINAD", "THD", "SFDR", "ENOB", *texts]:
                self.assertIn(text, (self.folder / name).read_text())


if __name__ == "__main__":
    unittest.main()
