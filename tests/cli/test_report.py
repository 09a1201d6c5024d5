"""The report as an HTML parser reads it. It runs on one small vector, in place of the project's own."""
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from html.parser import HTMLParser
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]
VECTOR = "sigchain-vector 1\nmodel biquad\norigin oracle\ncolumns x,y\n7,{}\nend\n"
SCENARIO = "[run]\ntitle = {}\nduration = 1\n[model a]\ntype = biquad\nx = 7\n[expect]\na.y.final < {}\n"
CHAIN = """[run]
duration = 1
[model a]
type = moving_average
n = 4
x = 1000
[model b]
type = moving_average
n = 2
x = a.y
[expect]
gain(a.x, a.y) from 1Hz to 2Hz < -20dB
"""
MISSES_ITS_DESIGN = """#include <sigchain/dut.h>
// sigchain: design b=0.5
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out) { *out = *in / 4; }
"""
HOSTILE = "<script>&amp; \"a\" 'b' `c` id=\"d\""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes
        self.text += "|" if tag == "td" else ""

    def handle_data(self, data):
        self.text += data


class Report(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.data = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.vectors = self.data / "golden/vectors"
        self.vectors.mkdir(parents=True)
        (self.vectors / "right.vec").write_text(VECTOR.format(7))
        (self.data / "bench").symlink_to(ROOT / "bench")
        (self.data / "examples/scenarios").mkdir(parents=True)
        (self.data / "examples/scenarios/new.ini").write_text(SCENARIO.format("A new example", 8))

    def report(self, status, *words, **environment):
        run = subprocess.run([PROGRAM, "report", *words], cwd=self.folder, capture_output=True, text=True,
                             env={**os.environ, "SIGCHAIN_DATA": str(self.data), **environment})
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def host_tools(self):
        """A PATH without the cross compiler and the emulator."""
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for place in map(Path, os.get_exec_path()):
            for name in ("gnuplot", "sh", "cc", "gcc*", "clang*", "as", "ld*", "nm"):
                for program in place.glob(name):
                    if not (folder / program.name).is_symlink():
                        (folder / program.name).symlink_to(program.absolute())
        return str(folder)

    def test_the_whole_report_stands_alone_and_opens_with_its_conclusions(self):
        self.report(0)
        page = Page(self.folder / "report.html")
        places = [page.text.index(part) for part in ("Passed:", "Warning", "Note", "481/484", "Key figures", "Contents",
                                                     "What passed", "Figure 1.")]
        self.assertEqual(places, sorted(places))
        self.assertEqual(page.tags.count("svg"), 3 * page.text.count("ticks a second") + 7)
        self.assertGreaterEqual(page.text.count("ticks a second"), 8)
        for label in ("setting 1, 33.3 Hz", "setting 6, 5 Hz", "Gain, w to y (dB)", "Error (LSB)",
                      "A new example", "a.y_ref"):
            self.assertIn(label, page.text)
        # The integral reaches 1.1 s * 8000/s + 0.7 s * 14000/s, and falls at 4000/s to 10000 + 2000.
        self.assertIn("|none|1.65|10000", page.text)
        self.assertIn("|clamp|0|7960", page.text)
        # Poles at 30 and 650 Hz. A mean of 20 samples at 1 kHz. 20 V in 16 bits. 10 V in 10. A 305 Hz filter.
        # The AX022401's step of 1 mV is a mean over 68 uneven treads, and so known to 1 %.
        for row in (r"aio22u\|0..10 V\|4.878\|29.9\|5.5\|24.4\|2.5 mV\|5.8",
                    r"ax022401\|0..5 V\|1\|22.2\|9.5\|19\|(1|0\.99\d) mV\|> 6\d",
                    r"ai08dp\|-10..10 V\|5\|> 100\|0\|0\|0.305 mV\|0",
                    r"canai8\|0..10 V\|0.088\|> 5681\|0\|0\|9.77 mV\|0",
                    r"rm221\|0..20 mA\|100\|> 5\|0.7\|100\|"):
            self.assertRegex(page.text, row)

        for row in ("|sos, custom|50 Hz|", "|fir, custom|", "|cic|", "|calibrate, custom|", "|pid, custom|"):
            self.assertIn(row, page.text)
        self.assertNotIn(("open", None), page.attributes)

        identifiers = [value for name, value in page.attributes if name == "id"]
        self.assertEqual(len(identifiers), len(set(identifiers)))
        links = {value for name, value in page.attributes if name in ("href", "xlink:href", "src")}
        self.assertLessEqual(links, {"#" + each for each in identifiers})
        self.assertFalse({"script", "link", "img"} & set(page.tags))

    def test_delay_and_bus_load_on_a_ramp_follow_their_closed_forms(self):
        self.report(0, "aio22u")
        text = Page(self.folder / "report.html").text
        for label in ("Change threshold, 6426h (steps)", "Inhibit time, 1801h.3 (ms)", "threshold 30 steps"):
            self.assertIn(label, text)
        rows = re.findall(r"\|([\d.]+)" * 6, text[text.index("Frames a second"):text.index("Change threshold")])
        self.assertEqual(len(rows), 9)
        # In ms. The ramp takes half a conversion for a step, and the poles' lag is rounded to whole steps.
        conversion = 1000 / 205
        lag = round(1000 / (2 * math.pi) * (1 / 30 + 1 / 650) / (conversion / 2)) * conversion / 2
        for row in rows:
            steps, inhibit, mean, longest, rate, load = map(float, row)
            period = max((steps // 2 + 1) * conversion, inhibit)
            self.assertAlmostEqual(rate * period / 1000, 1, delta=0.005, msg=row)
            # Four bytes make 79 bits with the gap. The two zero bytes need 3 stuff bits, and 16 is the most.
            bits = load / 100 * 125000 / rate
            self.assertTrue(82 <= bits <= 95, row)
            least = lag + bits / 125
            if period > inhibit:
                self.assertAlmostEqual(mean, least + period / 2, delta=0.1, msg=row)
                self.assertAlmostEqual(longest, least + period, delta=0.1, msg=row)
            else:
                # The value is up to a conversion old when the inhibit time ends, which is at 4 phases or more.
                slack = conversion / 8 + 0.1
                self.assertAlmostEqual(mean, least + (period + conversion) / 2, delta=slack, msg=row)
                self.assertAlmostEqual(longest, least + period + conversion * 7 / 8, delta=slack, msg=row)

    def test_findings_follow_the_settings(self):
        self.report(0, "iir3", "--set", "b1=250")
        text = Page(self.folder / "report.html").text
        self.assertIn("NoteThe gain at DC is 245/242 = 1.0124, which is 1.2 % above 1.", text)
        self.assertNotIn("biquad", text)
        self.report(0, "biquad", "--set", "a1=20000")
        self.assertRegex(Page(self.folder / "report.html").text, r"(?s)FAULTY:.*Findings\s*FaultIt is unstable")
        self.assertIn("UndecidedChecks: 1 of the", Page(self.folder / "report.html").text)

    def test_a_failed_check_is_reported_and_names_stay_text(self):
        (self.vectors / (HOSTILE + ".vec")).write_text(VECTOR.format(6))
        self.report(1, "biquad", "-o", HOSTILE + ".html")
        page = Page(self.folder / (HOSTILE + ".html"))
        self.assertIn("|biquad|FAILED|", page.text)
        self.assertIn(HOSTILE + ".vec", page.text)
        self.assertNotIn("script", page.tags)
        command = re.search(r"Made by sigchain \d+\.\d+\.\d+ with (.*)", page.text)[1]
        self.assertEqual(shlex.split(command), ["sigchain", "report", "biquad", "-o", HOSTILE + ".html"])

    def test_a_scenario_shows_what_was_measured_and_can_fail(self):
        (self.folder / "own.ini").write_text(SCENARIO.format(HOSTILE, 7))
        self.assertIn("0 passed, 1 failed", self.report(1, "own.ini").stdout)
        page = Page(self.folder / "report.html")
        self.assertIn("|a.y.final < 7|7 counts at 0.995121951 s|FAILED", page.text)
        self.assertIn(HOSTILE, page.text)
        self.assertEqual(page.tags.count("script"), 0)
        self.assertRegex(page.text, r"(?s)FAILED: 0.*FAILEDExpected a.y.final < 7.*Figure \d\. The probes.*Contents")

    def test_a_loop_that_says_where_it_is_broken_gets_its_margins(self):
        loop = "[run]\nduration = 5\nloop = {}\n[model p]\ntype = tf\nnum = {}\nden = 1 3 3 1\nx = 1 - p.y\n"
        (self.folder / "own.ini").write_text(loop.format("p.x", 5))
        self.report(0, "own.ini")
        page = Page(self.folder / "report.html")
        crossover = math.sqrt(5 ** (2 / 3) - 1)
        row = map(float, re.search(r"\|p\.x\|([\d.]+)\|([\d.]+)\|no limit\|([\d.]+)", page.text).groups())
        margin = math.pi - 3 * math.atan(crossover)
        for found, expected in zip(row, (math.degrees(margin), 20 * math.log10(8 / 5), margin / crossover)):
            self.assertAlmostEqual(found / expected, 1, delta=0.002)
        self.assertIn("The phase margin is only 17", page.text)
        self.assertIn("The gain around the loop, broken at p.x", page.text)
        self.assertIn("Nyquist plot", page.text)
        (self.folder / "own.ini").write_text(loop.format("p.x", 20))
        self.report(0, "own.ini")
        self.assertIn("The closed loop is unstable.", Page(self.folder / "report.html").text)
        (self.folder / "own.ini").write_text(loop.format("p.y", 5))
        self.assertIn("own.ini:3: a loop is broken at an input", self.report(2, "own.ini").stderr)

    def test_a_device_lists_its_changes_first_and_its_limit_cycle_as_a_finding(self):
        settings = ("61A0.1=3 61A1.1=10 ai.filter.shift.1=12 ai.filter.b0.1=12 ai.filter.b1.1=36 ai.filter.b2.1=35 "
                    "ai.filter.b3.1=12 ai.filter.a1.1=9724 ai.filter.a2.1=-7902 ai.filter.a3.1=2179 supply=12")
        self.report(0, "ax022401", *(word for each in settings.split() for word in ("--set", each)))
        text = Page(self.folder / "report.html").text
        places = [text.index(part) for part in ("it oscillates between", "|ai.filter.constant.1|10|", "object 61A1h.01",
                                                "|supply|12|24|V", "settings at their defaults", "|sensor.1|")]
        self.assertEqual(places, sorted(places))
        self.assertIn("counts/V", text)

    def test_vectors_of_a_file_of_the_user_get_their_verdicts(self):
        (self.folder / "own.c").write_text("#include <sigchain/dut.h>\n// sigchain: design b=0.5\n"
                                           "void sgc_dut_reset(void) {}\n"
                                           "void sgc_dut_step(const int32_t *in, int32_t *out) { *out = *in / 2; }\n")
        for name, output in (("right.vec", 3), ("wrong.vec", 4)):
            (self.folder / name).write_text(VECTOR.format(output).replace("biquad", "own.c"))
        run = self.report(1, "right.vec", "own.c", "wrong.vec", SIGCHAIN_DATA="", PATH=self.host_tools())
        text = Page(self.folder / "report.html").text
        read = "sigchain-reader" not in text
        self.assertIn(f"{1 + read} passed, 1 failed", run.stdout)
        self.assertIn(f"|own.c|{'passed' if read else 'not checked'}|The design that it states", text)
        self.assertIn("|right.vec|passed|", text)
        self.assertIn("|wrong.vec|FAILED|", text)
        self.assertEqual("the curve is that of its linear model" in text, read)

    def test_a_source_shows_its_overflow_with_the_line_and_its_cost_or_why_not(self):
        self.report(0, str(ROOT / "examples/own_filter/faulty.c"), SIGCHAIN_DATA="", PATH=self.host_tools())
        text = Page(self.folder / "report.html").text
        self.assertRegex(text, "UndecidedThe cost on a Cortex-M3 was not measured: .*arm-none-eabi")
        if "sigchain-reader" in text:
            self.assertIn("UndecidedNothing could be proven", text)
            self.skipTest("it needs sigchain-reader")
        # y += (x - y)/128 rests up to 127 from x, and x - y fits 16 bits while both fit 15.
        self.assertRegex(text, r"(?s)FAULTY:.*Error bound127 LSB.*-16383\.\.16383.*FaultOverflow: \S*faulty.c:8 wraps"
                               r".*WarningIt has a dead band of 127 LSB.*Undecided.*Contents")
        self.assertIn("|a|[1, -0.9921875]|proven", text)
        self.assertRegex(text, r"The worst is 1[0-2]\d(\.\d+)? LSB; the derived bound is 127 LSB")

    def test_a_design_that_is_missed_is_a_failed_check(self):
        (self.folder / "own.c").write_text(MISSES_ITS_DESIGN)
        run = subprocess.run([PROGRAM, "report", "own.c"], cwd=self.folder, capture_output=True,
                             env={**os.environ, "PATH": self.host_tools()})
        text = Page(self.folder / "report.html").text
        if "sigchain-reader" in text:
            self.skipTest("it needs sigchain-reader")
        self.assertEqual(run.returncode, 1)
        self.assertRegex(text, r"(?s)FAILEDIt misses its design.*\|own.c\|FAILED\|The design that it states")

    def test_a_chain_has_a_full_chapter_and_leads_with_the_mask_that_it_misses(self):
        (self.folder / "own.ini").write_text(CHAIN)
        self.report(1, "own.ini", SIGCHAIN_DATA="")
        text = Page(self.folder / "report.html").text
        self.assertRegex(text, r"(?s)Gain at DC1a.x to b.y.*FAILEDExpected gain.*path from a.x to a.y\.\s*Contents")
        places = [text.rindex(part) for part in ("The stages from a.x to b.y", "|n|4|", "|FAILED", "to a step of",
                                                 "Group delay from", "Poles and zeros from", "|Error bound|",
                                                 "What each rounding adds", "Spectrum of b.y", "Cost")]
        self.assertEqual(places, sorted(places))
        if shutil.which("arm-none-eabi-gcc") and shutil.which("qemu-system-arm"):
            worst = re.search(r"\|cortex-m3\|\d+\|(\d+)", text)[1]
            self.assertIn(f"Worst step{worst} instructions", text)

    def test_a_chain_that_is_not_linear_is_undecided(self):
        (self.folder / "own.ini").write_text("[run]\nduration = 1\n[model a]\ntype = hysteresis\nx = sine(100, 2Hz)\n")
        self.report(0, "own.ini", PATH=self.host_tools())
        self.assertRegex(Page(self.folder / "report.html").text, "(?s)Not checked:.*UndecidedNothing could be proven")

    def test_an_error_leaves_the_old_report_alone(self):
        old = self.folder / "report.html"
        old.write_text("old")
        self.assertIn("apt-get install gnuplot-nox", self.report(2, "iir3", PATH="/nonexistent").stderr)
        for words, cause in (("--set n=3", "one MODEL"), ("iir3 biquad --set b0=1", "one MODEL"), ("iir4", "iir3"),
                             ("iir3 -o a.pdf", ".html"), ("balance --set ref_max=0", "ref_m")):
            self.assertIn(cause, self.report(2, *words.split()).stderr)
        self.assertEqual(list(self.folder.iterdir()), [old])
        self.assertEqual(old.read_text(), "old")


unittest.main()
