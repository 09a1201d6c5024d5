"""Runs the commands of the pages that are named, or of all pages and help texts, in a copy of the sources."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from links import dangling, library_names
from pages import Command, File, help_steps, page_steps
from session import Failure, Session

ROOT = Path(__file__).resolve().parents[2]
# Their commands need a package, so scripts/test-package runs them.
OF_THE_PACKAGE = {"docs/install.md", "docs/ci.md"}
DESIGNS = "sos", "fir", "cic", "pid"  # which have a help of their own


def run_by_ci(command: str) -> bool:
    """Whether it is CI's script or the start of one of its stages, which need not run a second time."""
    words = command.partition("#")[0].split()
    stages = [line.split() for line in re.findall(r"(?m)^ *stage (.+)", (ROOT / ".ci/run").read_text())]
    return words == [".ci/run"] or any(stage[:len(words)] == words for stage in stages)


class Reader:
    def __init__(self, folder: Path) -> None:
        self.root = Path(shutil.copytree(ROOT, folder / "sigchain", symlinks=True,
                                         ignore=shutil.ignore_patterns("build", ".git", "__pycache__")))
        self.names = library_names(self.root)
        # Debian's Python modules belong to the system's Python, which need not be the first on the path.
        folders = self.root / "build", self.root / "scripts/docs/stand-ins", "/usr/bin", os.environ["PATH"]
        self.environment = {**os.environ, "PATH": ":".join(map(str, folders))}
        self.mentioned: set[str] = set()
        self.commands = self.failures = 0

    def fail(self, place: str, why: str) -> None:
        print(f"{place}: {why}", file=sys.stderr, flush=True)
        self.failures += 1

    def follow(self, name: str, steps: list[Command | File]) -> None:
        before, started = set(self.root.iterdir()), time.monotonic()
        session = Session(self.root, self.environment)
        try:
            for step in steps:
                self.take(session, step, f"{name}:{step.line}")
        finally:
            try:
                session.close()
            except Failure as failure:
                self.fail(name, f"a server: {failure}")
        # No page may lean on the files of another.
        for left in set(self.root.iterdir()) - before:
            if left.is_file():
                left.unlink()
        if steps:
            print(f"{time.monotonic() - started:6.1f} s  {name}", flush=True)

    def take(self, session: Session, step: Command | File, place: str) -> None:
        if isinstance(step, Command):
            if run_by_ci(step.text) or step.text in self.mentioned:
                return
            if step.text.startswith(("scripts/", "python3 golden/")):  # slow, and the same each time
                self.mentioned.add(step.text)
            self.commands += 1
        try:
            session.perform(step)
        except Failure as failure:
            self.fail(place, f"{step.text}\n{failure}")

    def read_page(self, name: str) -> None:
        for line, what in dangling(self.root / name, self.names):
            self.fail(f"{name}:{line}", f"there is no {what}")
        if name not in OF_THE_PACKAGE:
            self.follow(name, page_steps((self.root / name).read_text()))

    def help(self, *words: str) -> str:
        return subprocess.check_output([self.root / "build/sigchain", *words, "--help"], text=True)

    def read_help(self) -> None:
        for verb in *re.findall(r"(?m)^  (\w+)  ", self.help()), *(f"design {kind}" for kind in DESIGNS):
            steps = help_steps(self.help(*verb.split()))
            if not steps:
                self.fail(f"sigchain {verb} --help", "it has no example")
            self.follow(f"sigchain {verb} --help", steps)


def main(named: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        reader = Reader(Path(folder))
        pages = sorted(str(page.relative_to(reader.root)) for page in reader.root.rglob("*.md"))
        if unknown := set(named) - set(pages):
            print(f"There is no page {min(unknown)}. Name it from the project's root.", file=sys.stderr)
            return 2
        # The README's commands build the program for the other pages.
        reader.read_page("README.md")
        if not (reader.root / "build/sigchain").exists():
            return 1
        for page in named or pages:
            if page != "README.md":
                reader.read_page(page)
        if not named:
            reader.read_help()
    print(f"{reader.commands} commands, {reader.failures} failures")
    return 1 if reader.failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
