"""Scenarios with many timed changes, frames and expectations, each at one size and at ten times that."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import harness


def scenario(count: int, step_ms: int, model: str, section: Callable[[int, int], str], last: str) -> str:
    sections = "".join(section(n, n * step_ms) for n in range(1, count + 1))
    return f"[run]\nduration = {(count + 1) * step_ms}ms\n[model m]\n{model}\n{sections}[expect]\n{last}\n"


def analog(count: int) -> str:
    return scenario(count, 100, "type = aio22u\nin1 = 0", lambda n, ms: f"[at {ms}ms]\nm.in1 = {n % 10}\n",
                    f"m.6401.1.final = {3200 * (count % 10)} +- 8")


def clocked(count: int) -> str:
    return scenario(count, 10, "type = lowpass2\nx = 0", lambda n, ms: f"[at {ms}ms]\nm.x = {n % 1000}\n",
                    f"m.y.final = {count % 1000}")


def frames(count: int) -> str:
    return scenario(count, 10, "type = aio22u\nnode = 48", lambda n, ms: f"[at {ms}ms]\nsend = 123#{n % 256:02X}\n",
                    f"frames(123).final = {count}")


def expectations(count: int) -> str:
    def expect(n: int, ms: int) -> str:
        return f"[expect]\nm.y at {ms}ms = 7\n" if n % 2 else f"[expect]\nm.y.mean from {ms}ms = 7\n"

    return scenario(count, 20, "type = lowpass2\nx = 7", expect, "m.y.final = 7")


KINDS = [("Changes of an analog input", analog, 400), ("Changes of a clocked input", clocked, 40000),
         ("Frames", frames, 4000), ("Expectations", expectations, 10000)]


def main() -> None:
    rows = [("What grows", "Size", "ms", "Ten times the size, as a multiple")]
    with tempfile.TemporaryDirectory() as folder:
        for name, text, count in KINDS:
            entrants = []
            for size, factor in ("small", 1), ("large", 10):
                path = Path(folder, f"{size}.ini")
                path.write_text(text(factor * count))
                entrants.append(harness.call(size, partial(harness.run, harness.SIGCHAIN, "verify", "--strict", path)))
            times = harness.race(*entrants, rounds=3)
            rows.append((name, f"{count:,}", f"{1e3 * times['small']:.0f}", f"{times['large'] / times['small']:.1f}"))
    harness.print_table(rows)
    print("The goal is about 10. Time that grows with the square would give 100.")


if __name__ == "__main__":
    main()
