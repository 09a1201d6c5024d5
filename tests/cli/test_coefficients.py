"""Lists of coefficients: ztf and the wide blocks against SciPy, and in scenarios, vectors and sweeps."""
import csv
import json
import unittest

import numpy as np
from harness import CommandTest
from scipy import signal

LOW_PASS = signal.firwin(1024, 0.02)
NARROW = signal.butter(12, 2, fs=1000, output="sos")


def row(values):
    return " ".join(repr(float(value)) for value in values)


def polynomials(b, a):
    return {"powers": "inverse", "num": row(b), "den": row(a)}


def sets(settings):
    return [f"--set={key}={value}" for key, value in settings.items()]


def section(name, kind, settings):
    return f"[model {name}]\ntype = {kind}\n" + "".join(f"{key} = {value}\n" for key, value in settings.items())


class Coefficients(CommandTest):
    def result(self, *words, status=0):
        return json.loads(self.command(status, [*words, "--json"])[0])

    def column(self, name, *words):
        self.command(0, ["run", *words, "-o", "out.csv"])
        with open(self.folder / "out.csv") as file:
            rows = list(csv.reader(line for line in file if not line.startswith("#")))
        index = [title.split()[0] for title in rows[0]].index(name)
        return np.array([float(cells[index]) for cells in rows[1:]])

    def filtered(self, model, settings, x):
        self.write("in.csv", "t,x\n" + "".join(f"{n / 1000},{value}\n" for n, value in enumerate(x)))
        return self.column("y", model, *sets(settings), "--input", "in.csv")

    def assert_response(self, words, hz, expected):
        points = self.result("bode", *words, "--at", ",".join(map(str, hz)))["points"]
        found = [10 ** (point["gain_db"] / 20) * np.exp(1j * np.radians(point["phase_deg"])) for point in points]
        np.testing.assert_allclose(found, expected, rtol=1e-4)


