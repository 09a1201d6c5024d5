"""Replay and timing on a target, as the command offers them. ctest's target.* tests run every vector on all six."""
import importlib.util
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parents[2]
BLOCKS = "lowpass2 biquad iir3 moving_average block_average balance pid_standard pid_percent".split()
TWO_SECTIONS = ("coefficients=20440642 40881285 20440642 1588788093 -596808838 "
                "23497607 46995214 23497607 1826396544 -846645149")
HALF_OF_THE_TAPS = "-21 -60 -84 -52 78 273 387 221 -301 -974 -1305 -731 1017 3642 6306 7987".split()
TAPS_32 = "taps=" + " ".join(HALF_OF_THE_TAPS + HALF_OF_THE_TAPS[::-1])


def sigchain(*words, **environment):
    return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True,
                          env={**os.environ, **environment})


def bench(*words, **environment):
    run = sigchain("bench", "--json", *words, **environment)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)["results"]


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="odd, name "))
        self.addCleanup(shutil.rmtree, self.folder)

    def script(self, text):
        path = self.folder / "runner"
        path.write_text("#!/bin/sh\n" + text + "\n")
        path.chmod(0o755)
        return path

    def with_balance_step(self, body):
        """A copy of the sources in which balance's step is another, for the target alone."""
        for part in "models", "sim/4_models/bindings", "bench/target", "cmake":
            shutil.copytree(ROOT / part, self.folder / part, dirs_exist_ok=True)
        for other in (self.folder / "models").rglob("*.c"):
            if other.name not in ("balance.c", "arithmetic.c"):
                other.unlink()
        source = self.folder / "models/blocks/balance.c"
        source.write_text(source.read_text().replace("sgc_balance_step(", "original(")
                          + "int16_t sgc_balance_step(const sgc_balance_config *c, int16_t x) {" + body + "}\n")
        return {"SIGCHAIN_DATA": str(self.folder)}


class Replay(InFolder):
    VECTOR = ROOT / "golden/vectors/balance/defaults.vec"

    def test_a_fault_that_needs_a_16_bit_int_shows_on_avr_alone(self):
        data = self.with_balance_step("return original(c, (int16_t)((unsigned)(uint16_t)x * 2U / 2U));")
        self.assertEqual(sigchain("verify", self.VECTOR, "--target", "rv32", **data).returncode, 0)
        run = sigchain("verify", self.VECTOR, "--target", "avr", **data)
        self.assertEqual(run.returncode, 1)
        self.assertRegex(run.stdout, r"defaults.vec:\d+: tick \d+: y is")

    def test_a_processor_fault_is_named(self):
        run = sigchain("verify", self.VECTOR, "--target", "cortex-m0", **self.with_balance_step("__builtin_trap();"))
        self.assertEqual(run.returncode, 2)
        self.assertIn("defaults.vec: on cortex-m0, from tick 0 on: the processor faulted", run.stderr)

    def test_a_hung_emulator_is_stopped(self):
        run = sigchain("verify", self.VECTOR, "--target", "rv32", "--time-limit", "0.5s",
                       **self.with_balance_step("for (;;) {}"))
        self.assertEqual(run.returncode, 2)
        self.assertIn("qemu-system-riscv32", run.stderr)

    def test_a_runner_that_prints_nothing_useful_is_no_pass(self):
        run = sigchain("verify", self.VECTOR, "--target", "cortex-m3", "--runner", self.script("echo no probe"))
        self.assertEqual(run.returncode, 2)
        self.assertIn("no probe", run.stderr)

    def test_a_missing_tool_is_named_with_its_package(self):
        run = sigchain("verify", "--target", "cortex-m3", PATH=str(self.folder))
        self.assertEqual((run.returncode, run.stdout), (2, ""))
        self.assertIn("install gcc-arm-none-eabi", run.stderr)
        (self.folder / "avr-gcc").symlink_to(shutil.which("avr-gcc"))
        run = sigchain("verify", self.VECTOR, "--target", "avr", PATH=str(self.folder))
        self.assertEqual(run.returncode, 2)
        self.assertIn("install simavr", run.stderr)

    def test_a_vector_longer_than_the_flash_keeps_its_state_and_leaves_no_files(self):
        numbers = random.Random(1)
        rows, y = [], 0
        for _ in range(20000):
            x = numbers.randint(-32768, 32767)
            y += (x - y) // 1000
            rows.append(f"{x},{y}\n")
        vector = self.folder / "long.vec"
        vector.write_text("sigchain-vector 1\nmodel moving_average\norigin oracle\nset n=1000 rounding=floor\n"
                          "columns x,y\n" + "".join(rows) + "end\n")
        for target in "avr", "cortex-m0":
            run = sigchain("verify", vector, "--target", target, TMPDIR=str(self.folder))
            self.assertEqual(run.stdout, "1 passed, 0 failed, 0 skipped\n", run.stderr)
        self.assertEqual(list(self.folder.iterdir()), [vector])

    def test_bad_options_are_refused(self):
        for words, cause in ((["verify", "--target", "cortex-m5"], "unknown target"),
                             (["bench", "--clock", "8MHz"], "add --target"),
                             (["bench", "--target", "avr", "--clock", "0"], "above 0"),
                             (["bench", "--target", "avr", "--optimise", "2 -w"], "optimisation level")):
            run = sigchain(*words)
            self.assertEqual(run.returncode, 2)
            self.assertIn(cause, run.stderr)


