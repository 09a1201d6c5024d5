"""What a user does with the package, once its sources and its build folder are gone. scripts/test-package runs this."""
import gzip
import json
import os
import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import pages
import staging
from staging import DEB, LEANING, MOVED, READER_DEB, REPOSITORY, SCRATCH, UNPACKED, WITH_READER

PROGRAM = UNPACKED / "bin/sigchain"
DATA = UNPACKED / "share/sigchain"
ON_PATH = f"{PROGRAM.parent}:{staging.ENVIRONMENT['PATH']}"
NO_LIBRARIES = {"PKG_CONFIG_LIBDIR": "/nonexistent"}
CONFIGURE = ["cmake", "-Bbuild", "-GNinja"]
PROJECT = "cmake_minimum_required(VERSION 3.21)\nproject(user LANGUAGES {})\n"
# 1 - 0.9^n passes 0.9 at n = 22, and the first tick is at 0 ms.
RISE = "90 % after 21 ms\n"
MODELS_ONLY = """#include <sigchain/moving_average.h>
int main(void)
{
    sgc_moving_average_settings settings = {4, SGC_ROUND_FLOOR};
    sgc_moving_average_config config;
    sgc_moving_average_state state = {0, 0};
    return sgc_moving_average_configure(&config, &settings) || sgc_moving_average_step(&config, &state, 100) != 25;
}
"""
# To take a C file as a model, the library needs its data.
USES_DATA = """#include <sigchain/model.h>
#include <stdio.h>
int main(int argc, char **argv)
{
    sgc_error error;
    sgc_model *model = sgc_model_new(argv[argc - 1], SGC_FIXED, &error);
    puts(model ? "loaded" : error.message);
    sgc_model_free(model);
    return !model;
}
"""
OWN_FILTER = DATA / "examples/own_filter/fixed.c"


def setUpModule():
    staging.prepare()


def named(field, deb=DEB):
    return set(re.findall(r"(?:^|, )([^ ,\n]+)", staging.run(["dpkg-deb", "--field", deb, field], SCRATCH)))


def listed(array):
    script = f'source "{pages.ROOT}/scripts/lib/packages.sh"; echo "${{{array}[@]}}"'
    return set(staging.run(["bash", "-c", script], SCRATCH).split())


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="my work ", dir=SCRATCH))

    def run_here(self, command, **options):
        return staging.run(command, self.folder, **options)

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def links_shared(self, program):
        return "[libsigchain.so.1]" in self.run_here(["readelf", "--dynamic", program])

    def assert_said(self, message, output):
        self.assertIn(message, " ".join(output.split()))

    def verdicts(self):
        cases = ElementTree.parse(self.folder / "build/junit.xml").iter("testcase")
        return {case.get("name"): case.get("status") for case in cases}


class Files(InFolder):
    def test_a_tree_that_leans_on_the_sources_no_longer_works(self):
        self.assertIn("is missing", self.run_here([LEANING / "sigchain", "verify", "--no-reference"], fails=True))

    def test_no_file_names_a_folder_of_the_build_and_no_link_leaves_the_tree(self):
        for tree in WITH_READER, MOVED:
            for path in tree.rglob("*"):
                self.assertTrue(path.resolve(strict=True).is_relative_to(tree), path)
                self.assertFalse(path.is_file() and bytes(SCRATCH) in path.read_bytes(), path)

    def test_every_example_and_vector_is_there(self):
        for part in "examples", "golden/vectors":
            self.run_here(["diff", "-r", "-xbuild", "-x__pycache__", pages.ROOT / part, DATA / part])

    def test_the_headers_need_no_other(self):
        self.write("all.c", "".join(f"#include <sigchain/{path.name}>\n" for path in UNPACKED.glob("include/*/*.h")))
        self.run_here(["cc", "-fsyntax-only", f"-I{UNPACKED}/include", "all.c"])

    def test_the_manual_and_the_completion_are_where_they_are_looked_for(self):
        self.assertIn(b"sigchain verify", gzip.decompress((UNPACKED / "share/man/man1/sigchain.1.gz").read_bytes()))
        script = "source /usr/share/bash-completion/bash_completion; __load_completion sigchain; complete -p sigchain"
        self.assertIn("-F _sigchain", self.run_here(["bash", "-c", script], XDG_DATA_DIRS=UNPACKED / "share"))

    def test_the_package_declares_what_it_needs(self):
        # Only the program links jansson, and a user chooses the build tools.
        needed = listed("build_packages") - {"cmake", "ninja-build", "libjansson-dev"} | listed("plot_packages")
        self.assertLessEqual(needed | {"libc6", "libjansson4", "libgomp1"}, named("Depends"))
        self.assertLessEqual(listed("target_packages"), named("Suggests"))
        self.assertIn("ldconfig", self.run_here(["dpkg-deb", "--info", DEB, "triggers"]))
        self.assertIn("GPL-3", (UNPACKED / "share/doc/sigchain/copyright").read_text())