class Ztf(Coefficients):
    def test_b_and_a_of_any_two_lengths_run_as_lfilter(self):
        random = np.random.default_rng(1)
        x = random.integers(-1000, 1000, 1500)
        for zeros, taps, a in ((0, 3, [1]), (0, 1, [2, -1, 0.5]), (2, 5, [1, -0.9]), (0, 65, [1]), (0, 66, [1]),
                               (1, 200, [4, -2, 1]), (0, 1024, [1]), (3, 100, [1])):
            with self.subTest(taps=taps, a=a):
                b = np.concatenate([np.zeros(zeros), random.normal(size=taps)])
                settings = polynomials(b, a)
                np.testing.assert_allclose(self.filtered("ztf", settings, x), signal.lfilter(b, a, x), 1e-6, 1e-6)
                self.assert_response(["ztf", *sets(settings)], [1, 77], signal.freqz(b, a, [1, 77], fs=1000)[1])

    def test_descending_powers_keep_their_meaning_at_any_length(self):
        x = np.arange(300.0) % 7
        for order in 2, 100:
            y = self.filtered("ztf", {"num": "1 2", "den": row([2, -1] + [0] * (order - 1))}, x)
            np.testing.assert_allclose(y, signal.lfilter([0] * (order - 1) + [1, 2], [2, -1], x), 1e-6)

    def test_sections_are_taken_as_pasted(self):
        sos = signal.ellip(5, 1, 50, 0.1, output="sos")
        hz = [10, 48, 200]
        expected = signal.sosfreqz(sos, hz, fs=1000)[1]
        with np.printoptions(precision=17):
            printed = str(sos)
        for text in (printed, str(sos.tolist()), row(sos.flat), "[" + "; ".join(map(row, 3 * sos)) + ";]",
                     "\n".join(map(row, sos))):
            self.assert_response(["ztf", f"--set=sos={text}"], hz, expected)
        for gain, factor in ("0.5", 0.5), ("[2; 3; 0.25; 1]", 1.5):
            self.assert_response(["ztf", *sets({"sos": row(sos.flat), "gain": gain})], hz, factor * expected)

    def test_a_narrow_filter_and_a_long_one_keep_their_response_alone_and_in_a_chain(self):
        hz, step = [0.5, 2, 5], np.ones(20000)
        for settings, expected, y in (
                ({"sos": row(NARROW.flat)}, signal.sosfreqz(NARROW, hz, fs=1000)[1], signal.sosfilt(NARROW, step)),
                (polynomials(LOW_PASS, [1]), signal.freqz(LOW_PASS, 1, hz, fs=1000)[1], np.cumsum(LOW_PASS))):
            self.assert_response(["ztf", *sets(settings)], hz, expected)
            self.assertAlmostEqual(self.result("step", "ztf", *sets(settings))["overshoot_pct"], 100 * (max(y) - 1), 3)
            self.write("chain.ini", "[run]\nduration = 1s\n" + section("f", "ztf", {**settings, "x": 0}) +
                       section("g", "ztf", {"x": "f.y"}))
            proof = self.result("prove", "chain.ini", "--from", "f.x", "--to", "g.y")
            self.assertAlmostEqual(proof["peak_gain"], sum(abs(np.diff(y, prepend=0))), 4)

    def test_without_feedthrough_either_form_closes_a_loop(self):
        """y = 0.01/z^2 (1 - y)/(1 - 1/z), with the plant's numerator as taps or in a section."""
        expected = signal.lfilter([0, 0, 0.01], [1, -1, 0.01], np.ones(200))
        for plant in polynomials([0, 0, 0.01] + [0] * 100, [1, -1]), {"sos": "1 0 0 1 -1 0; 0 0 0.01 1 0 0"}:
            self.write("loop.ini", "[run]\nduration = 0.2s\n" + section("c", "ztf", {"x": "1 - p.y"}) +
                       section("p", "ztf", {**plant, "x": "c.y"}))
            np.testing.assert_allclose(self.column("p.y", "loop.ini", "--probe", "p.y")[:200], expected, 1e-6)
            # The poles are the roots of z^2 - z + 0.01 k, which reach the circle at k = 100.
            self.assertAlmostEqual(self.result("bode", "loop.ini", "--loop", "p.x")["gain_margin_up"], 100, 3)

    def test_a_long_running_sum_is_stable(self):
        settings = polynomials([1] + [0] * 199 + [-1], [1, -1])
        self.assertAlmostEqual(self.result("step", "ztf", *sets(settings))["final"], 200)

    def test_bad_coefficients_are_refused_with_their_cause(self):
        for settings, message in (({"sos": "1 2 1 1 0"}, "row 1 has 5 numbers, and needs 6"),
                                  ({"sos": "[1 2 1 1 0; 1 2 1 1 0 0 0]"}, "row 1 has 5 numbers"),
                                  ({"sos": "[[1 2 1 1 0 0]"}, "brackets"), ({"sos": "1 2 1 1 0 0]["}, "brackets"),
                                  ({"sos": "[]"}, "no numbers"), ({"sos": "1 2 1 0 1 0"}, "a0 of section 1 is zero"),
                                  ({"sos": "1 0 0 1 0 0 " * 33}, "33 sections"), ({"gain": "k"}, "not a number"),
                                  ({"sos": "1 0 0 1 0 0", "num": "2"}, "not both"), ({"num": "1 1"}, "powers=inverse"),
                                  (polynomials([1], [0, 1]), "first coefficient is zero"),
                                  (polynomials([1] * 1025, [1]), "the limit is 1023"),
                                  (polynomials([1], [1] * 66), "the limit is 64")):
            self.assertIn(message, self.command(2, ["bode", "ztf", *sets(settings)])[1])