class Cost(InFolder):
    def test_known_code_costs_what_it_must(self):
        """Net of a bare return, a hundred nops are a hundred instructions, and on the AVR as many cycles."""
        data = self.with_balance_step('__asm__ volatile(".rept 100\\nnop\\n.endr"); return (int16_t)(uintptr_t)c;')
        # Returning the pointer takes a sign extension on the 32-bit targets: two shifts on RV32.
        for target, extra in (("cortex-m0", 1), ("cortex-m3", 1), ("cortex-m4", 1), ("cortex-m4f", 1),
                              ("rv32", 2), ("avr", 0)):
            unit = "cycles" if target == "avr" else "instructions"
            cost, = bench("balance", "--target", target, "--set", "ref_min=0", **data)
            self.assertEqual((cost[unit], cost["worst_" + unit], cost["stack_bytes"]),
                             (100 + extra, 100 + extra, 0), target)
            self.assertAlmostEqual(cost["period_pct"], 100 * (100 + extra) * 205 / 72e6)

    def test_a_known_frame_is_found_on_the_stack(self):
        data = self.with_balance_step("volatile uint8_t frame[64]; frame[0] = 1; return frame[0];")
        self.assertEqual(bench("balance", "--target", "cortex-m3", "--set", "ref_min=0", **data)[0]["stack_bytes"], 64)

    def test_steps_with_default_options_meet_their_budgets(self):
        for model, target, setting, budget in (("lowpass2", "cortex-m3", "setting=6", 24),
                                               ("lowpass2", "cortex-m0", "setting=6", 70),
                                               ("biquad", "cortex-m3", "a1=16000", 41),
                                               ("pid_standard", "cortex-m3", "tv=20", 60)):
            cost, = bench(model, "--target", target, "--set", setting)
            self.assertLessEqual(cost["worst_instructions"], budget, model)

    def test_the_wide_filters_meet_their_budgets(self):
        for model, setting, m3, m0 in (("sos", TWO_SECTIONS, 96, 600), ("fir", TAPS_32, 180, 300)):
            for target, budget in ("cortex-m3", m3), ("cortex-m0", m0):
                cost, = bench(model, "--target", target, "--set", setting)
                self.assertLessEqual(cost["worst_instructions"], budget, (model, target))

    def test_exported_wide_filters_meet_theirs(self):
        with tempfile.TemporaryDirectory() as folder:
            files = Path(folder, "sos.ini"), Path(folder, "fir.ini")
            for file, setting in zip(files, (TWO_SECTIONS, TAPS_32)):
                file.write_text(f"[model f]\ntype = {file.stem}\n{setting}\nx = 0\n")
            for target, budgets in ("cortex-m3", (60, 120)), ("cortex-m0", (550, 220)):
                for cost, budget in zip(bench(*files, "--target", target, CFLAGS="-O0"), budgets, strict=True):
                    self.assertLessEqual(cost["worst_instructions"], budget, (cost["model"], target))

    def test_the_valve_controllers_dearest_cycle_takes_a_tenth_of_a_millisecond_at_72_mhz(self):
        cost, = bench("ax022401_core", "--target", "cortex-m3",
                      "--vectors", ROOT / "golden/vectors/ax022401_core/worst_cycle.vec")
        self.assertLessEqual(cost["worst_instructions"], 7200)

    def test_the_eight_blocks_fit_4_kib(self):
        sources = [ROOT / f"models/blocks/{name}.c" for name in [*BLOCKS, "pid_core", "arithmetic"]]
        subprocess.run(["arm-none-eabi-gcc", "-mcpu=cortex-m3", "-mthumb", "-Os", "-ffreestanding", "-nostdlib",
                        "-Wl,-e0", f"-I{ROOT}/models/include", *sources, ROOT / "bench/target/memory.c", "-lgcc",
                        "-o", self.folder / "all"], check=True)
        sizes = subprocess.check_output(["arm-none-eabi-size", self.folder / "all"], text=True)
        self.assertLessEqual(int(re.findall(r"\d+", sizes)[0]), 4096)

    def test_the_host_times_every_block_and_the_buffer_calls(self):
        results = {result["model"]: result for result in bench(*BLOCKS)}
        self.assertTrue(all(results[name]["ns"] > 0 for name in BLOCKS))
        self.assertEqual([name for name in BLOCKS if results[name]["buffer_ns"] is None],
                         ["pid_standard", "pid_percent"])

    def test_the_table_check_draws_the_line_at_5_percent(self):
        spec = importlib.util.spec_from_file_location("costs", ROOT / "scripts/costs.py")
        costs = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(costs)
        row = {"target": "avr", "model": "biquad", **dict.fromkeys(costs.FIGURES, "100")}
        for figure in costs.FIGURES:
            self.assertEqual(costs.growth([row], [{**row, figure: "105"}]), [])
            self.assertEqual(costs.growth([row], [{**row, figure: "106"}]),
                             [f"biquad on avr: {figure} grew from 100 to 106"])
        self.assertEqual(len(costs.growth([row], [{**row, "model": "iir3"}])), 2)