class Program(InFolder):
    def test_verify(self):
        checks = json.loads(self.run_here(f"'{PROGRAM}' verify --json 2>notes"))["checks"]
        passed = [check["kind"] for check in checks if check["verdict"] == "passed"]
        self.assertEqual(passed.count("vector"), len(list(pages.ROOT.glob("golden/vectors/**/*.vec"))))
        self.assertEqual(set(passed), {"vector", "reference", "scenario"})

    def test_verify_a_block_and_a_device_on_a_target(self):
        vectors = [min((MOVED / "share/sigchain/golden/vectors" / name).glob("*.vec"))
                   for name in ("lowpass2", "ax022401_core")]
        self.assertIn("2 passed, 0 failed, 0 skipped",
                      self.run_here([MOVED / "bin/sigchain", "verify", "--target", "rv32", *vectors]))

    def test_report(self):
        self.assertIn(" 0 failed", self.run_here([PROGRAM, "report"]))
        page = (self.folder / "report.html").read_text()
        for part in "<svg", "50 Hz hum through each filter setting", "cortex-m3":
            self.assertTrue(part in page, part)


class Reader(InFolder):
    REFERENCE = ["run", OWN_FILTER, "--in", "x=1280", "--duration", "10ms", "--reference", "-o", "out.csv"]

    def assert_reads(self, prefix, **variables):
        """y += (x - y)/128 starts with 10 and 19.921875."""
        self.run_here([prefix / "bin/sigchain", *self.REFERENCE], **variables)
        self.assertIn("19.92", (self.folder / "out.csv").read_text())

    def test_sigchain_recommends_it_and_needs_none_of_its_libraries(self):
        self.assertEqual((named("Package"), named("Recommends")), ({"sigchain"}, {"sigchain-reader"}))
        self.assertNotRegex(" ".join(named("Depends")), "llvm|clang|gmp|reader")
        self.assertEqual(list(UNPACKED.glob("bin/*")), [PROGRAM])

    def test_its_package_declares_its_clang_and_libraries(self):
        clang = self.run_here([WITH_READER / "bin/sigchain-reader", "--compiler"]).strip()
        version = self.run_here([clang, "-dumpversion"]).partition(".")[0]
        self.assertEqual(named("Package", READER_DEB), {"sigchain-reader"})
        self.assertLessEqual({"sigchain", f"clang-{version}", f"libllvm{version}", "libgmp10"},
                             named("Depends", READER_DEB))
        self.assertEqual(named("Recommends", READER_DEB) | named("Suggests", READER_DEB), set())
        self.assertIn("LLVM", (WITH_READER / "share/doc/sigchain-reader/copyright").read_text())

    def test_it_is_found_in_the_installation(self):
        for prefix in WITH_READER, MOVED:
            self.assert_reads(prefix)

    def test_it_is_found_on_the_path(self):
        self.assert_reads(UNPACKED, PATH=f"{MOVED}/bin:{staging.ENVIRONMENT['PATH']}")

    @unittest.skipIf(shutil.which("sigchain-reader"), "this machine has a reader on PATH")
    def test_without_it_the_code_runs_and_a_note_names_it(self):
        self.assert_said("needs sigchain-reader", self.run_here([PROGRAM, *self.REFERENCE]))
        self.assertNotIn("19.92", (self.folder / "out.csv").read_text())

    def test_the_report_script_neither_installs_nor_builds_it(self):
        """Stand-ins tell what they are asked, and the build ends the script."""
        for name, text in {"dpkg-query": 'echo "$3" >>"$ASKED"; echo installed',
                           "cmake": 'echo "$@"; [ "$1" != --build ]'}.items():
            self.write(name, f"#!/bin/sh\n{text}\n")
            (self.folder / name).chmod(0o755)
        printed = self.run_here([pages.ROOT / "scripts/report"], fails=True, ASKED=self.folder / "asked",
                                PATH=f"{self.folder}:{ON_PATH}")
        asked = set((self.folder / "asked").read_text().split())
        self.assertLessEqual(listed("build_packages"), asked)
        self.assertEqual(asked & listed("reader_packages"), set())
        self.assertTrue(printed.endswith("--target sigchain\n"), printed)

    def test_the_program_is_built_without_it(self):
        def links_its_libraries(target):
            return re.search("libLLVM|libgmp", self.run_here(["ninja", "-Cbuild", "-t", "commands", target]))

        configure = CONFIGURE + ["-S", pages.ROOT, "-DSIGCHAIN_TESTS=OFF"]
        self.run_here(configure)
        self.assertTrue(links_its_libraries("all"))
        self.assertFalse(links_its_libraries("sigchain"))
        self.assertIn("left out", self.run_here(configure + ["-DSIGCHAIN_LLVM_CONFIG=/nonexistent"]))
        self.assertFalse(links_its_libraries("all"))


