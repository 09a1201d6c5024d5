"""Prints the share of lines that ran, from gcovr's JSON, and fails below the goals."""
import json
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The library is these three folders.
GOALS_PCT = {("models/blocks/", "models/include/"): 100, ("models/",): 0, ("sim/",): 0, ("plots/",): 0,
             ("models/", "sim/", "plots/"): 90}


def counts_in(report: Path) -> dict[tuple[str, int], int]:
    counts: dict[tuple[str, int], int] = defaultdict(int)
    for file in json.loads(report.read_text())["files"]:
        for line in file["lines"]:
            if not line.get("gcovr/noncode"):
                counts[file["file"], line["line_number"]] += line["count"]
    return counts


def main(report: Path) -> int:
    counts = counts_in(report)
    blocks = {str(source.relative_to(ROOT)) for source in ROOT.glob("models/blocks/*.c")}
    faults = [f"{name} has no counts" for name in sorted(blocks - {name for name, _ in counts})]
    for folders, goal in GOALS_PCT.items():
        lines = {place: count for place, count in counts.items() if place[0].startswith(folders)}
        missed = sorted(place for place, count in lines.items() if not count)
        ran, name = len(lines) - len(missed), " ".join(folders)
        print(f"{name:20} {ran:6} of {len(lines):6} lines  {100 * ran / max(len(lines), 1):5.1f} %")
        if not lines or 100 * ran < goal * len(lines):
            faults.append(f"{name} is below its goal of {goal} %")
        if goal == 100:
            faults += [f"{file}:{line}: never ran" for file, line in missed]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
