"""Cases of pid."""
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from copy import copy
from decimal import Decimal as D

from ..models.pid import ANTIWINDUPS
from ..models.pid_general import GeneralPid
from ..registry import cases_of
from ..vector import Vector
from .signals import noise
from .wide import MAX, MIN

Tick = tuple[int, int, int]


def errors(*values: int) -> list[Tick]:
    return [(e, 0, 0) for e in values]


def wander(seed: int, count: int, spread: int, level: int = 0) -> list[Tick]:
    """Ticks in which every input moves."""
    return list(zip(noise(seed, count, spread, level), noise(seed + 1000, count, spread, level),
                    noise(seed + 2000, count, 100)))


def restart(vector: Vector) -> Vector:
    """The state of power-on, if 0 lies within the limits."""
    return vector.call("preset", 0, 0, 0, 0)


@cases_of(GeneralPid)
def cases() -> Iterator[Vector]:
    yield (Vector(GeneralPid, "defaults", "The default settings on a step, on noise and on the rails.")
           .hold((1000, 0, 0), 5).feed(*wander(1, 10, 10**6), (MAX, MIN, 0), (MIN, MAX, 0), (0, 0, 0)))
    yield from (gains(), derivative(), low_bits(), grids(), term_limits(), takeover(), retune())
    for antiwindup in ANTIWINDUPS:
        yield limits(antiwindup)
        yield extremes(antiwindup)


def gains() -> Vector:
    vector = Vector(GeneralPid, "gains", "Gains of every size, on inputs so large that their last bits show.",
                    antiwindup="none", b=D("0.7"), c=D("0.3"))
    for seed, (kp, ti, td, ts, spread) in enumerate((
            ("0.000000001", "0.000001", "500", "0.3", 2**30), ("-0.0000123", "0.0007", "3000", "7", 2**30),
            ("0.025", "0.003", "0.09", "0.01", 2**30), ("-0.1", "7200", "0.0007", "0.00025", MAX),
            ("0.999999999", "3", "0.7", "1", 2**28), ("1", "0.0001", "0.00003", "0.0000208333333333333", 2**28),
            ("-3.14159265358979", "10000000", "1000", "3600", 2**26), ("777.7", "0.37", "0.011", "0.1", 2**18),
            ("-9999999.9", "11", "0.9", "1", 30))):
        restart(vector.set(kp=D(kp), ti=D(ti), td=D(td), ts=D(ts))).feed(*wander(seed, 8, spread))
    vector.note("large products that cancel")
    for level in (MAX - 20, MIN + 20):
        vector.set(b=1, c=1).call("preset", 0, level, level, 0).feed(*wander(level, 5, 20, level))
    vector.note("weights that leave one bit of the gain, and none").set(kp=1, ti=0, td=1, n=0)
    for weight in ("0.000000015", "0.000000014", "0"):
        restart(vector.set(b=D(weight), c=D(weight))).feed(*errors(MAX, MIN))
    return vector.note("no gain").set(kp=0, ti=1).feed(*wander(20, 2, MAX))


def derivative() -> Vector:
    vector = Vector(GeneralPid, "derivative", "The first step, the filter's decay from both signs, and its ends.",
                    kp=D("0.3"), ti=0, td=D("0.01"), c=D("0.5"))
    vector.hold((1000, 3000, 0), 3)
    for n, td in ((0, "0.002"), (1, "0.001"), (3, "0.0071"), (10, "0.00000001"), (1000, "0.005"), (1, "16777.215")):
        restart(vector.set(n=n, td=D(td))).hold((0, 10**9, 0), 4).hold((10**9, -10**9, 0), 4)
    vector.note("from below, the decay stops short of 0, and so breaks a tie").set(kp=D("0.5"), n=1, td=D("0.001"), c=0)
    for x in (-1, 1):
        restart(vector).hold((x + 1, x, 0), 30)
    return vector


