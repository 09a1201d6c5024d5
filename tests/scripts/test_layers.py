"""scripts/layers.py, on small projects that keep or break the order."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/layers.py"
sys.argv[1:] = []


def check(files):
    """The exit status and the faults for a project of these files."""
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        for name, text in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text + "\n")
        commands = [{"directory": str(root), "file": name, "command": f"cc -Isim -Isim/include -o {name}.o -c {name}"}
                    for name in files if name.endswith(".c")]
        for entry in commands:
            subprocess.run(entry["command"].split(), cwd=root, check=True)
        (root / "compile_commands.json").write_text(json.dumps(commands))
        run = subprocess.run([sys.executable, SCRIPT, root], cwd=root, capture_output=True, text=True)
    return run.returncode, sorted(run.stderr.splitlines())


def call_through_a_public_header(caller, callee):
    return {"sim/include/sigchain/f.h": "int f(void);",
            caller: "#include <sigchain/f.h>\nint g(void) { return f(); }",
            callee: "int f(void) { return 1; }"}


class Layers(unittest.TestCase):
    def test_includes_and_calls_downward_pass(self):
        self.assertEqual(check({**call_through_a_public_header("sim/2_high/a.c", "sim/1_low/b.c"),
                                "sim/2_high/a.h": '#include "1_low/b.h"', "sim/1_low/b.h": ""}), (0, []))

    def test_an_upward_include_fails(self):
        self.assertEqual(check({"sim/1_low/b.h": '#include "2_high/a.h"', "sim/2_high/a.h": ""}),
                         (1, ["sim/1_low/b.h includes sim/2_high/a.h, which lies above it"]))

    def test_firmware_must_not_include_the_simulator(self):
        self.assertEqual(check({"models/b.h": "#include <sigchain/f.h>", "sim/include/sigchain/f.h": ""}),
                         (1, ["models/b.h includes sim/include/sigchain/f.h, which lies above it"]))

    def test_an_upward_call_fails(self):
        self.assertEqual(check(call_through_a_public_header("sim/1_low/b.c", "sim/2_high/a.c")),
                         (1, ["sim/1_low/b.c uses f of sim/2_high/a.c, which lies above it"]))

    def test_a_circle_within_a_layer_fails(self):
        one_way = call_through_a_public_header("sim/1_low/a/a.c", "sim/1_low/b/b.c")
        self.assertEqual(check(one_way), (0, []))
        self.assertEqual(check({**one_way, "sim/1_low/b/b.h": '#include "1_low/a/a.h"', "sim/1_low/a/a.h": ""}),
                         (1, ["sim/1_low/a/a.c uses f of sim/1_low/b/b.c, in a circle",
                              "sim/1_low/b/b.h includes sim/1_low/a/a.h, in a circle"]))


if __name__ == "__main__":
    unittest.main()
