#!/usr/bin/env python3
"""Keeps bench/target/costs.csv, the table of what each model costs on each target.

    scripts/costs.py write [PROGRAM [TARGET...]]    measures, and rewrites those targets' rows
    scripts/costs.py check [PROGRAM [TARGET...]]    fails if a figure has grown by more than 5 %
"""
import csv
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TABLE = ROOT / "bench/target/costs.csv"
TARGETS = ["cortex-m0", "cortex-m3", "cortex-m4", "cortex-m4f", "rv32", "avr"]
FIGURES = ["typical", "worst", "code_bytes", "step_code_bytes", "state_bytes", "stack_bytes"]
COLUMNS = ["target", "model", "unit", *FIGURES, "compiler"]
SKIPPED = 77

Row = dict[str, str]


def measure(program: str, target: str) -> list[Row]:
    rows = []
    for result in json.loads(subprocess.check_output([program, "bench", "--target", target, "--json"]))["results"]:
        unit = "cycles" if "cycles" in result else "instructions"
        result.update(unit=unit, typical=result[unit], worst=result["worst_" + unit])
        rows.append({name: str(round(result[name]) if name in FIGURES else result[name]) for name in COLUMNS})
    return rows


def growth(table: list[Row], measured: list[Row]) -> list[str]:
    """A sentence for each figure that is more than 5 % above the table's, or missing from either."""
    known = {(row["target"], row["model"]): row for row in table}
    found = []
    for row in measured:
        place = f"{row['model']} on {row['target']}"
        before = known.pop((row["target"], row["model"]), None)
        if before is None:
            found.append(f"{place} is not in the table")
            continue
        found += [f"{place}: {name} grew from {before[name]} to {row[name]}"
                  for name in FIGURES if 100 * int(row[name]) > 105 * int(before[name])]
    return found + [f"{model} on {target} was not measured" for target, model in known]


def check(table: list[Row], measured: list[Row]) -> int:
    strangers = {row["compiler"] for row in measured} - {row["compiler"] for row in table}
    if table and strangers:
        print(f"Not compared: the table is not from {', '.join(sorted(strangers))}.")
        return SKIPPED
    found = growth(table, measured)
    print("\n".join(found + ["If that is meant, run scripts/costs.py write."]) if found else "Within 5 % of the table.")
    return 1 if found else 0


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in ("write", "check"):
        print(__doc__, file=sys.stderr)
        return 2
    program = arguments[1] if len(arguments) > 1 else str(ROOT / "build/sigchain")
    targets = arguments[2:] or TARGETS
    with TABLE.open(newline="") as file:
        table = list(csv.DictReader(file))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        measured = [row for rows in pool.map(lambda target: measure(program, target), targets) for row in rows]
    if arguments[0] == "check":
        return check([row for row in table if row["target"] in targets], measured)
    rows = [row for row in table if row["target"] not in targets] + measured
    with TABLE.open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(rows, key=lambda row: TARGETS.index(row["target"])))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