def low_bits() -> Vector:
    """A proportional term of exactly one half shows the sign of whatever is added to it."""
    vector = Vector(GeneralPid, "low_bits", "Ties, the grid, and the last bits of the integral.", kp=D("0.5"), ti=0)
    vector.feed(*errors(*range(-3, 4)))
    vector.note("the grid rounds down").set(kp=D(2)**-20, b=D("0.03125"))
    restart(vector).feed(*errors(2**24, 2**24 - 1, -2**24, -2**24 - 1))
    for bits, ti, ts in ((16, 10**7, "0.000001"), (8, 10**6, "0.0001"), (1, 10**5, "0.001")):
        half = 2**(bits - 1)
        vector.note("errors that add up to 0, -1 and 1").set(kp=D(2)**-bits, b=1, ti=ti, ts=D(ts))
        for rest in (0, -1, 1):
            restart(vector).feed(*errors(MAX, -2**30, -2**30 + 1 - half + rest, half))
    return vector


def probe(vector: Vector, ticks: Sequence[Tick], ff: int = 0) -> None:
    """Runs the ticks twice, and ends on either side of the setpoint at which the next output steps."""
    def output(w: int) -> int:
        return copy(vector.model).tick((w, 5, ff))[0]

    for below in (0, 1):
        vector.call("preset", 0, 7, 3, 0).feed(*ticks)
        vector.feed((bisect_right(range(2**29), output(0), key=output) - below, 5, ff))


def grids() -> Vector:
    vector = Vector(GeneralPid, "grids", "Each rounding to the grid, with gains below one step of it.",
                    kp=D("0.00000003"), ti=0, b=D("0.3"), c=D("0.9"), ts=1, min=-3, max=3)
    for kp in ("0.00000003", "0.000000041", "0.000000053"):
        probe(vector.note("P").set(kp=D(kp)), [])
    probe(vector.note("D and its decay").set(td=3, n=1), wander(1, 6, 1000))
    probe(vector.set(td=100), [(w, 0, 0) for w in range(8, 14)])
    vector.note("the offset of clamp").set(td=0, ti=7, antiwindup="clamp")
    for w in (12345, 12346, 12347):
        probe(vector, [(w, 0, 10)], ff=7)
    probe(vector.note("tracking").set(antiwindup="track", track_shift=24), [(10**7, 0, 10)] * 5)
    return vector


def term_limits() -> Vector:
    vector = Vector(GeneralPid, "term_limits", "Each limit of 2^36, seen against another term of that size.",
                    kp=D("1000.5"), ti=0, td=1, ts=1, n=0, c=1)
    for sign in (1, -1):
        vector.note("P and D cancel exactly, and leave a tie").set(kp=D("1000.5"), ti=0, td=1, n=0, b=1, c=1)
        vector.call("preset", 0, -1, 0, 0).feed(*errors(sign * MAX, sign * 2**30))
        tick = (sign * 10000, 0, 0)
        vector.note("the integral of a preset").set(kp=10**7, ti=10**7, td=0, antiwindup="none")
        vector.call("preset", -5 * sign, *tick).feed(tick)
        restart(vector.note("of a retune")).feed(tick).set(kp=-10**7).feed(tick)
        restart(vector.note("of tracking").set(kp=10**7, td=1, antiwindup="track")).hold(tick, 2)
        vector.note("the filtered derivative").set(ti=0, n=1, c=0).call("preset", 0, *tick)
        vector.feed(*((-sign * level, -sign * level, 3) for level in (10**5, 2 * 10**5)))
        vector.note("the offset of clamp").set(kp=100, ti=1, td=0, b=0, min=-50, max=70, antiwindup="clamp")
        restart(vector).feed((sign * MAX, sign * MAX, 0)).set(min=MIN, max=MAX)
    return vector


def limits(antiwindup: str) -> Vector:
    vector = Vector(GeneralPid, antiwindup, f"antiwindup={antiwindup} at the limits, just past them and far beyond.",
                    kp=1, ti=1, ts=1, min=-100, max=200, antiwindup=antiwindup)
    for e, ff in ((100, 0), (100, 1), (-50, 0), (-50, -1), (-10, 500), (10, -500), (0, 500)):
        restart(vector).feed((e, 0, ff), (0, 0, 0))
    vector.note("past a limit by one step of the grid, and by less; a tie then shows the integral")
    for ti in (2**14, 2**15):
        vector.set(kp=D("0.5"), ti=ti, ts=D(2)**-10)
        for sign, ff in ((1, 199), (-1, -99)):
            restart(vector).feed((2 * sign, 0, ff), (-sign, 0, 0))
    for kp, shift in (("1.7", 0), ("-1.7", 1), ("0.9", 5)):
        restart(vector.set(kp=D(kp), ti=D("2.3"), td=D("0.6"), ts=1, b=D("0.6"), track_shift=shift))
        vector.hold((300, 20, 15), 4).hold((-30, 10, -7), 4).hold((-300, 0, 40), 4).feed(*wander(shift, 8, 60))
    vector.note("without an integral every mode acts as none").set(ti=0).call("preset", 150, 0, 0, 0)
    vector.feed(*errors(1000, 0, -1000, 0), (0, 0, 900), (0, 0, 0))
    vector.note("equal limits").set(ti=3, min=7, max=7).feed(*errors(50, -20))
    return vector.set(min=MIN, max=MAX).feed((0, 0, 0))


