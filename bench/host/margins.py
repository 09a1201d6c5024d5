"""What a loop's Bode plot and its margins cost, in plain runs of the same scenario."""

import json
import tempfile
from pathlib import Path

import harness

POINTS = 1000
OVEN = """[run]
duration = 1200s
rate = 1
probe = oven.y
loop = io.in1

[model io]
type = aio22u
filter.1 = 5
pid.enable.1 = 1
pid.kpm.1 = 1800
pid.tn.1 = 48000
pid.ts.1 = 1000
release.1 = 1
setpoint.1 = 14400
in1 = oven.y

[model oven]
type = tf
den = 70 1
delay = 12s
x = io.out1

[at 500s]
io.setpoint.1 = 17600
"""


def sigchain(*words: str | Path) -> str:
    return harness.run(harness.SIGCHAIN, *words)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        oven, gate = Path(folder, "oven.ini"), Path(folder, "gate.ini")
        oven.write_text(OVEN)
        gate.write_text(OVEN + "\n[expect]\ngain_margin(io.in1) > 6dB\n")
        bode = ("bode", oven, "--loop", "io.in1", "--json")
        times = harness.race(harness.call("run", lambda: sigchain("run", oven)),
                             harness.call("bode", lambda: sigchain(*bode)),
                             harness.call("verify", lambda: sigchain("verify", gate)), rounds=3)
        points = json.loads(sigchain(*bode))["points"]
    print(f"The plot has {sum(point['measured'] for point in points)} points from the fixed-point code.")
    for what, name, goal in ("The Bode plot", "bode", 15), ("The margins alone", "verify", 1):
        runs = times[name] / times["run"]
        print(f"{what}: {runs:.2f} plain runs. The goal of at most {goal} is {'met' if runs <= goal else 'MISSED'}.")

    gains = ",".join(str(1000 + 2 * n) for n in range(POINTS))
    with tempfile.TemporaryDirectory() as folder:
        # What the tank expects holds for its own gain only.
        tank = Path(folder, "tank.ini")
        tank.write_text((harness.ROOT / "examples" / "scenarios" / "tank.ini").read_text().partition("[expect]")[0])
        seconds = harness.call("sweep", lambda: sigchain("sweep", tank, "--vary", f"io.pid.kpm.1={gains}",
                                                         "--loop", "io.in1", "--json"))()["sweep"]
    print(f"The tank's margins at {POINTS:,} gains: {seconds:.1f} s of CPU time. The goal is seconds.")


if __name__ == "__main__":
    main()
