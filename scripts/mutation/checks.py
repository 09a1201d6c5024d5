"""Running one check, a folder of vectors, a scenario or a single test, on one mutant."""
import subprocess
import tempfile
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from signal import Signals

from .operators import Mutant
from .schema import Function

# A mutant is endless once it has taken this many more steps than the original.
STEP_FACTOR, STEP_MARGIN = 10, 5_000_000
CRASHES = (Signals.SIGILL, Signals.SIGTRAP, Signals.SIGSEGV, Signals.SIGBUS, Signals.SIGFPE, Signals.SIGABRT)


class Verdict(Enum):
    VECTORS = "vectors"
    TESTS = "tests only"
    EQUIVALENT = "equivalent"
    SURVIVED = "survive"
    INVALID = "do not compile"


class Symptom(Enum):
    WRONG = "give a wrong result"
    AVR = "give a wrong result only on the AVR"
    CRASH = "crash, or trap on undefined behaviour"
    ENDLESS = "do not end"


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    symptom: Symptom | None = None
    check: str = ""


@dataclass
class Check:
    name: str
    verdict: Verdict  # of a mutant that fails it
    command: Sequence[str | Path]
    environment: dict[str, str]
    success: str  # part of what it prints when it has really run and passed
    calls: dict[Function, int] = field(default_factory=dict)
    steps: int = 0

    def measure(self, functions: Sequence[Function], most_steps: int = 0) -> None:
        """Runs the original code, which must pass, and notes what that calls and takes.

        A check that takes more than `most_steps` is stopped, and then reaches no mutant.
        """
        with tempfile.NamedTemporaryFile() as counts:
            environment = {**self.environment, "MUTATION_COUNTS": counts.name, "MUTATION_LIMIT": str(most_steps)}
            done = subprocess.run(self.command, env=environment, text=True, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT)
            if done.returncode == -Signals.SIGUSR1:
                return
            if done.returncode != 0 or self.success not in done.stdout:
                raise RuntimeError(f"{self.name} fails without a mutant:\n{done.stdout}")
            self.steps, *calls = array("L", counts.read())
        self.calls = {name: count for name, count in zip(functions, calls) if count}

    def reaches(self, mutant: Mutant) -> bool:
        if mutant.region.is_body:
            return (mutant.file, mutant.region.name) in self.calls
        return any(file == mutant.file for file, _ in self.calls)

    def symptom(self, number: int) -> Symptom | None:
        environment = {**self.environment, "MUTATION_CHOSEN": str(number),
                       "MUTATION_LIMIT": str(STEP_FACTOR * self.steps + STEP_MARGIN)}
        status = subprocess.call(self.command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        if status >= 0:
            return Symptom.WRONG if status else None
        if -status in CRASHES:
            return Symptom.CRASH
        if -status == Signals.SIGUSR1:
            return Symptom.ENDLESS
        raise RuntimeError(f"{self.name} was ended by signal {-status}, with mutant {number}")


def in_order(checks: Iterable[Check]) -> list[Check]:
    """Vectors before tests, and the cheapest first. Steps measure the cost, so that every run has the same order."""
    return sorted(checks, key=lambda check: (check.verdict != Verdict.VECTORS, check.steps, check.name))


def first_failure(checks: Iterable[Check], number: int, mutant: Mutant) -> Outcome:
    for check in checks:
        if check.reaches(mutant) and (symptom := check.symptom(number)):
            return Outcome(check.verdict, symptom, check.name)
    return Outcome(Verdict.SURVIVED)