class PkgConfig(InFolder):
    FOUND = {"PKG_CONFIG_PATH": UNPACKED / "lib/pkgconfig"}

    def test_shared_and_static(self):
        shutil.copy(DATA / "examples/library/rise_time.c", self.folder)
        self.run_here(pages.block("pkg-config", "sh"), **self.FOUND)
        self.assertEqual(self.run_here("./shared", LD_LIBRARY_PATH=UNPACKED / "lib"), RISE)
        self.assertEqual(self.run_here("./static"), RISE)
        self.assertEqual((self.links_shared("shared"), self.links_shared("static")), (True, False))

    def test_a_test_bench_of_ones_own(self):
        """At rest the valve lets in what drains: 100 sqrt(10000)."""
        shutil.copy(DATA / "examples/library/test_bench.c", self.folder)
        self.run_here("cc test_bench.c $(pkg-config --cflags --libs sigchain) -lm", **self.FOUND)
        self.assertEqual(self.run_here("./a.out", LD_LIBRARY_PATH=UNPACKED / "lib"), "level 10000, valve 10000\n")

    def test_a_static_program_finds_the_data_by_the_path_or_the_variable(self):
        self.write("rise_time.c", USES_DATA)
        self.run_here(pages.block("pkg-config", "sh"), **self.FOUND)
        load = ["./static", OWN_FILTER]
        self.assertIn("data is missing", self.run_here(load, fails=True, PATH=self.folder))
        self.assertEqual(self.run_here(load, PATH=ON_PATH), "loaded\n")
        self.assertEqual(self.run_here(load, SIGCHAIN_DATA=DATA), "loaded\n")

    def test_models_alone(self):
        self.write("main.c", MODELS_ONLY)
        self.run_here("cc main.c $(pkg-config --cflags --libs sigchain-models)\n./a.out", **self.FOUND, **NO_LIBRARIES)


