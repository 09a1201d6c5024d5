"""The program and the oracle draw the same borders around the accepted settings. Argument: the program.

A vector cannot hold a refusal, so each border is a pair of files, of which only one may open.
"""
import importlib
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = sys.argv.pop(1)
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "golden"))
MODELS = importlib.import_module("oracle.catalogue").MODELS
disagreement = importlib.import_module("oracle.replay").disagreement

# The model, its settings, and what completes them so that they are accepted and refused.
BORDERS = [
    ("sos", "width=16 fraction=", "16", "17"),
    ("sos", "width=", "2", "1"),
    ("sos", "shift=", "31", "32"),
    ("sos", "coefficients=1 0 0 0", " 0", ""),
    ("sos", "coefficients=" + "1 0 0 0 0 " * 8, "", "1 0 0 0 0"),
    ("fir", "taps=" + "1 " * 1024, "", "1"),
    ("fir", "width=32 shift=0 taps=-2147483648 ", "2147483647", "-2147483648"),
    ("fir", "width=32 shift=31 taps=-2147483648 2147483647 ", "0", "1"),
    ("fir", "width=31 taps=-2147483648 2147483647 -2147483648 -2147483648 shift=", "30", "31"),
    ("fir", "decimate=", "256", "257"),
    ("cic", "order=3 width=32 decimate=", "1625", "1626"),
    ("cic", "order=4 width=32 shift=0 decimate=", "255", "256"),
    ("cic", "order=6 width=2 decimate=", "1290", "1291"),
    ("cic", "order=6 width=2 decimate=", "1024", "2048"),
    ("cic", "order=6 width=27 shift=62 decimate=", "64", "65"),
    ("cic", "order=6 width=32 decimate=40 shift=", "58", "59"),
    ("cic", "decimate=", "2", "1"),
    ("calibrate", "shift=", "31", "32"),
    ("calibrate", "width=", "32", "33"),
    ("pid", "min=0 max=", "0", "-1"),
    ("pid", "ts=0.001 td=", "16777.215", "16777.216"),
    ("pid", "kp=-4096 ti=0.25 ts=", "1023.99", "1024"),
    ("pid", "kp=4096 n=0 ts=1 td=", "4095.99", "4096"),
    ("pid", "ti=10000000 ts=0.000001 kp=", "0.0000087", "0.0000086"),
    ("pid", "ti=0 n=0 ts=1 kp=0.000000001 td=", "0.000000001", "0.0000000008"),
    ("pt100", "r0=", "10", "9"),
    ("pt100", "r0=", "10000", "10001"),
]


class Borders(unittest.TestCase):
    def verdicts(self, name, settings):
        """Whether the oracle and the program accept the settings."""
        inputs = MODELS[name].INPUTS
        row = "0," * len(inputs) + ("-2000" if name == "pt100" else "0")
        text = (f"sigchain-vector 1\nmodel {name}\norigin oracle\nset {settings}\n"
                f"columns {','.join(inputs)},y\n{row}\nend\n")
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "border.vec").write_text(text)
            result = subprocess.run([PROGRAM, "verify", "--no-reference", folder], capture_output=True, text=True)
        self.assertIn(result.returncode, (0, 2), result.stdout + result.stderr)
        return disagreement(text, MODELS) is None, result.returncode == 0

    def test_both_accept_one_side_and_refuse_the_other(self):
        for name, settings, accepted, refused in BORDERS:
            with self.subTest(model=name, settings=settings[:80]):
                self.assertEqual(self.verdicts(name, settings + accepted), (True, True))
                self.assertEqual(self.verdicts(name, settings + refused), (False, False))


if __name__ == "__main__":
    unittest.main()