def extremes(antiwindup: str) -> Vector:
    vector = Vector(GeneralPid, f"extremes_{antiwindup}", f"antiwindup={antiwindup} with each term at 2^36.",
                    kp=10**7, ti=1, ts=1, antiwindup=antiwindup, track_shift=24)
    for high, low in ((MAX, MIN), (MIN, MAX)):
        vector.note("the integral against the other terms")
        restart(vector.set(kp=10**7, ti=1, td=0, b=1)).hold((high, low, 0), 2).feed((low, high, 5), (0, 0, 7))
        vector.call("preset", 9, high, low, -3).set(ti=0).feed((high, low, 0), (high, low, high), (0, 0, 0))
        vector.note("the derivative against the proportional term")
        restart(vector.set(td=D("1.5"), n=0, c=1)).feed((high, low, 1), (high // 2, 0, 2), (high // 4, 0, 3))
        restart(vector.set(kp=40, td=1, n=1)).feed((low, high, 0), (high, low, 0)).hold((0, 0, 0), 8)
        vector.note("a setpoint without weight").set(kp=100, ti=1, td=0, b=0)
        restart(vector).feed((high, high, low), (high, 0, high), (0, 0, 0), (low, 0, 0), (0, 0, 0))
    for shift in (0, 24):
        restart(vector.set(kp=3, ti=1000, b=1, track_shift=shift))
        vector.feed((MAX, MIN, MAX), (0, 0, 0), (MIN, MAX, MIN), (0, 0, 0))
    return vector


def takeover() -> Vector:
    vector = Vector(GeneralPid, "takeover", "A preset and the manual mode hand over without a bump.",
                    kp=D("2.3"), ti=D("0.02"), td=D("0.004"), b=D("0.8"), c=D("0.4"), min=-5000, max=9000,
                    mode="manual", manual=1234)
    vector.feed(*wander(1, 2, 500)).set(mode="auto").feed(*wander(2, 3, 500))
    for output in (700, 9001, -5001, MAX, MIN):
        vector.call("preset", output, 300, -200, 55).hold((300, -200, 55), 2).feed((0, 0, 0))
        vector.set(mode="manual", manual=output).feed((-100, 40, -9)).set(mode="auto").feed((-100, 40, -9), (0, 0, 0))
    return vector.note("no tick in manual: no effect").set(mode="manual").set(mode="auto").feed((0, 0, 0))


def retune() -> Vector:
    vector = Vector(GeneralPid, "retune", "The integral takes up the jump of the proportional term; D decays on.",
                    kp=2, ti=D("0.05"), td=D("0.03"), c=1)
    tick = (50000, 20000, 11)
    vector.hold(tick, 2).set(kp=D("3.3")).feed(tick).set(b=D("0.4")).feed(tick).set(kp=-1).set(kp=5).feed(tick)
    vector.set(td=D("0.1")).feed(tick).set(n=2).feed(tick).set(ti=D("0.007"), ts=D("0.002")).feed(tick)
    vector.set(kp=5).feed(tick).set(td=0).feed(tick).set(ti=0, kp=1).feed(tick).set(kp=0).feed(tick)
    vector.note("limits leave the integral alone").set(min=0, max=10).feed(tick).set(min=MIN, max=MAX).feed(tick)
    vector.note("a jump of 2^37, of which the integral holds half").set(kp=10**7, b=1)
    return restart(vector).feed(tick).set(kp=-10**7).feed(tick).set(kp=1).feed(tick)
