"""The verbs, options and JSON keys that were promised are there. command.txt lists them, and only ever grows."""
import json
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = str(Path(sys.argv.pop(1)).resolve())
ROOT = Path(__file__).resolve().parents[2]
LOOP = ROOT / "examples/scenarios/tank.ini"
LAG = "tf --set 'den=20 1'"

CONTROLLER = """#include <sigchain/dut.h>
static int32_t sum;
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out) { sum += in[0]; out[0] = sum >> 8; }
"""

SETUP = [f"run {LAG} --in 'x=step(0,50,5s)' --rate 10 --duration 120s --probe x --probe y -o plant.csv",
         "run moving_average --in 'x=noise(900)' --duration 1s --probe x --probe y -o capture.csv",
         "run aio22u --set node=5 --duration 0.1s --log bus.log", "export aio22u -o module.eds"]
# Between them, these give every key.
RESULTS = {
    "list": ["", "aio22u", "moving_average"],
    "verify": [shlex.quote(str(LOOP))],
    "prove": ["biquad --set b0=1000 --set a1=20000 --set a2=-15000 --set rounding=nearest --effort 0.1",
              "pid_standard --set antiwindup=freeze --set min=100 --effort 0.1", "ai08dp --stages",
              "pi.c", "sos --budget budget.svg"],
    "design": ["biquad --cutoff 5"],
    "design sos": ["--bandpass 40,60 --family chebyshev2 --stop 40 --set width=16 --max-error 1"],
    "design fir": ["--bandpass 100,200 --taps 31 --max-error 1"],
    "design cic": ["--decimate 8 --max-error 1"],
    "design pid": ["plant.csv --drive 0,100 --sensor 0,100"],
    "bode": ["tf --set num=2 --set 'den=1 3 2 0' --at 1", "tf --set 'den=1 1' --in x=-1*y --loop x --at 1",
             f"{LAG} --vary num=1,2 --at 1"],
    "step": [LAG, f"{LAG} --vary num=1,2"],
    "spectrum": ["moving_average", "moving_average --vary n=2,4"],
    "nyquist": ["tf --set 'den=1 1' --in x=-1*y --loop x"],
    "poles": ["lowpass2 --set setting=6", "pid_standard", "moving_average --vary n=2,4", "boxcar"],
    "sweep": [f"{LAG} --vary num=1,2 --metric 'step.final < 1.5'"],
    "report": ["moving_average --set n=2 --baseline moving_average"],
    "bench": ["balance", "balance --target cortex-m3", "balance --target avr"],
    "compare": ["balance balance --set b.set_max=100", "capture.csv moving_average"],
    "serve": [shlex.quote(str(ROOT / "examples/scenarios/served_tank.ini")) + " --duration 1ms"],
    "inspect": ["plant.csv", "module.eds", "bus.log"],
}
# Their members are named by the user or by a model.
OPEN = {"set", "rows[].set", "rows[].metrics", "worst.set", "worst.metrics", "witness.a", "witness.b",
        "witness.runs[].in"}


def keys_of(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path + "[]")}
    if not isinstance(value, dict) or path in OPEN:
        return set()
    paths = {f"{path}.{key}".lstrip("."): item for key, item in value.items()}
    return set(paths).union(*(keys_of(item, inner) for inner, item in paths.items()))


def promised():
    """A line has a verb, a colon, and some of its options or keys."""
    lines = [line.split(":") for line in Path(__file__).with_name("command.txt").read_text().splitlines() if line]
    return {(verb, name) for verb, names in lines for name in names.split()}


class Command(unittest.TestCase):
    maxDiff = None

    @classmethod
    def sigchain(cls, line):
        run = subprocess.run([PROGRAM, *shlex.split(line)], cwd=cls.folder, capture_output=True, text=True)
        if run.returncode not in (0, 1):
            raise AssertionError(f"{line}: {run.stderr}")
        return run.stdout

    @classmethod
    def setUpClass(cls):
        cls.folder = cls.enterClassContext(tempfile.TemporaryDirectory())
        verbs = [*re.findall(r"(?m)^  (\w+)  ", cls.sigchain("--help")),
                 *re.findall(r"(?m)^sigchain (\w+ \w+) --help", cls.sigchain("design --help"))]
        cls.options = {(verb, name) for verb in verbs
                       for name in re.findall(r"(?m)^  (-\S+)", cls.sigchain(f"{verb} --help"))}
        Path(cls.folder, "pi.c").write_text(CONTROLLER)
        for line in SETUP:
            cls.sigchain(line)
        cls.keys = {(verb, key) for verb, lines in RESULTS.items() for line in lines
                    for key in keys_of(json.loads(cls.sigchain(f"{verb} {line} --json")))}

    def test_they_are_those_of_the_list(self):
        self.assertEqual(self.options | self.keys, promised())

    def test_each_verb_with_json_is_tried_and_gives_its_notes(self):
        self.assertEqual({verb for verb, name in self.options if name == "--json"},
                         {verb for verb, key in self.keys if key == "notes"})

    def test_the_docs_name_each(self):
        text = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
        words = set(re.findall(r"[\w-]+", " ".join(re.findall(r"(?s)```.*?```|`[^`]*`", text))))
        self.assertEqual({(verb, name) for verb, name in self.options | self.keys
                          if name.split(".")[-1] not in words}, set())


if __name__ == "__main__":
    unittest.main()
