"""sigchain_add_tests, in a project that has sigchain as a folder and takes the program from PATH."""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]
# With n=2, y goes half of the way to x at each tick.
VECTOR = "sigchain-vector 1\nmodel moving_average\norigin oracle\nset n=2\ncolumns x,y\n100,50\n100,{}\nend\n"
SCENARIO = "[run]\nduration = 1s\n[model m]\ntype = moving_average\nn = 1\nx = 7\n[expect]\nm.y.final = {} +- 0\n"
FILES = {"my tests [1]/right one.vec": VECTOR.format(75), "my tests [1]/deeper/wrong one.VEC": VECTOR.format(76),
         "my tests [1]/right.ini": SCENARIO.format(7), "my tests [1]/wrong.ini": SCENARIO.format(8),
         "my tests [1]/cut.vec": "sigchain-vector 1\n", "my tests [1]/.hidden/old.vec": "",
         "my tests [1]/notes.txt": "", "one.vec": VECTOR.format(75), "empty/notes.txt": ""}


class AddTests(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())) / "my firmware"
        self.path = f"{os.path.dirname(PROGRAM)}:{os.environ['PATH']}"
        for name, text in FILES.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text)

    def run_in_folder(self, *words):
        return subprocess.run(words, cwd=self.folder, capture_output=True, text=True,
                              env=os.environ | {"PATH": self.path})

    def configure(self, calls, *options):
        (self.folder / "CMakeLists.txt").write_text(
            f'cmake_minimum_required(VERSION 3.21)\nproject(user NONE)\nadd_subdirectory("{ROOT}" sigchain)\n'
            f"enable_testing()\n{calls}\n")
        return self.run_in_folder("cmake", "-Bbuild", "-GNinja", "-DSIGCHAIN_HOST=OFF", *options)

    def verdicts(self, calls=None, *options):
        if calls:
            done = self.configure(calls, *options)
            self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.run_in_folder("ctest", "--test-dir", "build", "--output-junit", "junit.xml")
        cases = ElementTree.parse(self.folder / "build/junit.xml").iter("testcase")
        return {case.get("name"): case.get("status") for case in cases}

    def assert_refused(self, message, calls, *options):
        done = self.configure(calls, *options)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn(message, " ".join(done.stderr.split()))

    def test_each_file_is_a_test_with_its_own_verdict(self):
        self.assertEqual(self.verdicts('sigchain_add_tests("my tests [1]" one.vec ./one.vec)'), {
            "host:my tests [1]/right one.vec": "run", "host:my tests [1]/deeper/wrong one.VEC": "fail",
            "host:my tests [1]/right.ini": "run", "host:my tests [1]/wrong.ini": "fail",
            "host:my tests [1]/cut.vec": "fail", "host:one.vec": "run"})

    def test_a_target_runs_vectors_and_a_scenarios_firmware(self):
        calls = """set(files one.vec "my tests [1]/deeper" "my tests [1]/right.ini")
                   sigchain_add_tests("${files}" TARGET cortex-m0 OPTIONS --optimise 0)"""
        self.assertEqual(self.verdicts(calls), {
            "cortex-m0:one.vec": "run", "cortex-m0:my tests [1]/deeper/wrong one.VEC": "fail",
            "cortex-m0:my tests [1]/right.ini": "run"})

    def test_options_reach_verify_and_a_prefix_tells_the_tests_apart(self):
        calls = """sigchain_add_tests(one.vec)
                   sigchain_add_tests(one.vec OPTIONS --junit "own results.xml" PREFIX again.)"""
        self.assertEqual(self.verdicts(calls), {"host:one.vec": "run", "again.one.vec": "run"})
        self.assertTrue((self.folder / "build/own results.xml").exists())

    def test_golden_data_is_registered_with_its_model(self):
        files = {"right 1.csv": "x,y\n100,50\n100,75\n", "wrong.csv": "x,y\n100,50\n100,76\n", "x.txt": "100\n100\n"}
        for name, text in files.items():
            (self.folder / name).write_text(text)
        calls = """sigchain_add_tests("right 1.csv" wrong.csv ${CMAKE_BINARY_DIR}/no.csv MODEL moving_average SET n=2)
                   sigchain_add_tests(wrong.csv MODEL moving_average SET n=2 OPTIONS --tolerance 1 PREFIX near:)
                   sigchain_add_tests(MODEL moving_average SET n=2 IN x=@x.txt EXPECT "y=@right 1.csv#y")
                   sigchain_add_tests(MODEL moving_average SET n=2 IN x=100 EXPECT y=@x.txt)"""
        self.assertEqual(self.verdicts(calls), {
            "host:right 1.csv": "run", "host:wrong.csv": "fail", "host:build/no.csv": "fail", "near:wrong.csv": "run",
            "host:right 1.csv#y": "run", "host:x.txt": "fail"})

    def test_the_next_build_finds_a_new_file(self):
        (self.folder / "empty/a.vec").write_text(VECTOR.format(75))
        self.assertEqual(self.verdicts("sigchain_add_tests(empty)"), {"host:empty/a.vec": "run"})
        (self.folder / "empty/b.vec").write_text(VECTOR.format(76))
        self.run_in_folder("cmake", "--build", "build")
        self.assertEqual(self.verdicts(), {"host:empty/a.vec": "run", "host:empty/b.vec": "fail"})

    def test_mistakes_are_named(self):
        for arguments, message in {
                "": "name at least one", "OPTIONS --json one.vec": "name at least one",
                "one.vec TARGET": "TARGET needs a value", 'one.vec TARGET ""': "an argument is empty",
                "one.vec TARGET firmware": '"firmware" is none of avr, cortex-m0, cortex-m3, cortex-m4, '
                                           'cortex-m4f, host, rv32',
                "one.vec TARGETS avr": '"TARGETS" is no file or folder', "two.vec": '"two.vec" is no file or folder',
                "one.vec SET n=2": "needs MODEL", "MODEL fir IN x=@one.vec": "name at least one",
                "empty MODEL fir": '"empty" is no file', "MODEL fir SET shift=1 a.csv": "tables come first",
                "empty": '"empty" holds no vector', "empty/notes.txt": "holds no vector"}.items():
            with self.subTest(arguments):
                self.assert_refused(message, f"sigchain_add_tests({arguments})")

    def test_a_program_that_is_not_on_the_path_can_be_named(self):
        call = "set(CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH OFF)\nset(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)\n" \
               "sigchain_add_tests(one.vec)"
        self.assert_refused("none on PATH", call)
        self.assert_refused("not the full path of a file", call, f"-DSIGCHAIN_PROGRAM={self.folder}")
        self.assertEqual(self.verdicts(call, f"-DSIGCHAIN_PROGRAM={PROGRAM}"), {"host:one.vec": "run"})


unittest.main()