class OwnFirmware(InFolder):
    # `seen` is never reset, and the product overflows where an int has 16 bits.
    SOURCE = """#include <sigchain/dut.h>
static int32_t seen = 1;
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = (int16_t)in[0] * 300U + seen++; }
"""

    def setUp(self):
        super().setUp()
        self.source = self.folder / "mine.c"
        self.source.write_text(self.SOURCE)

    def test_each_vector_starts_from_power_on_and_a_narrow_int_shows(self):
        for name, x in ("a", 5), ("b", 1000):
            run = sigchain("record", self.source, "--in", f"x={x}", "--duration", "20ms",
                           "-o", self.folder / f"{name}.vec")
            self.assertEqual(run.returncode, 0, run.stderr)
        for target, failed in ("cortex-m0", 0), ("avr", 1):
            run = sigchain("verify", self.folder, "--target", target, "--json")
            self.assertEqual(json.loads(run.stdout)["failed"], failed, run.stderr)

    def test_it_may_call_the_models(self):
        self.source.write_text("""#include <sigchain/dut.h>
#include <sigchain/pt100.h>
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = sgc_pt100_step(in[0] * 10); }
""")
        vector = self.folder / "mine.vec"
        vector.write_text("sigchain-vector 1\nmodel mine.c\norigin manual IEC 60751\ncolumns x,y\n13851,1000\nend\n")
        run = sigchain("verify", vector, "--target", "cortex-m0")
        self.assertEqual(run.stdout, "1 passed, 0 failed, 0 skipped\n", run.stderr)

    def test_it_may_use_the_common_parts_of_the_c_library(self):
        self.source.write_text("""#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sigchain/dut.h>
static int32_t past[3];
void sgc_dut_reset(void) { memset(past, 0, sizeof past); }
void sgc_dut_step(const int32_t *in, int32_t *out)
{
    assert(in[0] != 99);
    memmove(past + 1, past, 2 * sizeof *past);
    past[0] = abs(in[0]);
    out[0] = 10 * past[2] + (memcmp(past, past + 1, sizeof *past) == 0);
}
""")
        vector = self.folder / "mine.vec"
        vector.write_text("sigchain-vector 1\nmodel mine.c\norigin manual A delay of two ticks\ncolumns x,y\n"
                          "-1,0\n2,0\n-2,11\n3,20\nend\n")
        for target in "cortex-m0", "rv32", "avr":
            run = sigchain("verify", vector, "--target", target)
            self.assertEqual(run.stdout, "1 passed, 0 failed, 0 skipped\n", run.stderr)

    def test_its_cost_counts_its_variables(self):
        [cost] = bench(self.source, "--target", "cortex-m3")
        self.assertEqual(cost["state_bytes"], 4)
        self.assertTrue(5 <= cost["instructions"] <= 15, cost)


unittest.main()
