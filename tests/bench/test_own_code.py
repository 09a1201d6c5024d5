"""A user's code on the targets: C++, the libraries, flags, all its RAM, and vectors longer than the flash."""
import json
import math
import os
import random
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]
HEAD = "#include <sigchain/dut.h>\n"
RESET = "void sgc_dut_reset(void) {}\n"


def step(body):
    return "void sgc_dut_step(const int32_t *in, int32_t *out) { " + body + " }\n"


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="odd, name "))
        self.addCleanup(shutil.rmtree, self.folder)
        self.environment = dict(os.environ)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def script(self, name, text):
        path = self.write(name, "#!/bin/sh\n" + text + "\n")
        path.chmod(0o755)
        return path

    def sigchain(self, *words):
        return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True, cwd=self.folder,
                              env=self.environment)

    def bench(self, *words):
        run = self.sigchain("bench", "--json", *words)
        self.assertEqual(run.returncode, 0, run.stderr)
        return json.loads(run.stdout)["results"][0]

    def verify(self, model, rows, target, *words):
        self.write("a.vec", f"sigchain-vector 1\nmodel {model}\norigin manual A closed form\ncolumns x,y\n"
                   + "".join(f"{x},{y}\n" for x, y in rows) + "end\n")
        return self.sigchain("verify", "a.vec", "--target", target, *words)

    def assert_passes(self, *arguments):
        run = self.verify(*arguments)
        self.assertEqual(run.stdout, "1 passed, 0 failed, 0 skipped\n", f"{arguments[2]}: {run.stderr}")


class Libraries(InFolder):
    def test_cpp_has_constructors_virtual_functions_a_heap_libm_and_c_beside_it(self):
        self.write("root.c", "#include <math.h>\nlong root(long new) { return lroundf(sqrtf((float)new)); }\n")
        self.write("mine.cpp", "// sigchain: source root.c\n#include <cstdint>\n" + HEAD + RESET + """
extern "C" long root(long);
struct Stage { virtual ~Stage() {} virtual std::int32_t run(std::int32_t) = 0; };
struct Gain : Stage {
    explicit Gain(long square) : gain(root(square)) {}
    std::int32_t run(std::int32_t x) override { return gain * root(x); }
    long gain;
};
static Gain first(49);
static Stage *second = new Gain(first.gain + 2);
""" + step("out[0] = first.run(in[0]) + second->run(in[0]);"))
        rows = [(x, 10 * round(math.sqrt(x))) for x in (0, 2, 99, 30000)]
        for target in "cortex-m0", "cortex-m4f", "rv32", "avr":
            self.assert_passes("mine.cpp", rows, target)

    def test_the_arm_has_the_headers_of_the_cpp_library(self):
        self.write("mine.cc", "#include <algorithm>\n#include <cmath>\n" + HEAD + RESET
                   + step("out[0] = std::clamp<int32_t>(std::lround(std::exp2(float(in[0]))), 2, 100);"))
        self.assert_passes("mine.cc", [(0, 2), (5, 32), (9, 100)], "cortex-m3")

    def test_errno_has_its_own_place(self):
        self.write("mine.c", "#include <errno.h>\n#include <stdlib.h>\n" + HEAD + RESET + "static int32_t sum;\n"
                   + step('errno = 0; strtol(in[0] ? "99999999999999999999" : "1", NULL, 10); '
                          "sum += errno == ERANGE; out[0] = sum;"))
        self.assert_passes("mine.c", [(0, 0), (1, 1), (0, 1), (2, 2)], "rv32")

    def test_without_a_c_library_its_common_parts_remain_and_the_package_is_named(self):
        compiler = shlex.quote(shutil.which("riscv64-unknown-elf-gcc"))
        self.script("riscv64-unknown-elf-gcc",
                    f'case "$*" in *-print-file-name=*) echo picolibc.specs;; *) exec {compiler} "$@";; esac')
        self.environment["PATH"] = f"{self.folder}:{os.environ['PATH']}"
        self.write("mine.cpp", "#include <assert.h>\n#include <string.h>\n" + HEAD + RESET + "int32_t past[9];\n"
                   + step("assert(in[0] != 99); memmove(past + 1, past, 32); past[0] = in[0]; out[0] = past[1];"))
        self.assert_passes("mine.cpp", [(4, 0), (5, 4), (6, 5)], "rv32")
        self.write("mine.c", "#include <math.h>\n" + HEAD + RESET + step("out[0] = sqrt(in[0]);"))
        run = self.verify("mine.c", [(4, 2)], "rv32")
        self.assertEqual(run.returncode, 2)
        self.assertIn("install picolibc-riscv64-unknown-elf", run.stderr)

    def test_a_failed_assertion_is_a_fault(self):
        self.write("mine.c", "// sigchain: host: define NDEBUG\n#include <assert.h>\n" + HEAD + RESET
                   + step("assert(in[0] != 99); out[0] = 1;"))
        run = self.verify("mine.c", [(99, 1)], "cortex-m3")
        self.assertEqual(run.returncode, 2)
        self.assertIn("the processor faulted", run.stderr)