class FindPackage(InFolder):
    def configure(self, text, **options):
        self.write("CMakeLists.txt", text)
        return self.run_here(CONFIGURE + [f"-DCMAKE_PREFIX_PATH={MOVED}"], **options)

    def build(self, text, **options):
        self.configure(text, **options)
        self.assertIn(f"sigchain_DIR:PATH={MOVED}/", (self.folder / "build/CMakeCache.txt").read_text())
        self.run_here("cmake --build build", **options)

    def test_the_printed_project(self):
        shutil.copy(DATA / "examples/library/rise_time.c", self.folder)
        self.build(pages.block("CMake", "cmake"))
        self.assertEqual(self.run_here("build/rise_time"), RISE)

    def test_static_and_shared_find_the_data_from_cxx(self):
        self.write("main.cpp", USES_DATA)
        self.build(PROJECT.format("CXX") + 2 * "find_package(sigchain REQUIRED)\n" + "".join(
            f"add_executable({name} main.cpp)\ntarget_link_libraries({name} sigchain::{name})\n"
            for name in ("plots", "shared")))
        for name in "plots", "shared":
            self.assertEqual(self.run_here([f"build/{name}", OWN_FILTER]), "loaded\n")
            self.assertEqual(self.links_shared(f"build/{name}"), name == "shared")

    def test_models_and_shared_need_no_other_library(self):
        self.write("main.c", MODELS_ONLY)
        self.build(PROJECT.format("C") + "find_package(sigchain REQUIRED)\n" + "".join(
            f"add_executable({name} main.c)\ntarget_link_libraries({name} sigchain::{name})\n"
            for name in ("models", "shared")), **NO_LIBRARIES)
        self.run_here("build/models\nbuild/shared")

    def test_what_cannot_be_had_is_named(self):
        for wanted, message in {"REQUIRED sim": "libgsl-dev", "REQUIRED simulator": 'no component "simulator"',
                                "2 REQUIRED": 'compatible with requested version "2"'}.items():
            text = PROJECT.format("C") + f"find_package(sigchain {wanted})"
            self.assert_said(message, self.configure(text, fails=True, **NO_LIBRARIES))

    def test_a_project_without_a_compiler_can_add_tests(self):
        self.build(PROJECT.format("NONE") + "find_package(sigchain REQUIRED)\nenable_testing()\n"
                   f'sigchain_add_tests("{DATA}/examples/scenarios/hum.ini")')
        self.run_here("ctest --test-dir build --no-tests=error")


class FetchContent(InFolder):
    SOURCE = [f"-DSIGCHAIN_URL=file://{REPOSITORY}", "-DSIGCHAIN_COMMIT=main"]
    TESTS = "enable_testing()\nsigchain_add_tests(${sigchain_SOURCE_DIR}/examples/scenarios/hum.ini)\n"

    def setUp(self):
        super().setUp()
        self.write("main.c", MODELS_ONLY)
        self.write("CMakeLists.txt", PROJECT.format("C") + pages.block("FetchContent", "cmake") + self.TESTS +
                   "add_executable(user main.c)\ntarget_link_libraries(user sigchain::models)\n")

    def test_a_cross_build_makes_the_models_alone(self):
        cross = CONFIGURE + self.SOURCE + ["--toolchain", DATA / "cmake/toolchains/avr.cmake",
                                           "-DCMAKE_BUILD_TYPE=MinSizeRel"]
        self.run_here(cross, PATH=ON_PATH, **NO_LIBRARIES)
        self.run_here("cmake --build build\nctest --test-dir build --no-tests=error", **NO_LIBRARIES)
        self.assertIn("AVR", self.run_here("readelf --file-header build/user"))
        self.assertEqual([path.name for path in self.folder.rglob("lib*.a")], ["libsigchain_models.a"])
        self.assertNotRegex((self.folder / "build/CMakeCache.txt").read_text(), "PKG_CONFIG|OpenMP|CXSPARSE")

    def test_a_host_build_needs_the_libraries_and_tests_with_its_own_program(self):
        self.assert_said("libgsl-dev", self.run_here(CONFIGURE + self.SOURCE, fails=True, **NO_LIBRARIES))
        self.run_here(CONFIGURE, PATH=ON_PATH)
        self.assertIn(f"{self.folder}/build/_deps/sigchain-build/sigchain",
                      (self.folder / "build/CTestTestfile.cmake").read_text())
        self.assertIn("Total Tests: 1", self.run_here("ctest --test-dir build --show-only"))

    def test_the_reader_is_built_only_when_asked_for(self):
        self.run_here(CONFIGURE + self.SOURCE)
        self.assertIn("unknown target", self.run_here("ninja -Cbuild -t query sigchain-reader", fails=True))
        self.run_here(CONFIGURE + ["-DSIGCHAIN_READER=ON"])
        self.run_here("ninja -Cbuild -t query sigchain-reader")


