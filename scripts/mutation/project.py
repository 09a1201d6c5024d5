"""The project's side: its build, its vectors and its suites."""
import os
import re
import shlex
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .checks import Check, Verdict
from .groups import ROOT, Group, matching
from .schema import FIRMWARE, HOST

BUILD = ROOT / "build"
PROGRAM = "sigchain"


def run(command: list[str]) -> str:
    done = subprocess.run(command, cwd=BUILD, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        raise RuntimeError(f"{shlex.join(command)} failed:\n{done.stdout}")
    return done.stdout


def suites(group: Group) -> dict[str, Path]:
    """By the names of their programs."""
    return {f"{path.relative_to(ROOT).parts[1]}.{path.stem.removeprefix('test_')}": path
            for path in matching(group.suites)}


def programs(group: Group) -> list[str]:
    return [PROGRAM] * bool(group.vectors or group.scenarios) + list(suites(group))


def flags(group: Group, original: Path) -> list[str]:
    """For compiling a file elsewhere than where it stands."""
    folders = [original.parent, ROOT / "models/include"]
    if not group.firmware:
        folders = [ROOT / "models/include", ROOT / "sim/include", ROOT / "sim", BUILD / "sim/generated"]
    return (FIRMWARE if group.firmware else HOST) + [f"-I{folder}" for folder in folders]


def build(group: Group, jobs: int) -> None:
    run(["ninja", f"-j{jobs}", PROGRAM, *suites(group)])


def relink(target: str, objects: list[Path], folder: Path) -> None:
    """Links as the build does, but with the objects ahead of the library whose members they replace."""
    steps = run(["ninja", "-t", "commands", target]).splitlines()[-1].split("&&")
    words = shlex.split(next(step for step in steps if " -o " in step))
    at = words.index("-o")
    run([*(word for word in words[:at] if "--dependency-file" not in word), *map(str, objects),
         "-o", str(folder / target), *words[at + 2:]])


def checks(group: Group, folder: Path) -> Iterator[Check]:
    """Of the programs that were relinked into the folder."""
    # With MALLOC_PERTURB_, memory that a mutant leaves without a value holds the same on every run.
    environment = {**os.environ, "TMPDIR": str(folder), "CK_FORK": "no", "CK_VERBOSITY": "normal",
                   "OMP_NUM_THREADS": "1", "MALLOC_PERTURB_": "90", "MUTATION_SECONDS": "0" if group.firmware else "5"}
    for model in matching(group.vectors):
        yield Check(model.name, Verdict.VECTORS, [folder / PROGRAM, "verify", "--no-reference", model], environment,
                    " 0 failed, 0 skipped")
    for scenario in matching(group.scenarios):
        yield Check(scenario.name, Verdict.TESTS, [folder / PROGRAM, "verify", scenario], environment, " 0 failed")
    for suite, path in suites(group).items():
        for test in re.findall(r"\w+", path.read_text().partition("\nSUITE(")[2]):
            if not test.startswith(group.left_out):
                yield Check(f"{suite} {test}", Verdict.TESTS, [folder / suite], {**environment, "CK_RUN_CASE": test},
                            "Checks: 1, Failures: 0")
