"""A second chance for a narrowed type, which may be harmless until int has 16 bits: the vectors on the AVR."""
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .checks import Check, Outcome, Symptom, Verdict
from .groups import ROOT
from .operators import Mutant
from .project import BUILD, PROGRAM

BLOCKS, VECTORS = ROOT / "models/blocks", ROOT / "golden/vectors"
TARGET_SOURCES = ("models", "sim/4_models/bindings", "bench/target", "cmake")


def passes(model: str, mutant: Mutant | None) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for part in TARGET_SOURCES:
            shutil.copytree(ROOT / part, Path(folder, part))
        if mutant:
            path = next(Path(folder).glob(f"models/*/{mutant.file}"))
            path.write_text(mutant.applied(path.read_text()))
        done = subprocess.run([BUILD / PROGRAM, "verify", "--target", "avr", "--time-limit", "10min", VECTORS / model],
                              capture_output=True, text=True, env={**os.environ, "SIGCHAIN_DATA": folder})
    # Only a difference counts, or a missing tool or a slow machine would catch every mutant.
    if done.returncode not in ((0, 1) if mutant else (0,)):
        raise RuntimeError(f"{model} on the AVR, with {mutant.key if mutant else 'no mutant'}:\n"
                           f"{done.stdout}{done.stderr}")
    return done.returncode == 0


def first_failure(host_checks: Iterable[Check], mutant: Mutant) -> Outcome:
    """With the vectors of those blocks that reach the mutant, or for a device's with those of its cores."""
    in_block = (BLOCKS / mutant.file).exists() or (ROOT / "models/include" / mutant.file).exists()
    for check in host_checks:
        own = (BLOCKS / f"{check.name}.c").exists() if in_block else check.verdict == Verdict.VECTORS
        if own and check.reaches(mutant):
            if not passes(check.name, mutant) and passes(check.name, None):
                return Outcome(Verdict.VECTORS, Symptom.AVR, check.name)
    return Outcome(Verdict.SURVIVED)
