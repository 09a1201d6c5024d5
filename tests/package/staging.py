"""Makes the packages and an installed tree from a copy of the sources, and then takes that copy away."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pages

SCRATCH = Path(tempfile.mkdtemp()).resolve()
SOURCES = SCRATCH / "checkout/sigchain"
REPOSITORY = SCRATCH / "sigchain.git"
DEB = SCRATCH / "sigchain.deb"
READER_DEB = SCRATCH / "sigchain-reader.deb"
UNPACKED = SCRATCH / "unpacked/usr"
WITH_READER = SCRATCH / "both unpacked/usr"
MOVED = SCRATCH / "moved prefix"
LEANING = SCRATCH / "leaning"
SHIMS = SCRATCH / "shims"

NOT_INHERITED = ("SIGCHAIN_", "GIT_", "PKG_CONFIG_", "CMAKE_PREFIX_PATH", "CFLAGS", "LDFLAGS", "LD_LIBRARY_PATH")
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(NOT_INHERITED)} | {
    "HOME": str(SCRATCH / "home"), "PATH": f"{SHIMS}:{os.environ['PATH']}"}


def run(command, folder, fails=False, **variables):
    """Runs a list of words, or a shell script. Returns all that it printed."""
    words = ["sh", "-ec", command] if isinstance(command, str) else command
    done = subprocess.run(words, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, env=ENVIRONMENT | {name: str(value) for name, value in variables.items()})
    if bool(done.returncode) != fails:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}")
    return done.stdout


def write_shims():
    """The printed commands must leave the system alone. apt still resolves the package's dependencies."""
    SHIMS.mkdir()
    for name, text in {"sudo": 'exec "$@"',
                       "apt-get": '[ "$1" = update ] || exec /usr/bin/apt-get --simulate "$@"'}.items():
        (SHIMS / name).write_text(f"#!/bin/sh\n{text}\n")
        (SHIMS / name).chmod(0o755)


def copy_sources():
    shutil.copytree(pages.ROOT, SOURCES, symlinks=True,
                    ignore=shutil.ignore_patterns("build", ".git", "__pycache__", ".mypy_cache"))
    run("git init -q -b main && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm Sources",
        SOURCES)
    (SOURCES / ".git").rename(REPOSITORY)


def make_package():
    printed = pages.block("The Debian package", "sh")
    run(printed, SOURCES)
    # The recipe starts with the same script, from the folder above. Once is enough.
    first, rest = pages.step("Install sigchain")["run"].split("\n", 1)
    if first != "sigchain/" + printed.splitlines()[0]:
        raise AssertionError(f"the recipe builds the package in another way: {first}")
    run(pages.STEPS[0]["run"] + "\n" + rest, SOURCES.parent)
    for deb in DEB, READER_DEB:
        (made,) = SOURCES.glob(f"build/{deb.stem}_*.deb")
        made.rename(deb)
        run(["dpkg-deb", "--extract", deb, WITH_READER.parent], SCRATCH)
    run(["dpkg-deb", "--extract", DEB, UNPACKED.parent], SCRATCH)


def install_and_move():
    run(pages.block("Any other place", "sh"), SOURCES)
    (SCRATCH / "home/.local").rename(MOVED)


def keep_a_leaning_tree():
    """The build folder's program with its links to the sources. It works only while those are there."""
    shutil.copytree(SOURCES / "build/share", LEANING / "share", symlinks=True)
    shutil.copy(SOURCES / "build/sigchain", LEANING)
    run([LEANING / "sigchain", "verify", "--no-reference"], SCRATCH)


def prepare():
    (SCRATCH / "home").mkdir()
    write_shims()
    copy_sources()
    make_package()
    install_and_move()
    keep_a_leaning_tree()
    shutil.rmtree(SOURCES.parent)