class Recipe(InFolder):
    TESTS = "host:tests/hum.ini", "host:tests/step.vec", "cortex-m3:tests/step.vec"

    def setUp(self):
        super().setUp()
        shutil.copytree(DATA / "examples/firmware_repository", self.folder, dirs_exist_ok=True)

    def run_job(self, fails):
        for name in "Build and test", "Report":
            self.run_here(pages.step(name)["run"], fails=fails, PATH=ON_PATH)
        for name in pages.STEPS[-1]["with"]["path"].split():
            self.assertGreater(os.path.getsize(self.folder / name), 0)
        for subject in "The level under 50 Hz hum", "tests/step.vec":
            self.assertIn(subject, (self.folder / "report.html").read_text())

    def test_a_right_firmware_passes(self):
        self.run_job(fails=False)
        self.assertEqual(self.verdicts(), dict.fromkeys(self.TESTS, "run"))
        self.assertIn("ARM", self.run_here("readelf --file-header build/sigchain_models/libsigchain_models.a"))

    def test_a_faulty_firmware_fails_and_still_publishes(self):
        self.write("src/level.c", (self.folder / "src/level.c").read_text().replace(".setting = 6", ".setting = 5"))
        self.run_job(fails=True)
        self.assertEqual(self.verdicts(), dict.fromkeys(self.TESTS, "fail"))
        for output in ElementTree.parse(self.folder / "build/junit.xml").iter("system-out"):
            self.assertRegex(output.text, "FAILED .*expected")
        self.assertEqual({pages.step("Report")["if"], pages.STEPS[-1]["if"]}, {"${{ !cancelled() }}"})

    def test_the_printed_command_records_the_examples_vector(self):
        def rows():
            return (self.folder / "tests/step.vec").read_text().partition("columns")[2]

        before = rows()
        self.write("tests/step.vec", "")
        self.run_here(pages.block("Tests for ctest", "sh"), PATH=ON_PATH)
        self.assertEqual(rows(), before)

    def test_the_page_and_gitlab_say_what_was_run(self):
        self.assertEqual(pages.block("The recipe", "yaml"), pages.WORKFLOW)
        self.assertIn(pages.block("Tests for ctest", "cmake"), (self.folder / "CMakeLists.txt").read_text())
        parts = {"before_script": "Install sigchain", "script": "Build and test", "after_script": "Report"}
        for part, name in parts.items():
            self.assertEqual(pages.GITLAB[part], pages.step(name)["run"].splitlines())
        artifacts = pages.GITLAB["artifacts"]
        self.assertEqual((artifacts["when"], artifacts["paths"]), ("always", pages.STEPS[-1]["with"]["path"].split()))


if not unittest.main(exit=False).result.wasSuccessful():
    sys.exit(1)
if pages.UNUSED and "-k" not in sys.argv:
    sys.exit(f"No test uses these blocks of the docs: {[name for name, _ in pages.UNUSED]}")
