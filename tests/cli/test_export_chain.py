"""A scenario's firmware as C: it equals the simulation, compiles cleanly, and what cannot be exact is refused."""
import csv
import io
import json
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import CommandTest

MODELS = Path(__file__).resolve().parents[2] / "models"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wsign-conversion", "-Wshadow", "-Werror"]
EMULATORS = ["qemu-system-arm", "qemu-system-riscv32", "simavr"]
os.environ["CFLAGS"] = "-O0"  # for the host's build of exported code, which need not be fast here


def model(name, kind, **lines):
    return f"[model {name}]\ntype = {kind}\n" + "".join(f"{key} = {value}\n" for key, value in lines.items())


def gain(name, factor, x, **more):
    return model(name, "calibrate", gain=factor, shift=0, x=x, **more)


def run(duration="0.2s", **lines):
    return f"[run]\nduration = {duration}\n" + "".join(f"{key} = {value}\n" for key, value in lines.items())


# Three clocks, a branch, a narrower port, a sum, and a loop through a delay. The models stand out of order.
RATES = run(probe="sum.y, narrow.y") + \
    gain("sum", 1, "slow.y - 3*back.y + 7", rate=250, width=20) + \
    model("back", "ztf", num=1, den="1 0", rate=250, x="sum.y") + \
    model("slow", "calibrate", gain=3, shift=2, rounding="carry", rate=500, x="cic.y") + \
    model("narrow", "fir", taps="1 2 1", shift=2, rate=1000, x="adc.y") + \
    model("cic", "cic", order=2, decimate=4, shift=4, width=24, rate=2000, x="adc.y") + \
    model("adc", "adc", bits=24, coding="signed", low=-10, high=10, rate=2000, x="sine(0.1, 30Hz)")
PAIR = run() + gain("a", 3, "noise(1000)") + gain("b", 5, "a.y")
OWN = """#include <sigchain/dut.h>
SGC_DUT_SETTINGS({"n", 1, 100, 8});
static int32_t y, n;
void sgc_dut_reset(void) { y = 0; }
sgc_refusal sgc_dut_configure(const int32_t *settings) { n = settings[0]; return NULL; }
void sgc_dut_step(const int32_t *in, int32_t *out) { y += (in[0] - y) / n; out[0] = y; }
"""


class ExportTest(CommandTest):
    def export(self, text, name="chain"):
        self.write("a.ini", text)
        self.command(0, ["export", "a.ini", "-o", f"{name}.c"])
        return self.read(f"{name}.c")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def compile(self, *words):
        done = subprocess.run([*words, *WARNINGS, f"-I{MODELS}/include"], cwd=self.folder, capture_output=True,
                              text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)

    def compiles_everywhere(self, name):
        self.compile("cc", "-std=c99", "-ffreestanding", "-fsyntax-only", name)
        for words in ["c++", "-xc++", "-std=c++11"], ["avr-gcc", "-mmcu=atmega1284p", "-std=c99", "-ffreestanding"]:
            if shutil.which(words[0]):
                self.compile(*words, "-fsyntax-only", name)

    def verify(self, *words, status=0):
        return json.loads(self.command(status, ["verify", "--no-reference", "--json", *words])[0])

    def refused(self, text, *parts):
        self.write("a.ini", text)
        _, err = self.command(2, ["export", "a.ini", "-o", "chain.c"])
        for part in parts:
            self.assertIn(part, err)
        self.assertFalse(list(self.folder.glob("*chain*")))


