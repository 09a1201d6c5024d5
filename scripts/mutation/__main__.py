"""Makes small faults in the code, one at a time, and counts those that the vectors and tests catch.

Exit 0: passed. 1: too many survive that are not listed as equivalent, or an entry is stale. 2: it could not run.
"""
import argparse
import os
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

from . import avr, equivalents, project, report
from .checks import Check, Outcome, Verdict, first_failure, in_order
from .groups import GROUPS, ROOT, Group
from .operators import Mutant
from .schema import Numbered, compile_runtime, compile_schema
from .source import Source


def prepare(group: Group, mutants: Numbered, folder: Path, pool: Executor) -> tuple[list[Check], set[int]]:
    """The checks, each of which the original has passed, and the mutants that do not compile."""
    sources, paths = group.sources(), group.paths()
    functions = [(source.name, region.name) for source in sources for region in source.regions if region.is_body]

    def compiled(source: Source) -> set[int]:
        return compile_schema(source, mutants, functions, folder / "schemas",
                              project.flags(group, paths[source.name]))

    # A header's schema must be final before another file includes it.
    headers, units = ([source for source in sources if source.name.endswith(suffix)] for suffix in (".h", ".c"))
    refused = set[int]().union(*map(compiled, headers))
    refused.update(*pool.map(compiled, units))
    compile_runtime(functions, folder)
    objects = sorted(folder.rglob("*.o"))
    list(pool.map(partial(project.relink, objects=objects, folder=folder), project.programs(group)))
    checks = list(project.checks(group, folder))
    list(pool.map(partial(Check.measure, functions=functions, most_steps=group.most_steps), checks))
    return in_order(checks), refused


def judge_all(group: Group, mutants: list[Mutant], listed: list[str], jobs: int,
              verbose: bool) -> dict[Mutant, Outcome]:
    numbered = dict(enumerate(mutants, 1))
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(jobs) as pool:
        checks, refused = prepare(group, numbered, Path(folder), pool)

        def judge(number: int) -> Outcome:
            mutant = numbered[number]
            outcome = Outcome(Verdict.INVALID) if number in refused else first_failure(checks, number, mutant)
            outcome = equivalents.excused(mutant, outcome, listed)
            if outcome.verdict == Verdict.SURVIVED and mutant.kind == "width":
                outcome = avr.first_failure(checks, mutant)
            if verbose:
                symptom = outcome.symptom.name.lower() if outcome.symptom else ""
                print(f"{outcome.verdict.value}\t{symptom}\t{outcome.check}\t{mutant.key}\n", end="", flush=True)
            return outcome

        return dict(zip(mutants, pool.map(judge, numbered)))


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__,
                                  epilog="Example: scripts/mutate ramp pid_core.c")
    top.add_argument("names", nargs="*", metavar="NAME",
                     help=f"a group ({', '.join(group.name for group in GROUPS)}) for its sample, or one of its files, "
                     "with or without the ending, for all mutants of that; default: every group")
    top.add_argument("--all", action="store_true", help="every mutant of a group, and not a sample")
    top.add_argument("--seed", type=int, default=0, help="another sample, which shares no mutant with that of CI")
    top.add_argument("-j", "--jobs", type=int, default=os.cpu_count() or 1, help="default: one for each processor")
    top.add_argument("-v", "--verbose", action="store_true", help="print each mutant with the check that caught it")
    return top


def is_named(path: Path, name: str) -> bool:
    return path.match(name) or path.with_suffix("").match(name)


def select(group: Group, mutants: list[Mutant], arguments: argparse.Namespace) -> list[Mutant]:
    whole = not arguments.names or group.name in arguments.names
    named = {file for file, path in group.paths().items() if any(is_named(path, name) for name in arguments.names)}
    return [mutant for mutant in mutants
            if mutant.file in named or (whole and (arguments.all or group.samples(mutant, arguments.seed)))]


def passes(group: Group, outcomes: dict[Mutant, Outcome]) -> bool:
    """Prints the group's report."""
    paths = {name: path.relative_to(ROOT) for name, path in group.paths().items()}
    survivors = list(report.survivors(outcomes, paths))
    counted = sum(outcome.verdict != Verdict.INVALID for outcome in outcomes.values())
    tolerated = counted * group.tolerated_percent // 100
    print(*report.summary(outcomes), *survivors,
          f"{group.name}: {len(survivors)} of {counted} survive unlisted, and {tolerated} may\n", sep="\n", flush=True)
    return len(survivors) <= tolerated


def mutate(arguments: argparse.Namespace) -> int:
    listed = equivalents.parse(equivalents.LIST.read_text())
    every = {group: [mutant for source in group.sources() for mutant in group.mutants(source)] for group in GROUPS}
    for name in arguments.names:
        if not any(name == group.name or is_named(group.paths()[file], name)
                   for group in GROUPS for file in {mutant.file for mutant in every[group]}):
            raise ValueError(f"{name} is no group, and no file of one with code to mutate")
    outcomes, passed = dict[Mutant, Outcome](), True
    for group in GROUPS:
        if mutants := select(group, every[group], arguments):
            project.build(group, arguments.jobs)
            judged = judge_all(group, mutants, listed, arguments.jobs, arguments.verbose)
            passed &= passes(group, judged)
            outcomes |= judged
    left_out = {mutant.key for mutants in every.values() for mutant in mutants if mutant not in outcomes}
    for key in equivalents.stale(outcomes, listed, left_out):
        print(f"{equivalents.LIST.name}: no such survivor\n{key}")
        passed &= any(group.tolerated_percent and key.split()[0] in group.paths() for group in GROUPS)
    return 0 if passed else 1


def main() -> int:
    arguments = parser().parse_args()
    if arguments.jobs < 1:
        parser().error("--jobs must be at least 1")
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        return mutate(arguments)
    except (OSError, RuntimeError, ValueError, subprocess.CalledProcessError) as error:
        print(f"scripts/mutate: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
