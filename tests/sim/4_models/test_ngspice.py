"""Circuits agree with ngspice, which reads the same netlists, in frequency and in time."""
import cmath
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
EXAMPLE = (Path(__file__).resolve().parents[3] / "examples/circuits/anti_alias.cir").read_text().splitlines(True)

# Each is driven at the node "in" and read at "out".
CIRCUITS = {
    "example": "".join(line for line in EXAMPLE[1:] if not line.startswith(("Vin", ".end\n"))),
    "resonance": "R1 in a 20\nL1 a out 100m\nC1 out 0 1u\n",
    "twin T": "R1 in a 10k\nR2 a out 10k\nC3 a 0 200n\nC1 in b 100n\nC2 b out 100n\nR3 b 0 5k\n",
    "gyrator": "R1 in out 1k\nG1 0 a out 0 1m\nG2 out 0 a 0 1m\nC1 a 0 1u\nC2 out 0 470n\n",
    "biased": "V2 s 0 DC 5\nI1 0 out 1m\nR1 s out 2k\nC1 in out 1u\nR2 out a 1k\nL1 a 0 0.5\n",
    "shunts": "R1 in a 1k\nR2 a out 2k\n.options rshunt=10k cshunt=100n\n",
    "nested": ".param big=4.7K\n.subckt rc a b r=1k c=100n\nR1 a b {r}\nC1 b 0\n+ {c}\n.ends\n"
              ".subckt pair a b r=1k\nX1 a m rc r={r}\nX2 m b rc c=.22u\n.ends\n"
              "X1 in mid pair r={big}\nx2 MID out pair\nR1 out 0 1MEG m=4\n",
}


def random_network(seed):
    """A tree of resistors with further parts between random nodes, and an E and a G behind it."""
    draw = random.Random(seed)
    nodes, lines = ["in"], []

    def add(kind, ends, typical):
        lines.append(f"{kind}{len(lines)} {' '.join(ends)} {typical * 10 ** draw.uniform(-0.5, 0.5):.4g}\n")

    for i in range(draw.randint(3, 12)):
        add("R", [draw.choice(nodes), f"n{i}"], 1e3)
        nodes.append(f"n{i}")
    add("R", [nodes[-1], "0"], 1e3)
    for i in range(len(nodes)):
        add("C", draw.sample(nodes + ["0"], 2), 1e-6)
        one, other = draw.sample(nodes + ["0"], 2)
        add("L", [one, f"coil{i}"], 1)
        add("R", [f"coil{i}", other], 300)
    add("E", ["buffer", "0", *draw.sample(nodes, 2)], 2)
    add("G", ["out", "0", nodes[-1], "0"], 1e-3)
    add("R", ["buffer", "out"], 1e3)
    add("C", ["out", "0"], 1e-6)
    return "".join(lines)


CIRCUITS.update({f"random {seed}": random_network(seed) for seed in range(12)})


class Agreement(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command):
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout

    def ngspice(self, circuit, analysis):
        """Its rows for v(out). The netlist stays behind for sigchain."""
        rows = self.folder / "rows.txt"
        rows.unlink(missing_ok=True)
        (self.folder / "a.cir").write_text(
            f"Title\nVin in 0 DC 0 AC 1 PWL(0 0 1m 0 1.5m 1)\n{circuit}.options reltol=1e-6\n"
            f".control\nset numdgt=15\n{analysis}\nwrdata rows.txt v(out)\nquit\n.endc\n.end\n")
        self.call("ngspice", "-n", "-b", "a.cir")
        return [[float(word) for word in line.split()] for line in rows.read_text().splitlines()]

    def sigchain(self, verb, *options):
        return self.call(PROGRAM, verb, "circuit", "--set", "file=a.cir", "--set", "out=out", *options)

    def test_in_frequency(self):
        for name, circuit in CIRCUITS.items():
            with self.subTest(name):
                rows = self.ngspice(circuit, "ac dec 5 1 100k")
                printed = self.sigchain("bode", "--json", "--at", ",".join(str(row[0]) for row in rows))
                points = json.loads(printed)["points"]
                self.assertEqual((len(rows), len(points)), (26, 26))
                for point, (hz, real, imaginary) in zip(points, rows):
                    have = cmath.rect(10 ** (point["gain_db"] / 20), math.radians(point["phase_deg"]))
                    self.assertLess(abs(have / complex(real, imaginary) - 1), 1e-6, f"at {hz} Hz")

    def test_in_time(self):
        for name, circuit in CIRCUITS.items():
            with self.subTest(name):
                wanted = [row[1] for row in self.ngspice(circuit, "tran 100u 20m 0 1u\nlinearize v(out)")][:200]
                trace = self.sigchain("run", "--set", "step=1us", "--in", "x=ramp(0, 1, 0.5ms, 1ms)",
                                      "--rate", "10000", "--duration", "20ms")
                have = [float(line.split(",")[1]) for line in trace.splitlines()[1:]]
                self.assertEqual((len(wanted), len(have)), (200, 200))
                worst = max(abs(a - b) for a, b in zip(have, wanted))
                self.assertLess(worst, 1e-5 * (max(wanted) - min(wanted)))


if __name__ == "__main__":
    unittest.main()
