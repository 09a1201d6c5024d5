"""A netlist that can be read only once."""
import json
import math
import subprocess
import unittest

from harness import CommandTest

RC = "* a lag of 1 ms\nV1 in 0 AC 1\nR1 in out 1k\nC1 out 0 1u\n"


class Piped(CommandTest):
    def test_each_twin_of_the_model_has_it(self):
        for path in "-", "/dev/stdin":
            line = f"bode circuit --set file={path} --set out=out --at 100 --json"
            with self.start(line.split(), stdin=subprocess.PIPE) as child:
                out, err = child.communicate(RC)
            self.assertEqual(child.returncode, 0, err)
            self.assertAlmostEqual(json.loads(out)["points"][0]["gain_db"], -10 * math.log10(1 + (0.2 * math.pi) ** 2))


if __name__ == "__main__":
    unittest.main()
