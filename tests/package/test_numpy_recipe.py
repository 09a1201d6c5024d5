"""The section "From NumPy" of docs/ci.md, run as it is printed."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]
SECTION = (ROOT / "docs/ci.md").read_text().partition("\n## From NumPy\n")[2].partition("\n## ")[0]
SCRIPT, COMMANDS, CMAKE, TEST, PYTEST = re.findall(r"^```\w+\n(.*?)^```$", SECTION, re.M | re.S)
ENVIRONMENT = os.environ | {"PATH": f"{os.path.dirname(PROGRAM)}:/usr/bin:{os.environ['PATH']}",
                            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}


class FromNumPy(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "tests").mkdir()

    def save(self, block):
        (self.folder / block.partition("\n")[0].removeprefix("# ")).write_text(block)

    def shell(self, status, commands):
        done = subprocess.run(["sh", "-ec", commands], cwd=self.folder, env=ENVIRONMENT, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def counts(self, name):
        suite = ElementTree.parse(self.folder / name).find("testsuite")
        return suite.get("tests"), suite.get("failures")

    def test_the_command_and_ctest_pass_the_design_and_fail_another(self):
        (self.folder / "CMakeLists.txt").write_text(
            f'cmake_minimum_required(VERSION 3.21)\nproject(user NONE)\ninclude("{ROOT}/cmake/AddTests.cmake")\n'
            f"enable_testing()\n{CMAKE}")
        self.save(SCRIPT)
        self.shell(0, COMMANDS + "cmake -Bbuild -GNinja\nctest --test-dir build --no-tests=error")
        self.assertEqual(self.counts("smooth.xml"), ("1", "0"))
        self.save(SCRIPT.replace("0.5,", "0.50001,"))
        self.shell(1, COMMANDS)
        self.assertEqual(self.counts("smooth.xml"), ("1", "1"))
        self.shell(8, "ctest --test-dir build")

    def test_pytest_passes_the_design_and_fails_another(self):
        self.save(TEST)
        self.shell(0, PYTEST)
        self.assertEqual(self.counts("pytest.xml"), ("2", "0"))
        self.save(TEST.replace(" + 2) >> 2", " + 1) >> 2"))
        self.assertRegex(self.shell(1, PYTEST.strip() + " -k host"), r"FAILED \S*/y\.\w+:\d+: tick \d+: y is")


unittest.main()