class Equality(ExportTest):
    def test_a_program_that_calls_the_header_prints_what_run_does(self):
        self.export(RATES)
        self.compiles_everywhere("chain.c")
        trace = list(csv.reader(io.StringIO(self.command(
            0, ["run", "a.ini", "--probe", "adc.y", "--probe", "sum.y", "--probe", "narrow.y"])[0])))[1:]
        self.write("main.c", """#include "chain.h"
#include <stdio.h>
#include <string.h>
int main(void) {
    chain_state state;
    chain_outputs out;
    memset(&state, 0x55, sizeof state);
    chain_init(&state);
    for (long x; scanf("%ld", &x) == 1; printf("%ld %ld\\n", (long)out.sum_y, (long)out.narrow_y))
        chain_step(&state, (int32_t)x, &out);
    return CHAIN_RATE_HZ != 2000;
}
""")
        self.compile("cc", "main.c", "chain.c", "-o", "main")
        printed = subprocess.run([self.folder / "main"], input=" ".join(row[1] for row in trace), text=True,
                                 capture_output=True, check=True).stdout
        self.assertEqual(printed.splitlines(), [f"{row[2]} {row[3]}" for row in trace])
        self.assertEqual(len(trace), 400)
        self.assertIn("32767", [row[3] for row in trace])
        self.verify("chain.vec")

    @unittest.skipUnless(all(map(shutil.which, EMULATORS)), "needs the emulators")
    def test_the_vector_passes_on_every_target_but_the_one_whose_constant_is_edited(self):
        source = self.export(run("9ms") + gain("a", 3, "noise(9)", width=17) + gain("b", 5, "2*a.y + 40000", rate=500))
        self.write("chain.c", source.replace("/* gain */ 3,", "\n#ifdef __riscv\n4,\n#else\n3,\n#endif\n"))
        result = self.verify("chain.vec", "--target", "all", status=1)
        self.assertEqual([check["name"] for check in result["checks"] if check["verdict"] != "passed"],
                         ["chain.vec on rv32"])
        self.assertEqual(result["passed"], 5)

    def test_hostile_inputs_reach_a_limit_that_the_scenario_does_not(self):
        source = self.export(run() + gain("a", 2, 1) + model("b", "fir", taps=1, shift=1, x="a.y + 1"))
        self.assertIn("limit((int64_t)a_y + 1, -32768, 32767)", source)
        self.verify("chain.vec")
        self.write("chain.c", source.replace("-32768, 32767)", "-32768, 32000)"))
        self.verify("chain.vec", status=1)

    def test_every_block_of_the_catalogue(self):
        text, count = run("10ms"), 0
        changed = {"pt100": {"r0": 1000}, "generator": {"count": 2}, "pid": {"ti": 1, "td": 0.01},
                   "pid_standard": {"tv": 20, "min": -99}, "lowpass2": {"setting": 3}, "biquad": {"a1": -9000},
                   "fir": {"taps": "9 -7 30000"}, "sos": {"coefficients": "9 -7 1073741824 -500000000 4"}}
        for binding in sorted((MODELS.parent / "sim/4_models/bindings").glob("*.c")):
            if binding.stem.endswith("_core"):
                continue
            info = json.loads(self.command(0, ["list", binding.stem, "--json"])[0])
            lines = {port["name"]: "0" for port in info["inputs"]}
            if not {"ts", "cycle"} & {setting["name"] for setting in info["settings"]}:
                lines["rate"] = 1000
            text += model(binding.stem, binding.stem, **lines, **changed.get(binding.stem, {}))
            count += 1
        self.assertGreaterEqual(count, 29)
        self.export(text)
        self.compiles_everywhere("chain.c")
        self.assertEqual(self.verify("chain.vec")["passed"], 1)

    def test_a_file_of_ones_own_between_blocks(self):
        self.write("own.c", OWN)
        text = run() + gain("a", 3, "noise(1000)") + model("own", "own.c", n=5, rate=500, x="a.y") + \
            gain("b", 5, "own.y")
        self.assertIn('#include "own.c"', self.export(text))
        self.assertEqual(self.verify("chain.vec")["passed"], 1)
        for path in self.folder.glob("chain.*"):
            path.unlink()
        self.refused(text + model("again", "own.c", rate=500, x="b.y"), "a.ini:19: again is a second model of your own")


class Text(ExportTest):
    def test_names_and_titles_stay_text(self):
        text = run(title="*/ /* ??/ \u202e " + "x" * 90 + " sigchain: flags -fno-such-flag \\") + \
            "".join(gain(name, 2, "noise(9)") for name in ["sgc_calibrate", "c9_lives", "A__b", "a_b", "int", "n" * 60])
        self.assertIn("x" * 90, self.export(text, "9 lives"))
        self.compiles_everywhere("9 lives.c")
        self.assertEqual(self.verify("9 lives.vec")["passed"], 1)

    def test_the_figures_of_a_loop_are_those_of_its_formula(self):
        """y[n] = x[n]/2 - y[n-1]/2, so L = 0.5/z. The bound is that of prove, rounded up."""
        source = self.export(run() + gain("a", 1, "noise(9)", width=16) + model("back", "ztf", num=1, den="1 0",
                             rate=1000, x="b.y") + model("b", "calibrate", gain=1, shift=1, x="a.y - back.y"))
        self.assertRegex(source, r"Gain margin +6\.02 dB")
        self.assertRegex(source, r"Sensitivity +2(\.001)? at")
        self.assertRegex(source, r"Gain at DC +0\.333333")
        self.assertRegex(source, r"Safe inputs +-3276\d\.\.3276\d")
        proof = json.loads(self.command(0, ["prove", "a.ini", "--from", "a.x", "--to", "b.y", "--json"])[0])
        stated = float(re.search(r"to b.y\n \* +Error bound +(\S+)", source)[1])
        self.assertTrue(0 <= stated - proof["error_bound_lsb"] < 0.001, (stated, proof))

    def test_what_is_not_established_has_no_figure(self):
        for text, word in (run() + model("h", "hysteresis", x="noise(9)"), "Undecided"), (RATES, "Not stable"):
            source = self.export(text)
            self.assertRegex(source, rf"From \w+\.x to (h|sum)\.y\n \* +{word}")
            self.assertNotIn("margin  ", source)


