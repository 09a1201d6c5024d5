"""At the ends of every range, the valve blocks give the host's bits on the AVR, with undefined behaviour trapped."""
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]
BLOCKS = ("scale ramp span_monitor dither hysteresis polarity hotshot boxcar lookup condition selector "
          "current_loop").split()
TRAPS = "-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero,bounds -fsanitize-undefined-trap-on-error"
VECTORS, TICKS = 12, 150


def sigchain(*words, **environment):
    return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True,
                          env={**os.environ, **environment})


def near_an_end(numbers, of):
    if of.get("choices"):
        return numbers.choice(of["choices"])
    low, high = of["min"], of["max"]
    return numbers.choice([low, low, low + 1, high - 1, high, high, numbers.randint(low, high)])


def any_settings(numbers, model):
    settings = {each["name"]: near_an_end(numbers, each) for each in model["settings"]}
    if model["name"] == "lookup":  # Hardly any table is accepted by chance.
        names = [f"x{k}" for k in range(1, 12)]
        x = sorted(settings[name] for name in names)
        settings.update(zip(names, x if settings["axis"] == "data" else (max(1, each) for each in x)))
        settings.update({f"response{k}": "ramp" for k in range(2, numbers.randint(2, 12))})
    return settings


def record(numbers, model, vector):
    """False if the settings were refused."""
    ports, rows = model["inputs"], []
    while len(rows) < TICKS:
        rows += [",".join(str(near_an_end(numbers, port)) for port in ports)] * numbers.choice([1, 1, 1, 20])
    inputs = vector.with_suffix(".csv")
    inputs.write_text("\n".join([",".join(port["name"] for port in ports), *rows, ""]))
    settings = [word for pair in any_settings(numbers, model).items() for word in ("--set", "{}={}".format(*pair))]
    run = sigchain("record", model["name"], *settings, "--input", inputs, "-o", vector)
    assert run.returncode == 0 or " refuses " in run.stderr, run.stderr
    return run.returncode == 0


class NarrowInt(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for part in "models/include", "models/blocks", "sim/4_models/bindings", "bench/target", "cmake":
            shutil.copytree(ROOT / part, self.folder / part)
        self.edit("cmake/toolchains/avr.cmake", "-mmcu=", TRAPS + " -mmcu=")

    def edit(self, name, old, new):
        path = self.folder / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))

    def replay(self, blocks, *options):
        numbers, vectors = random.Random(1), self.folder / "vectors"
        vectors.mkdir()
        for name in blocks:
            model = json.loads(sigchain("list", name, "--json").stdout)
            for k in range(VECTORS):
                self.assertTrue(any(record(numbers, model, vectors / f"{name}{k}.vec") for _ in range(50)), name)
        return sigchain("verify", vectors, "--target", "avr", *options, SIGCHAIN_DATA=str(self.folder))

    def test_no_block_traps_or_differs(self):
        run = self.replay(BLOCKS)
        self.assertEqual(run.stdout, f"{len(BLOCKS) * VECTORS} passed, 0 failed, 0 skipped\n", run.stderr)

    def test_no_golden_vector_of_extremes_traps(self):
        vectors = [path for path in ROOT.glob("golden/vectors/*/extremes.vec") if path.parent.name in BLOCKS]
        run = sigchain("verify", *vectors, "--target", "avr", SIGCHAIN_DATA=str(self.folder))
        self.assertEqual(run.stdout, f"{len(vectors)} passed, 0 failed, 0 skipped\n", run.stderr)

    def test_an_overflow_that_changes_no_output_is_caught(self):
        self.edit("models/blocks/hysteresis.c", "return state->on;", "volatile int y = x + 1; return state->on;")
        run = self.replay(["hysteresis"], "--time-limit", "1s")
        self.assertEqual(run.returncode, 2)
        self.assertRegex(run.stderr, r"hysteresis\d+\.vec: on avr.*simavr")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
