"""bode and step draw a text figure on a terminal, and nowhere else."""
import contextlib
import json
import os
import pty
import subprocess
import sys
import unittest

PROGRAM = os.path.abspath(sys.argv.pop(1))


def on_terminal(*words, **environment):
    ours, theirs = pty.openpty()
    with subprocess.Popen([PROGRAM, *words], stdout=theirs, stderr=theirs, env={**os.environ, **environment}) as child:
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):  # Linux reports the end of a terminal as an error.
            while chunk := os.read(ours, 65536):
                shown += chunk
    os.close(ours)
    return child.returncode, shown.decode()


class Terminal(unittest.TestCase):
    def test_the_figure_fits_80_columns_and_ends_its_line(self):
        for verb, axis in ("bode", "Frequency (Hz)"), ("step", "Time (s)"):
            status, shown = on_terminal(verb, "iir3")
            self.assertEqual(status, 0)
            self.assertIn(axis, shown)
            self.assertIn("* measured", shown)
            self.assertLess(max(map(len, shown.splitlines())), 80)
            self.assertTrue(shown.endswith("\n"))

    def test_long_work_shows_its_progress(self):
        ours, theirs = pty.openpty()
        slow = ["step", "aio22u", "--set", "pole1.1=0.0001", "--duration", "40000s"]
        with subprocess.Popen([PROGRAM, *slow], stdout=subprocess.DEVNULL, stderr=theirs) as child:
            os.close(theirs)
            shown = b""
            with contextlib.suppress(OSError):
                while b"%" not in shown or not shown.endswith(b"\r"):
                    shown += os.read(ours, 65536)
            child.terminate()
        os.close(ours)
        self.assertRegex(shown.decode(), r"\r[A-Z][a-z ]+: \d+ %\x1b\[K\r")

    def test_a_pipe_and_json_get_no_figure(self):
        self.assertNotIn(b"Time (s)", subprocess.check_output([PROGRAM, "step", "iir3"]))
        self.assertIn("final", json.loads(on_terminal("step", "iir3", "--json")[1]))

    def test_without_gnuplot_the_numbers_suffice(self):
        status, shown = on_terminal("step", "iir3", PATH="/nonexistent")
        self.assertEqual(status, 0)
        self.assertIn("Overshoot", shown)
        self.assertIn("apt-get install gnuplot-nox", shown)


unittest.main()