class Refusals(ExportTest):
    def test_what_would_not_be_exact(self):
        first = run() + gain("a", 3, "noise(1000)")
        self.refused(first + gain("b", 5, "0.5*a.y"), "a.ini:12: b.x takes a.y times 0.5", "calibrate")
        self.refused(first + gain("b", 5, "a.y + noise(1)"), "a.ini:12: ", "floating point")
        self.refused(first + gain("b", 5, "a.y + 0.5"), "a.ini:12: ", "floating point")
        self.refused(first + gain("b", 5, "9999999*a.y"), "a.ini:12: ", "2^53")
        self.refused(first + gain("b", 5, "a.y", rate=300), "a.ini:9: b runs at 300 Hz", "1000 Hz")
        self.refused(PAIR + "[at 0.1s]\nb.gain = 2\n", "a.ini:14: b.gain changes while running")
        self.refused(PAIR + "[at 0.1s]\nfault b.x = open\n", "a.ini:14: this changes a wire")
        self.refused(first + model("p", "ztf", num=0.5, den=1, x="a.y") + gain("b", 5, "p.y"),
                     "a.ini:17: b.x depends on the output of a at the same instant")
        self.refused(run() + model("io", "aio22u"), "a.ini holds no block")

    def test_a_run_that_fails_leaves_no_file(self):
        self.refused(run() + model("f", "fir", x="step(0, 99999, 0.1s)"), "does not fit the port")

    def test_only_an_export_is_replaced_and_never_an_input(self):
        self.export(PAIR)
        self.export(PAIR)
        self.write("chain.h", "mine")
        _, err = self.command(2, ["export", "a.ini", "-o", "chain.c"])
        self.assertIn("chain.h exists, and no export wrote it", err)
        self.assertEqual(self.read("chain.h"), "mine")
        self.command(0, ["export", "a.ini", "-o", "chain.c", "--force"])
        self.write("in.vec", "x\n1\n2\n")
        self.write("b.ini", gain("a", 3, "@in.vec"))
        self.command(2, ["export", "b.ini", "-o", "in.c", "--force"])
        self.assertEqual(self.read("in.vec"), "x\n1\n2\n")
        self.assertFalse((self.folder / "in.c").exists())


class OtherVerbs(ExportTest):
    def test_record_pins_the_scenario_down(self):
        self.write("a.ini", PAIR)
        self.command(0, ["record", "a.ini", "--in", "a.x=2", "--duration", "3ms", "-o", "a.vec"])
        self.assertRegex(self.read("a.vec"), r"model a.ini\n.*\ncolumns a_x,b_y\n2,30 \*3\nend")
        self.assertIn("make that change in the file",
                      self.command(2, ["record", "a.ini", "--set", "b.gain=6", "-o", "b.vec"])[1])
        self.verify("a.vec")
        self.write("a.ini", PAIR.replace("gain = 5", "gain = 6"))
        self.verify("a.vec", status=1)

    def test_compare_takes_a_chain_with_its_settings(self):
        self.write("a.ini", PAIR)
        words = ["compare", "a.ini", "calibrate", "--set", "b.gain=15", "--set", "b.shift=0", "--in", "x=noise(999)",
                 "--duration", "1s"]
        self.command(0, words)
        _, err = self.command(2, [*words, "--set", "a.b.gain=4", "--witness", "w.vec"])
        self.assertIn("save the witness as .csv", err)
        self.write("plant.ini", model("tank", "tf", x=1))
        self.assertIn("and this has none", self.command(2, ["compare", "plant.ini", "fir"])[1])

    @unittest.skipUnless(shutil.which("qemu-system-arm"), "needs QEMU")
    def test_on_a_target(self):
        self.write("a.ini", PAIR)
        self.write("b.ini", PAIR + "[at 0.1s]\nb.gain = 2\n")
        checks = self.verify("a.ini", "b.ini", "--target", "cortex-m3")["checks"]
        self.assertEqual([(check["model"], check["verdict"]) for check in checks if check["kind"] == "vector"],
                         [("b.ini", "skipped"), ("a.ini", "passed")])


if __name__ == "__main__":
    unittest.main()
