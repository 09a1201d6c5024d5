"""The buffer calls of sos and fir, beside liquid-dsp and SciPy."""

import tempfile
from pathlib import Path

import numpy as np
from scipy.signal import butter, firwin, lfilter, sosfilt

import harness

SAMPLES = 1 << 16
BOUND_LSB = 1  # fixed point and single precision are both held to it


def main() -> None:
    x = np.random.default_rng(1).integers(-16384, 16384, SAMPLES)
    design = butter(4, 0.1, output="sos")
    design[:, :3] *= design[:, 3:].sum(1, keepdims=True) / design[:, :3].sum(1, keepdims=True)  # a gain of 1 in each
    stored = np.round(np.hstack([design[:, :3], -design[:, 4:]]) * 2**30)
    sections = np.hstack([stored[:, :3], np.full((2, 1), 2**30), -stored[:, 3:]]) / 2**30
    stored_taps = np.round(firwin(32, 0.25) * 2**15)
    taps = stored_taps / 2**15

    double = [sections, taps, x.astype(np.float64), np.ones(1)]
    single = [each.astype(np.float32) for each in double]
    with tempfile.TemporaryDirectory() as folder:
        source, results = Path(folder, "input"), Path(folder, "outputs")
        np.concatenate([stored.ravel(), stored_taps, x]).astype(np.int32).tofile(source)
        times = harness.race(
            harness.program("wide", source, results),
            harness.call("SciPy sosfilt, float32", lambda: sosfilt(single[0], single[2]), repeats=10),
            harness.call("SciPy sosfilt, float64", lambda: sosfilt(double[0], double[2]), repeats=10),
            harness.call("SciPy lfilter, float32", lambda: lfilter(single[1], single[3], single[2]), repeats=10),
            harness.call("SciPy lfilter, float64", lambda: lfilter(double[1], double[3], double[2]), repeats=10),
            rounds=10)
        outputs = np.fromfile(results, np.float32).reshape(-1, SAMPLES)

    expected = [sosfilt(sections, x), lfilter(taps, 1, x)] * 2
    for name, y, exact in zip(times, outputs, expected):
        harness.check_agreement(f"{name}, against SciPy in float64", np.abs(y - exact).max(), BOUND_LSB, "LSB")

    for ours, marks, goal in ("sos, buffer", ("iirfilt", "sosfilt"), 1.5), ("fir, buffer", ("firfilt", "lfilter"), 1):
        others = {name: seconds for name, seconds in times.items() if any(mark in name for mark in marks)}
        best = min(others, key=lambda name: others[name])
        harness.print_ratios({ours: times[ours], **others}, best, SAMPLES, "sample")
        harness.print_goal(f"{ours}, against the best other", times[best] / times[ours], goal)


if __name__ == "__main__":
    main()
