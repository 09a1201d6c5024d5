"""Runs the reader, the compiled code and `prove`. A suite's arguments are sigchain, then a first seed and a count."""
import functools
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
from flows import Flow  # noqa: E402

HERE = Path(__file__).resolve().parent
MODELS = HERE.parents[1] / "models"
INCLUDE = f"-I{MODELS}/include"
SIGCHAIN = Path(sys.argv[1]).resolve()
READER = SIGCHAIN.with_name("sigchain-reader")
SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)
TRAPPED = np.iinfo(np.int64).min


def seeds(first, count):
    if sys.argv[2:]:
        first, count = map(int, sys.argv[2:])
    return range(first, first + count)


def sample(programs_of, seed, stride):
    """Every so many programs of one seed; or, if seeds are given, all of them for each fiftieth."""
    if sys.argv[2:]:
        return [program for each in seeds(0, 0)[::50] for program in programs_of(each)]
    return list(programs_of(seed))[::stride]


def output_of(*command, stdin=None):
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True, cwd=FOLDER, timeout=120).stdout


@functools.cache
def clang():
    return output_of(READER, "--compiler").decode().strip()


@functools.cache
def driver():
    output_of("cc", "-c", INCLUDE, HERE / "driver.c")
    return "driver.o"


def written(name, source):
    (FOLDER / f"{name}.c").write_text(source)
    return f"{name}.c"


def read(file):
    output_of(clang(), "-O0", "-g", "-w", "-emit-llvm", "-c", INCLUDE, file, "-o", "code.bc")
    return Flow(output_of(READER, "--", "code.bc").decode())


def compiled(file):
    """A function from inputs to outputs, both by tick and run."""
    output_of("cc", "-w", "-fsanitize=signed-integer-overflow,float-cast-overflow",
              "-fsanitize-undefined-trap-on-error", INCLUDE, file, driver(), "-lm", "-o", f"{file}.run")

    def run(x):
        raw = output_of(f"./{file}.run", *map(str, x.shape), stdin=x.T.astype(np.int32).tobytes())
        return np.frombuffer(raw, np.int64).reshape(x.T.shape).T
    return run


def prove(*arguments):
    """The exit status, the proof or None, and the messages."""
    done = subprocess.run([SIGCHAIN, "prove", *arguments, "--json"], capture_output=True, text=True, cwd=FOLDER,
                          timeout=120)
    return done.returncode, json.loads(done.stdout) if done.stdout.strip() else None, done.stderr


def hostile(program, low, high, ticks=240):
    """Ends, steps, noise, and the signs of the response, over all of low..high and over parts of it."""
    rng = np.random.default_rng(0)
    worst = np.resize(np.sign(program.response(np.eye(1, ticks // 4)[0]))[::-1], ticks)
    shapes = np.array([np.ones(ticks), -np.ones(ticks), worst, -worst, np.resize([1, -1], ticks),
                       np.resize(np.repeat([1, -1], 37), ticks), np.linspace(-1, 1, ticks),
                       rng.uniform(-1, 1, ticks), rng.choice([-1, 1], ticks)]).T
    parts = [(low + high) / 2 + (high - low) / 2 * part * shapes[:, columns]
             for part, columns in ((1, slice(None)), (0.3, slice(None)), (0.0002, slice(5, None)))]
    return np.clip(np.rint(np.hstack(parts)), low, high)


def main():
    if not READER.exists():
        print("skipped: sigchain-reader is not built; it needs clang, llvm-dev and libgmp-dev")
        sys.exit(77)
    unittest.main(argv=sys.argv[:1])