class WideBlocks(Coefficients):
    def test_the_bound_of_a_narrow_cascade_is_the_sum_of_its_impulse_responses(self):
        sos = signal.butter(4, 50, fs=48000, output="sos")
        sos[:, :3] = np.outer(sos[:, 3:].sum(axis=1), [0.25, 0.5, 0.25])
        whole = np.round(sos * 2 ** 30)
        coefficients = " ".join(f"{b0:.0f} {b1:.0f} {b2:.0f} {-a1:.0f} {-a2:.0f}" for b0, b1, b2, _, a1, a2 in whole)
        sos, impulse = whole / 2 ** 30, signal.unit_impulse(20000)
        ways = [signal.sosfilt([[1, 0, 0, *sos[k, 3:]], *sos[k + 1:]], impulse) for k in range(2)]
        proof = self.result("prove", "sos", *sets({"coefficients": coefficients, "width": 16, "fraction": 15,
                                                   "rounding": "nearest"}), "--effort", "0.1")
        self.assertAlmostEqual(proof["error_bound_lsb"], 0.5 + sum(abs(way).sum() for way in ways) / 2 ** 16, 5)
        self.assertAlmostEqual(proof["peak_gain"], abs(signal.sosfilt(sos, impulse)).sum(), 5)
        self.assertIs(proof["section_saturates"], False)

    def test_a_decimator_responds_as_its_taps_and_a_hold(self):
        taps, hz = np.convolve(np.convolve(np.ones(8), np.ones(8)), np.ones(8)), [5, 23]
        expected = signal.freqz(np.convolve(taps, np.ones(8)) / 4096, 1, hz, fs=1000)[1]
        for model, settings in ("cic", {}), ("fir", {"taps": " ".join(f"{tap:.0f}" for tap in taps)}):
            words = [model, *sets({**settings, "decimate": 8, "shift": 9, "width": 30})]
            self.assert_response(words, hz, expected)

    def test_a_list_is_set_and_changed_in_a_scenario(self):
        head = "[run]\nduration = 8ms\n" + section("f", "fir", {"taps": "1 2 3", "shift": 0, "x": 10})
        self.write("lists.ini", head + "[at 4ms]\nf.taps = 5 -1\n")
        for options, first in ([], [10, 30, 60, 60]), (["--set", "f.taps=7"], [70] * 4):
            y = self.column("f.y", "lists.ini", "--probe", "f.y", *options)
            self.assertEqual(list(y[:8]), first + [50, 40, 40, 40])
        self.write("lists.ini", head + "[at 4ms]\nf.taps = 5 0.5\n")
        self.assertRegex(self.command(2, ["run", "lists.ini"])[1], r"lists.ini:9: .*element 2")
        self.write("lists.ini", head + "[at 4ms]\nf.width = 8\n")
        self.assertIn("cannot change while running", self.command(2, ["run", "lists.ini"])[1])

    def test_a_list_is_set_and_changed_in_a_vector(self):
        text = ("sigchain-vector 1\nmodel fir\norigin oracle\nset taps=1 2 3 shift=0\ncolumns x,y\n10,10\n0,20\n0,30\n"
                "set taps=5 -1\n10,50\n0,{}\nend\n")
        self.command(0, ["verify", self.write("right.vec", text.format(-10)), "--strict"])
        self.command(1, ["verify", self.write("wrong.vec", text.format(10))])
        self.command(0, ["record", "fir", "--set", "taps=1 -2 3", "--set", "shift=2", "--in", "x=step(0, 99, 2ms)",
                         "--duration", "9ms", "-o", "recorded.vec"])
        self.assertIn("taps=1 -2 3", (self.folder / "recorded.vec").read_text())
        self.command(0, ["verify", "recorded.vec", "--strict"])

    def test_a_list_is_swept_whole_or_by_its_elements(self):
        for axis, gains in ("taps=1 1,1 2 3,4", [2, 6, 4]), ("taps:2=0..2", [2, 3, 4]):
            self.command(0, ["sweep", "fir", "--set", "taps=1 1 1", "--set", "shift=0", "--vary", axis, "--metric",
                             "bode.dc_gain", "-o", "sweep.csv"])
            with open(self.folder / "sweep.csv") as file:
                self.assertEqual([float(cells["bode.dc_gain"]) for cells in csv.DictReader(file)], gains)


if __name__ == "__main__":
    unittest.main()
