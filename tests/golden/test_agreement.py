"""The C models agree with the oracle on random settings, inputs, changes and presets. Argument: the program."""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

ORACLE = Path(__file__).resolve().parents[2] / "golden" / "oracle"
SEED, COUNT = 1, 3000
# The models take turns, so each gets about a hundred. These have the most paths that depend on their settings.
MUST_BE_DRAWN = {"sos", "fir", "cic", "calibrate", "pid"}


def main(program):
    with tempfile.TemporaryDirectory() as folder:
        draw = ["random", "--seed", str(SEED), "--count", str(COUNT)]
        subprocess.run([sys.executable, "-B", ORACLE, *draw, folder], check=True)
        if missing := MUST_BE_DRAWN - {path.name for path in Path(folder).iterdir()}:
            print("No random vectors of", *sorted(missing), file=sys.stderr)
            return 1
        verify = [program, "verify", "--no-reference", folder]
        result = subprocess.run([*verify, "--json"], stdout=subprocess.PIPE, text=True)
        # The count guards against a pass that skipped files.
        if result.returncode == 0 and json.loads(result.stdout)["passed"] >= COUNT:
            return 0
        subprocess.run(verify)
    print("Not every vector passed. To get them: python3 golden/oracle", *draw, "FOLDER", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
