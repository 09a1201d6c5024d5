"""models/ builds with every toolchain file, and the check on its symbols refuses what a firmware must not need."""
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The flags of a host build, such as a sanitizer's, are not for the cross compiler.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in ("CFLAGS", "LDFLAGS")}

# What the compiler predefines if the toolchain file selects the right processor, and the compiler's package.
TOOLCHAINS = {
    "cortex-m0": ("__ARM_ARCH_6M__", "gcc-arm-none-eabi"),
    "cortex-m3": ("__ARM_ARCH_7M__", "gcc-arm-none-eabi"),
    "cortex-m4": ("__ARM_ARCH_7EM__", "gcc-arm-none-eabi"),
    "cortex-m4f": ("__ARM_PCS_VFP", "gcc-arm-none-eabi"),
    "rv32": ("__riscv_xlen == 32", "gcc-riscv64-unknown-elf"),
    "avr": ("__AVR_ATmega1284P__", "gcc-avr"),
}
OFFENCES = """
void *malloc(size_t size);
int printf(const char *format, ...);
float scaled(float x, float y) { return x * y; }
int32_t truncated(double x) { return (int32_t)x; }
double widened(int32_t x) { return (double)x; }
void *allocated(void) { return malloc(2); }
int printed(int x) { return printf("%d", x); }
"""
# As the Arm run-time ABI and libgcc name those three operations. On the AVR a double is a float.
FLOATING_POINT = {
    "cortex-m4": {"__aeabi_fmul", "__aeabi_d2iz", "__aeabi_i2d"},
    "rv32": {"__mulsf3", "__fixdfsi", "__floatsidf"},
    "avr": {"__mulsf3", "__fixsfsi", "__floatsisf"},
}


def cmake(*words):
    return subprocess.run(["cmake", *words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          env=ENVIRONMENT, timeout=300)


class Copy:
    """models/ with nothing else of the project around it, built for one processor."""

    def __init__(self, parent, name):
        self.folder = Path(shutil.copytree(ROOT / "models", parent / name, ignore=shutil.ignore_patterns("build")))
        self.extra = self.folder / "blocks/extra.c"
        self.harmless = f"#include <sigchain/block.h>\n#if !({TOOLCHAINS[name][0]})\n#error wrong processor\n#endif\n"
        self.extra.write_text(self.harmless)
        toolchain = ROOT / f"cmake/toolchains/{name}.cmake"
        self.first = cmake("-S", self.folder, "-B", self.folder / "build", "-GNinja", "-DCMAKE_BUILD_TYPE=MinSizeRel",
                           "-DCMAKE_COMPILE_WARNING_AS_ERROR=ON", "--toolchain", toolchain)
        if self.first.returncode == 0:
            self.first = self.build()

    def build(self):
        return cmake("--build", self.folder / "build")

    def has_library(self):
        return (self.folder / "build/libsigchain_models.a").exists()


class Toolchains(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        parent = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        with ThreadPoolExecutor() as pool:
            cls.copies = dict(zip(TOOLCHAINS, pool.map(lambda name: Copy(parent, name), TOOLCHAINS)))

    def test_every_toolchain_file_is_tried(self):
        self.assertEqual({path.stem for path in ROOT.glob("cmake/toolchains/*.cmake")}, {*TOOLCHAINS, "bare_metal"})

    def test_the_models_build_for_each_processor_without_a_warning(self):
        for name, copy in self.copies.items():
            with self.subTest(name):
                self.assertEqual(copy.first.returncode, 0, f"needs {TOOLCHAINS[name][1]}\n{copy.first.stdout}")
                self.assertTrue(copy.has_library())

    def test_floating_point_the_heap_and_stdio_fail_the_build_until_they_are_removed(self):
        for name, helpers in FLOATING_POINT.items():
            with self.subTest(name):
                copy = self.copies[name]
                copy.extra.write_text(copy.harmless + OFFENCES)
                for _ in "first build", "unchanged build":
                    done = copy.build()
                    self.assertNotEqual(done.returncode, 0)
                    named = " ".join(done.stdout.split()).partition("but need: ")[2].partition(" ninja:")[0]
                    self.assertEqual(set(named.split(", ")), helpers | {"malloc", "printf"}, done.stdout)
                    self.assertFalse(copy.has_library())
                copy.extra.write_text(copy.harmless)
                self.assertEqual(copy.build().returncode, 0)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
