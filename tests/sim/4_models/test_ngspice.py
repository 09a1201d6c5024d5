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
    "expressions": ".param c={1/(2*3.14159*f*r)} f = 50*(1 + 2**3**2/32)\n.param r='max(1k, 2k) - 2^2*100'\n"
                   "R1 in out {r}\nC1 out 0 {c}\nR2 out 0 {-2**2*-1k + (f > 100 ? sqrt(4meg) : 1)*log(10)}\n",
    "library": ".include 'parts/all.inc'\n.lib parts/corners.lib slow\n"
               "R1 in m 1k\nR2 m out {2*big}\nX1 0 m out amp gbw={big*2}\n",
    "F and H": "F1 0 b Vs 3\nH1 h 0 Vs 500\nR1 in a 1k\nVs a c 0\nC1 c 0 1u\nR2 b 0 1k\nR3 h out 1k\n"
               "R4 b out 2k\nC2 out 0 1u\nF2 a 0 Vs 0.5\n",
    "H as a resistor": "Vs in a 0\nH1 a out Vs 1k\nC1 out 0 1u\n",
    "transformer": "K1 L1 L2 0.9\nR1 in a 100\nL1 a 0 0.1\nL2 0 out 0.4\nR2 out 0 1k\nC1 out 0 1u\n",
    "perfect coupling": "R1 in a 100\nL1 a 0 0.1\nL2 out 0 0.9\nK1 L1 L2 1\nR2 out 0 1k\nC1 out 0 1u\n",
    "three windings": "R1 in a 100\nL1 a 0 0.1\nL2 out 0 0.2\nL3 b 0 0.3\nR2 out 0 1k\nR3 b 0 200\n"
                      "K1 L1 L2 0.8\nK2 L1 L3 0.8\nK3 L2 L3 0.8\nC1 out 0 1u\n",
    "LTspice's opamp": ".subckt opamp n p o Aol=1 GBW=1\nG1 0 o p n {Aol}\nR1 o 0 1\nC1 o 0 {Aol/GBW/6.283185307}\n"
                       ".ends\nR1 in m 1k\nR2 m out 10k\nXU1 m 0 out opamp Aol=1k GBW=5k\n",
    "HSPICE's opamp": "R1 in m 1k\nR2 m out 10k\nC1 m out 100n\nE1 out 0 0 m 1e10\n",
}

# What sigchain reads in the place of a text above, where ngspice lacks the form.
OTHER_FORMS = {
    "K1 L1 L2 0.8\nK2 L1 L3 0.8\nK3 L2 L3 0.8": "K1 L1 L2 L3 0.8",
    CIRCUITS["LTspice's opamp"].split("\nR1 in")[0]: ".lib opamp.sub",
    "0 m 1e10": "opamp 0 m",
}

FILES = {
    "parts/all.inc": ".subckt amp p m o gain=10k gbw=1meg\n.param c={1m/(6.28*gbw)}\n"
                     "G1 0 x p m 1m\nR1 x 0 {gain*1k}\nC1 x 0 {c}\nE1 o 0 x 0 1\n.ends\n",
    "parts/corners.lib": ".lib fast\n.param big=1k\n.endl\n.lib slow\n.param big=4.7k\n.endl\n",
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
        (self.folder / "parts").mkdir()
        for name, text in FILES.items():
            (self.folder / name).write_text(text)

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
        netlist = (self.folder / "a.cir").read_text()
        for common, own in OTHER_FORMS.items():
            netlist = netlist.replace(common, own)
        (self.folder / "a.cir").write_text(netlist)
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
