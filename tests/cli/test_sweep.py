"""sweep as its users meet it: tables that other programs read, options for a shell, figures, and a terminal."""
import csv
import json
import math
import os
import pty
import select
import shlex
import subprocess
import sys
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
EXAMPLE = str(Path(__file__).resolve().parents[2] / "examples/sweeps/front_end.ini")
LAG = ["tf", "--vary", "den:1=1..4/4", "--vary", "num=1,-2", "--metric", "step.rise_s < 7s", "--metric", "step.final"]


class Sweep(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def sweep(self, status, *words):
        run = subprocess.run([PROGRAM, "sweep", *words], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def result(self, status, *words):
        return json.loads(self.sweep(status, *words, "--json").stdout)

    def table(self, name):
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def figure_text(self, name):
        return "|".join(ElementTree.parse(self.folder / name).getroot().itertext())

    def test_the_example_needs_2_per_cent_capacitors(self):
        for tolerance, status, swing in (5, 1, 1157), (2, 0, 1087):
            result = self.result(status, EXAMPLE, "--vary", "io.circuit_param.1:R*=+-1%/2",
                                 "--vary", f"io.circuit_param.1:C*=+-{tolerance}%/2")
            self.assertEqual(result["worst"]["point"], 1)
            self.assertAlmostEqual(result["metrics"][0]["highest"]["value"], swing, delta=8)

    def test_the_printed_options_reproduce_the_worst_case(self):
        metric = ["--metric", "y at 1s > 0.5"]
        words = ["tf", "--set", "den=2 1", "--duration", "2s", "--vary", "den:1=+-30%", "--vary", "x=0.9..1.1",
                 "--samples", "20", *metric]
        options = shlex.split(self.sweep(1, *words).stdout.splitlines()[-1])
        result = self.result(1, *words)
        self.assertEqual(options, result["worst"]["options"])
        least = min(row["metrics"]["y at 1s"] for row in result["rows"])
        self.assertEqual(self.result(1, "tf", *options, *metric)["rows"][0]["metrics"]["y at 1s"], least)

    def test_a_loop_has_the_margins_that_bode_gives(self):
        (self.folder / "loop.ini").write_text("[run]\nduration = 2s\n[model pid]\ntype = pid_standard\ntn = 0\n"
                                              "w = 8000\nx = lag.y\n[model lag]\ntype = tf\nden = 0.1 1\nx = pid.y\n")
        worst = self.result(0, "loop.ini", "--vary", "pid.kpm=2000,4000", "--loop", "pid.x")["worst"]
        self.assertEqual(worst["options"], ["--set", "pid.kpm=4000"])
        bode = json.loads(subprocess.check_output([PROGRAM, "bode", "loop.ini", "--loop", "pid.x", "--json",
                                                   *worst["options"]], cwd=self.folder, stderr=subprocess.DEVNULL))
        self.assertAlmostEqual(worst["metrics"]["bode.phase_margin_deg"], bode["phase_margins"][0]["deg"], 8)
        self.assertAlmostEqual(worst["metrics"]["bode.gain_margin"], bode["gain_margins"][0]["ratio"], 8)
        near_limit = self.result(0, "loop.ini", "--set", "pid.kpm=8000", "--vary", "pid.w=20,1000", "--loop", "pid.x")
        pole = math.exp(-0.1)
        for row in near_limit["rows"]:
            self.assertAlmostEqual(row["metrics"]["bode.gain_margin"], (1 + pole) / (8 * (1 - pole)), 4)

    def test_csv_and_json_hold_the_same_rows(self):
        result = self.result(1, *LAG, "-o", "t.csv")
        self.assertEqual((result["passed"], result["failed"]), (6, 2))
        self.assertEqual(len(self.table("t.csv")), 8)
        for line, row in zip(self.table("t.csv"), result["rows"]):
            self.assertEqual((line["verdict"], line["message"]), (row["verdict"], row["message"] or ""))
            self.assertEqual(float(line["den:1"]), row["set"]["den:1"])
            self.assertAlmostEqual(float(line["step.rise_s"]), 2.1972 * float(line["den:1"]), delta=0.01)
            self.assertEqual(row["missed"], ["step.rise_s"] if line["den:1"] == "4" else [])

    def test_a_value_stays_text(self):
        odd = '=a("<b>";`id`)'
        for name in odd, "rc.cir":
            (self.folder / name).write_text("RC\nV1 in 0\nR1 in out 1k\nC1 out 0 1u\n")
        run = self.sweep(0, "circuit", "--set", "out=out", "--vary", f"file={odd},rc.cir", "--vary", "param=R1=1k",
                         "--vary", "step=1us,2us", "--metric", "bode.cutoff_hz", "-o", "t.csv", "-o", "f.svg")
        self.assertIn(f"file={odd}", shlex.split(run.stdout.splitlines()[-1]))
        self.assertEqual(self.table("t.csv")[0]["file"], "'" + odd)
        self.assertIn(odd, self.figure_text("f.svg"))

    def test_threads_change_no_byte_of_any_output(self):
        (self.folder / "gain.c").write_text(
            "#include <sigchain/dut.h>\nstatic int32_t sum;\nvoid sgc_dut_reset(void) { sum = 0; }\n"
            "void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = sum += in[0]; }\n")
        outputs = set()
        for threads in "1", "8":
            run = self.sweep(0, "gain.c", "--vary", "x=1..16", "--rate", "10", "--duration", "1s",
                             "--metric", "y.final",
                             "--threads", threads, "--json", "-o", "t.csv", "-o", "f.svg")
            outputs.add((run.stdout, (self.folder / "t.csv").read_bytes(), (self.folder / "f.svg").read_bytes()))
        self.assertEqual(len(outputs), 1)
        self.assertEqual([int(line["y.final"]) for line in self.table("t.csv")], list(range(10, 170, 10)))

    def test_the_figure_names_curves_limits_and_what_it_cannot_show(self):
        self.sweep(1, *LAG, "-o", "grid.svg")
        for part in "6 of 8 points pass", "num=-2", "step.rise_s (s)", "limit", "2 of 8 fail", "worst case, point 7":
            self.assertIn(part, self.figure_text("grid.svg"))
        self.sweep(1, "lowpass2", "--vary", "setting=0..7", "--vary", "x=1..9", "--samples", "300",
                   "--duration", "10ms",
                   "--metric", "y.max", "-o", "sorted.svg")
        self.assertRegex(self.figure_text("sorted.svg"), r"\d+ without a finite value")
        self.assertIn("Points at or below", self.figure_text("sorted.svg"))
        self.sweep(0, "moving_average", "--vary", "rounding=floor,carry", "-o", "words.svg")
        self.assertIn("rounding=carry", self.figure_text("words.svg"))

    def test_a_file_that_cannot_be_written_loses_no_row(self):
        (self.folder / "full.csv").symlink_to("/dev/full")
        run = self.sweep(2, *LAG, "-o", "full.csv", "-o", "f.svg")
        self.assertIn("full.csv: cannot write", run.stderr)
        self.assertEqual(run.stdout.count("  passed\n"), 6)
        self.assertTrue((self.folder / "f.svg").exists())

    def test_bad_usage_ends_with_2(self):
        for words, message in ((["--shard", "0/2"], "I from 1 to N"), (["--shard", "1.5/2"], "I from 1 to N"),
                               (["--seed", "2"], "--samples"), (["--threads", "0"], "--threads"),
                               (["-o", "t.txt"], "must end in"), (["--metric", "y.max"], "no point could be measured")):
            self.assertIn(message, self.sweep(2, "tf", *words).stderr)

    def test_a_shard_tells_which_it_is_and_may_be_empty(self):
        self.assertEqual([row["point"] for row in self.result(1, *LAG, "--shard", "2/3")["rows"]], [2, 5, 8])
        self.assertIn("0 points of 8, shard 9/9", self.sweep(0, *LAG, "--shard", "9/9").stdout)

    def test_a_terminal_shows_progress(self):
        ours, theirs = pty.openpty()
        words = ["lowpass2", "--vary", "x=1..30000", "--duration", "1000s", "--metric", "y.max", "--threads", "1"]
        with subprocess.Popen([PROGRAM, "sweep", *words], stderr=theirs) as child:
            shown = os.read(ours, 200) if select.select([ours], [], [], 120)[0] else b""
            child.terminate()
        os.close(ours)
        os.close(theirs)
        self.assertIn(b"of 30000 points", shown)


unittest.main()
