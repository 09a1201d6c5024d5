"""The manual page, as groff renders it, says all that the help says."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]


def help_of(*verb):
    return subprocess.check_output([PROGRAM, *verb, "--help"], text=True)


def squeezed(text):
    return " ".join(text.split())


class Manual(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        page = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "sigchain.1"
        subprocess.run(["sh", ROOT / "packaging/manual.sh", PROGRAM, page], check=True)
        cls.rendered = subprocess.run(["groff", "-man", "-ww", "-Tutf8", "-P-cbou", page], check=True,
                                      capture_output=True, encoding="utf-8")

    def test_groff_has_no_warning(self):
        self.assertEqual(self.rendered.stderr, "")

    def test_every_line_of_the_help_is_there_in_order(self):
        verbs = [[name] for name in re.findall(r"^  ([a-z]+)  ", help_of(), re.M)]
        after = verbs.index(["design"]) + 1
        verbs[after:after] = [["design", block] for block in ("sos", "fir", "cic", "pid")]
        rest = squeezed(self.rendered.stdout)
        for verb in [[]] + verbs:
            for line in help_of(*verb).splitlines():
                if line not in ("Verbs:", "Options:") and not re.match(r"sigchain design \w+ --help", line):
                    _, found, rest = rest.partition(squeezed(re.sub("^(Usage|Exit status):", "", line)) or " ")
                    self.assertTrue(found, f"{verb}: {line}")

    def test_it_names_every_variable_that_the_program_reads(self):
        sources = "".join(path.read_text() for part in ("sim", "plots", "cli") for path in (ROOT / part).rglob("*.c"))
        variables = set(re.findall(r'getenv\("(\w+)"\)', sources)) - {"PATH"}
        self.assertIn("SIGCHAIN_DATA", variables)
        named = re.findall(r"\w+", self.rendered.stdout.partition("\nENVIRONMENT\n")[2])
        self.assertEqual(variables - set(named), set())


unittest.main()
