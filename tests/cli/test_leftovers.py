"""A command that is ended by a signal leaves no process running, and but for SIGKILL no scratch folder."""
import os
import shutil
import signal
import time
import unittest
from pathlib import Path

from harness import CommandTest

HEAD = "#include <sigchain/dut.h>\nvoid sgc_dut_reset(void) {}\n"
SPINNER = HEAD + ("#include <stdio.h>\nvoid sgc_dut_step(const int32_t *in, int32_t *out)\n"
                  '{ fclose(fopen("begun", "w")); for (;;) *(volatile int32_t *)out = in[0]; }\n')
TARGET_SPINNER = HEAD + ("// sigchain: define SPINS=1\n// sigchain: host: flags -USPINS -DSPINS=0\n"
                         "void sgc_dut_step(const int32_t *in, int32_t *out)\n"
                         "{ do *(volatile int32_t *)out = in[0]; while (SPINS); }\n")
# A tool whose work is done by a child of its own, as a compiler's is.
TOOL = "#!/bin/sh\nsleep 1000 &\n: > begun\nwait\n"
DEAF_TOOL = TOOL.replace("\n", "\ntrap '' TERM\n", 1)
OWN = ["run", "spin.c", "--in", "x=1", "--duration", "1s"]
SIGNALS = signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGKILL


class Leftovers(CommandTest):
    def setUp(self):
        super().setUp()
        self.scratch = self.folder / "scratch"
        self.write("spin.c", SPINNER)

    def tool(self, name, text):
        (self.folder / self.write(name, text)).chmod(0o755)
        return str(self.folder / name)

    def processes(self):
        """The names of the living processes that work in this test's folder, by their ids."""
        found = {}
        for entry in Path("/proc").glob("[0-9]*"):
            try:
                if (entry / "cwd").readlink() == self.folder.resolve():
                    found[int(entry.name)] = (entry / "comm").read_text().strip()
            except OSError:
                continue
        return found

    def wait_until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            self.assertLess(time.monotonic(), deadline, self.processes())
            time.sleep(0.005)

    def end(self, words, number, ready=None, **variables):
        self.scratch.mkdir()
        environment = {**os.environ, "TMPDIR": str(self.scratch), "SIGCHAIN_HANG_S": "1000", **variables}
        with self.subTest(words=words, signal=number.name), self.start(words, env=environment) as child:
            try:
                self.wait_until(lambda: child.poll() is not None or (ready or (self.folder / "begun").exists)())
                child.send_signal(number)
                self.assertEqual(child.wait(60), -number)
                self.wait_until(lambda: not self.processes())
                if number != signal.SIGKILL:
                    self.assertEqual(list(self.scratch.iterdir()), [])
            finally:
                for pid in self.processes():
                    os.kill(pid, signal.SIGKILL)
        shutil.rmtree(self.scratch)
        (self.folder / "begun").unlink(missing_ok=True)

    def test_firmware_that_hangs(self):
        for number in SIGNALS:
            self.end(OWN, number)

    def test_firmware_on_the_threads_of_a_sweep(self):
        self.end(["sweep", "spin.c", "--vary", "x=1,2,3", "--duration", "1s", "--metric", "y.final", "--threads", "3"],
                 signal.SIGTERM)

    def test_a_compiler_with_a_child(self):
        for number in SIGNALS:
            self.end(OWN, number, CC=self.tool("cc", TOOL))

    def test_a_tool_that_ignores_sigterm(self):
        self.end(OWN, signal.SIGTERM, CC=self.tool("cc", DEAF_TOOL))

    def test_gnuplot(self):
        self.tool("gnuplot", TOOL)
        for number in signal.SIGTERM, signal.SIGKILL:
            self.end(["bode", "lowpass2", "-o", "a.svg"], number, PATH=f"{self.folder}:{os.environ['PATH']}")

    def emulator(self, target, compiler, emulator):
        if not shutil.which(compiler) or not shutil.which(emulator):
            self.skipTest(f"needs {compiler} and {emulator}")
        self.write("spin.c", TARGET_SPINNER)
        self.write("a.vec", "sigchain-vector 1\nmodel spin.c\norigin oracle\ncolumns x,y\n1,1\nend\n")
        for number in signal.SIGTERM, signal.SIGKILL:
            self.end(["verify", "a.vec", "--target", target], number, lambda: emulator in self.processes().values())

    def test_qemu(self):
        self.emulator("cortex-m3", "arm-none-eabi-gcc", "qemu-system-arm")

    def test_simavr(self):
        self.emulator("avr", "avr-gcc", "simavr")


if __name__ == "__main__":
    # A job in the background, or under nohup, would hand these on as ignored.
    for inherited in signal.SIGINT, signal.SIGHUP:
        signal.signal(inherited, signal.SIG_DFL)
    unittest.main()
