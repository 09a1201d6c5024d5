"""How long a user's own source takes to prove, compiling included, and to give one point of its response."""

import json
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal

import harness

GOAL_S, GOAL_RUNS = 2, 10

CASCADE = """#include <sigchain/dut.h>
static const int32_t c[8][5] = {%s};
static int32_t past[8][4];
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out)
{
    int32_t x = in[0];
    for (int k = 0; k < 8; k++) {
        int32_t *p = past[k];
        int64_t sum = (int64_t)c[k][0] * x;
        for (int i = 0; i < 4; i++)
            sum += (int64_t)c[k][i + 1] * p[i];
        sum >>= 14;
        p[1] = p[0], p[0] = x, p[3] = p[2];
        p[2] = x = sum > 32767 ? 32767 : sum < -32768 ? -32768 : (int32_t)sum;
    }
    out[0] = x;
}
"""
FIR = """#include <sigchain/dut.h>
enum { N = %d };
static const int16_t taps[N] = {%s};
static int16_t ring[N];
static unsigned at;
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out)
{
    int32_t sum = 0;
    ring[++at %% N] = (int16_t)in[0];
    for (unsigned k = 0; k < N; k++)
        sum += (int32_t)taps[k] * ring[(at - k) %% N];
    out[0] = sum >> 14;
}
"""


def listed(numbers: NDArray[np.float64]) -> str:
    return ", ".join(f"{number:.0f}" for number in numbers)


def write_cascade(path: Path) -> float:
    """Returns the peak gain, as write_fir does."""
    sos = signal.butter(16, 0.1, output="sos")
    sos[:, :3] *= (sos[:, 3:].sum(axis=1) / sos[:, :3].sum(axis=1))[:, None]
    sos = np.round(sos * 2**14)
    path.write_text(CASCADE % ", ".join("{%s}" % listed(np.r_[row[:3], -row[4:]]) for row in sos))
    return float(np.abs(signal.sosfilt(sos / 2**14, signal.unit_impulse(10000))).sum())


def write_fir(path: Path, count: int) -> float:
    taps = np.round(signal.firwin(count, 0.2) * 2**14)
    path.write_text(FIR % (count, listed(taps)))
    return float(np.abs(taps).sum() / 2**14)


def command(name: str, *words: str | Path) -> harness.Entrant:
    return harness.call(name, lambda: harness.run(harness.SIGCHAIN, *words))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        cascade, long_fir, fir = (Path(folder, name) for name in ("cascade.c", "long.c", "fir.c"))
        write_fir(fir, 32)
        for path, gain in ((cascade, write_cascade(cascade)), (long_fir, write_fir(long_fir, 128))):
            proof = json.loads(harness.run(harness.SIGCHAIN, "prove", path, "--strict", "--json"))
            harness.check_agreement(f"The peak gain of {path.name}", abs(proof["peak_gain"] - gain), 1e-6, "of 1")
        times = harness.race(command("prove, 8 sections", "prove", cascade),
                             command("prove, 128 taps", "prove", long_fir),
                             command("bode, 32 taps", "bode", fir, "--at", "10"),
                             command("run, 32 taps", "run", fir, "--in", "x=sine(8000,10)", "--duration", "1s"),
                             rounds=3)
    plain = times["run, 32 taps"]
    harness.print_table([("Command", "Seconds", "Plain runs")] + [
        (name, f"{seconds:.2f}", f"{seconds / plain:.1f}") for name, seconds in times.items()])
    for name in ("prove, 8 sections", "prove, 128 taps"):
        harness.print_goal(f"{GOAL_S} s against {name}", GOAL_S / times[name], 1)
    harness.print_goal(f"{GOAL_RUNS} plain runs against one frequency", GOAL_RUNS * plain / times["bode, 32 taps"], 1)


if __name__ == "__main__":
    main()
