"""What a run prints."""
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from .checks import Outcome, Symptom, Verdict
from .operators import Mutant

Outcomes = Mapping[Mutant, Outcome]
COLUMNS = [verdict for verdict in Verdict if verdict != Verdict.INVALID]


def table(outcomes: Outcomes, heading: str, group: Callable[[Mutant], str]) -> Iterator[str]:
    counts = Counter((name, outcome.verdict) for mutant, outcome in outcomes.items() for name in (group(mutant), "all"))
    yield f"{heading:28}{'mutants':>12}" + "".join(f"{verdict.value:>12}" for verdict in COLUMNS)
    for name in *sorted(set(map(group, outcomes))), "all":
        row = [counts[name, verdict] for verdict in COLUMNS]
        yield f"{name:28}" + "".join(f"{count:12}" for count in (sum(row), *row))
    yield ""


def summary(outcomes: Outcomes) -> Iterator[str]:
    yield from table(outcomes, "file", lambda mutant: mutant.file)
    yield from table(outcomes, "kind", lambda mutant: mutant.kind)
    symptoms = Counter(outcome.symptom for outcome in outcomes.values())
    yield from (f"{symptoms[symptom]:5} {symptom.value}" for symptom in Symptom)
    invalid = sum(outcome.verdict == Verdict.INVALID for outcome in outcomes.values())
    yield f"{invalid:5} more {Verdict.INVALID.value}, and are not counted"


def survivors(outcomes: Outcomes, paths: Mapping[str, Path]) -> Iterator[str]:
    """Each with its key on a line of its own, as the list of equivalents takes it."""
    for mutant, outcome in outcomes.items():
        if outcome.verdict == Verdict.SURVIVED:
            yield f"{paths[mutant.file]}:{mutant.line}: survives\n{mutant.key}"