class Cost(InFolder):
    def test_the_fpu_needs_no_routines_and_a_constructor_is_no_part_of_the_step(self):
        self.write("mine.cpp", "#include <math.h>\n" + HEAD + RESET + "float hz = 2;\nstatic float gain = expf(hz);\n"
                   + step("out[0] = gain * in[0];"))
        hard, soft = (self.bench("mine.cpp", "--target", target) for target in ("cortex-m4f", "cortex-m4"))
        self.assertEqual(hard["routines"], [])
        self.assertIn("__aeabi_fmul", soft["routines"])
        # An address, two loads, two conversions, a product and a store.
        self.assertLessEqual(hard["worst_instructions"], 8)
        self.assertLessEqual(hard["step_code_bytes"], 40)
        self.assertGreater(hard["code_bytes"], 200)

    def test_a_memcpy_of_one_word_is_a_load(self):
        self.write("mine.c", "#include <string.h>\n" + HEAD + RESET + step("memcpy(out, in, 4);"))
        cost = self.bench("mine.c", "--target", "cortex-m3")
        self.assertEqual(cost["worst_instructions"], 2)
        self.assertNotIn("-ffreestanding", cost["flags"])

    def test_the_flags_are_those_of_the_target_and_are_named(self):
        self.write("mine.c", "// sigchain: flags -O3\n// sigchain: cortex-m3: define NOPS=\"7\"\n"
                   "// sigchain: host: define NOPS=\"0\"\n" + HEAD + RESET
                   + step('__asm__ volatile(".rept " NOPS "\\nnop\\n.endr");'))
        cost = self.bench("mine.c", "--target", "cortex-m3")
        self.assertEqual((cost["instructions"], cost["compiler"][-3:], cost["flags"][-2:]),
                         (7, "-O3", ["-O3", '-DNOPS="7"']))
        text = self.sigchain("bench", "mine.c", "--target", "cortex-m3", "--optimise", "s").stdout
        self.assertIn(" -Os, net of", text)
        self.assertRegex(text, r'Flags of mine.c: -mcpu=cortex-m3 .* -O3 -DNOPS="7" -Os\n')
        self.assertIn('-DNOPS="0"', self.bench("mine.c")["flags"])

    def test_state_counts_what_the_step_reaches_through_a_pointer(self):
        ring = "int16_t *ring;\n" + step("out[0] = ring[in[0] & 255]++;")
        self.write("static.c", HEAD + ring + "int16_t room[256];\nvoid sgc_dut_reset(void) { ring = room; }\n")
        self.write("heap.c", "#include <stdlib.h>\n" + HEAD + ring
                   + "void sgc_dut_reset(void) { ring = calloc(256, 2); }\n")
        for target, pointer in ("cortex-m3", 4), ("avr", 2):
            self.assertEqual(self.bench("static.c", "--target", target)["state_bytes"], 512 + pointer)
            # The allocator has variables of its own.
            self.assertIn(self.bench("heap.c", "--target", target)["state_bytes"], range(512 + pointer, 700))


class Length(InFolder):
    def keep_flash_sizes(self):
        """A runner for the Cortex-M3, which also notes the bytes that each image would flash."""
        return self.script("runner", 'arm-none-eabi-objcopy -O binary "$1" flash && wc -c <flash >>sizes\n'
                           "exec qemu-system-arm -M netduino2 -icount shift=6,sleep=off -semihosting -display none "
                           '-nodefaults -kernel "$1"')

    def assert_images_fit(self, at_least):
        sizes = [int(size) for size in (self.folder / "sizes").read_text().split()]
        self.assertGreaterEqual(len(sizes), at_least)
        self.assertLessEqual(max(sizes), 65536)

    def test_variables_heap_and_outputs_last_from_image_to_image(self):
        self.write("mine.cpp", HEAD + "static int16_t *ring = new int16_t[300](), at = 5;\n" + RESET
                   + step("out[0] += in[0] - ring[at]; ring[at] = in[0]; at = (at + 1) % 300;"))
        numbers = random.Random(1)
        x = [numbers.randint(-32768, 32767) for _ in range(15000)]
        rows = [(x[i], sum(x[max(0, i - 299):i + 1])) for i in range(len(x))]
        for target in "rv32", "avr":
            self.assert_passes("mine.cpp", rows, target)
        self.assert_passes("mine.cpp", rows, "cortex-m3", "--runner", self.keep_flash_sizes())
        self.assert_images_fit(at_least=3)
        rows[-1] = (x[-1], rows[-1][1] + 1)
        self.assertEqual(self.verify("mine.cpp", rows, "cortex-m3").returncode, 1)

    def test_the_largest_model_fits_64_kib(self):
        run = self.sigchain("verify", ROOT / "golden/vectors/ax022401_core/worst_cycle.vec", "--target", "cortex-m3",
                            "--runner", self.keep_flash_sizes())
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assert_images_fit(at_least=1)

    def test_code_beyond_64_kib_takes_the_larger_part(self):
        self.write("mine.c", HEAD + RESET + "const uint8_t table[70000] = {[60000] = 7};\n"
                   + step("out[0] = table[2 * in[0]];"))
        self.assert_passes("mine.c", [(1, 0), (30000, 7)], "cortex-m3")


unittest.main()
