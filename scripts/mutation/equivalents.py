"""The list of equivalent mutants, and what it makes of the verdicts."""
from collections.abc import Container, Mapping
from pathlib import Path

from .checks import Outcome, Verdict
from .operators import Mutant

LIST = Path(__file__).with_name("equivalents.txt")


def parse(text: str) -> list[str]:
    """The keys. One or more stand at the margin, and their reason follows, indented."""
    keys: list[str] = []
    unexplained = False
    for number, line in enumerate([*text.splitlines(), ""], 1):
        if line.startswith("#"):
            continue
        if not line.strip() and unexplained:
            raise ValueError(f"{LIST.name}:{number - 1}: a reason must follow")
        if line in keys:
            raise ValueError(f"{LIST.name}:{number}: listed twice")
        unexplained = bool(line[:1].strip())
        keys += [line] * unexplained
    return keys


def excused(mutant: Mutant, outcome: Outcome, listed: Container[str]) -> Outcome:
    return Outcome(Verdict.EQUIVALENT) if outcome.verdict == Verdict.SURVIVED and mutant.key in listed else outcome


def stale(outcomes: Mapping[Mutant, Outcome], listed: list[str], left_out: Container[str]) -> list[str]:
    """Entries that name no survivor, unless their mutant was left out of the run."""
    used = {mutant.key for mutant, outcome in outcomes.items() if outcome.verdict == Verdict.EQUIVALENT}
    return [key for key in listed if key not in left_out and key not in used]
