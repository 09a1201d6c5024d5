#!/usr/bin/env python3
"""Fails on an include or a call that runs against the order of the layers. docs/architecture.md has that order.

Usage: scripts/layers.py BUILD_FOLDER    from the project's root, after a build
"""

import graphlib
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PARTS = ("models", "sim", "plots", "cli")


class Use(NamedTuple):
    user: Path
    used: Path
    how: str


def rank(file: Path) -> tuple[int, str]:
    """The part, and within sim/ the layer, whose name starts with its number."""
    part = file.parts[0]
    return PARTS.index(part), file.parts[1] if part == "sim" else ""


def is_public(file: Path) -> bool:
    return file.parts[1:2] == ("include",)


def resolve(file: Path, name: str) -> Path | None:
    roots = [file.parent, *map(Path, PARTS), *(Path(part, "include") for part in PARTS)]
    found = next((root / name for root in roots if (root / name).is_file()), None)
    return found.resolve().relative_to(Path.cwd()) if found else None


def includes() -> Iterator[Use]:
    """A public header of sim/ belongs to no layer. The calls tell whether its user may have what it declares."""
    for file in (file for part in PARTS for file in sorted(Path(part).rglob("*.[ch]"))):
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', file.read_text(), re.MULTILINE):
            used = resolve(file, name)
            if used and not (is_public(used) and used.parts[0] == file.parts[0]):
                yield Use(file, used, "includes")


def objects(build: Path) -> Iterator[tuple[Path, Path]]:
    """Each source of the parts, with its object file."""
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["directory"], entry["file"]).resolve()
        output = re.search(r" -o (\S+)", entry["command"])
        if output and any(source.is_relative_to(Path(part).resolve()) for part in PARTS):
            yield source.relative_to(Path.cwd()), Path(entry["directory"], output[1])


def calls(build: Path) -> Iterator[Use]:
    owners: dict[str, Path] = {}
    needs: list[tuple[Path, str]] = []
    for source, compiled in objects(build):
        for line in subprocess.check_output(["nm", "--extern-only", "--portability", compiled], text=True).splitlines():
            name, kind = line.split()[:2]
            if kind == "U":
                needs.append((source, name))
            else:
                owners[name] = source
    return (Use(source, owners[name], f"uses {name} of") for source, name in needs if name in owners)


def describe(use: Use) -> str:
    return f"{use.user} {use.how} {use.used}"


def circle(uses: list[Use]) -> list[str]:
    """The folders of one layer have an order too, though their names do not show it."""
    between = {(use.user.parent, use.used.parent): use for use in uses
               if use.user.parts[0] == "sim" and rank(use.user) == rank(use.used)
               and use.user.parent != use.used.parent}
    order: graphlib.TopologicalSorter[Path] = graphlib.TopologicalSorter()
    for user, used in between:
        order.add(user, used)
    try:
        order.prepare()
    except graphlib.CycleError as error:
        folders = error.args[1]
        return [f"{describe(between[user, used])}, in a circle" for used, user in zip(folders, folders[1:])]
    return []


def main() -> int:
    uses = [*includes(), *calls(Path(sys.argv[1]))]
    faults = [f"{describe(use)}, which lies above it" for use in uses if rank(use.used) > rank(use.user)] + circle(uses)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
