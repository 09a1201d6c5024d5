"""Cases of moving_average, block_average and boxcar."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, ROUNDINGS, TOP
from ..models.averages import BlockAverage, Boxcar, MovingAverage
from ..registry import cases_of
from ..vector import Vector
from .signals import EDGES, filter_defaults, noise


@cases_of(MovingAverage)
def moving_cases() -> Iterator[Vector]:
    yield filter_defaults(MovingAverage)
    for rounding in ROUNDINGS:
        yield moving_rounding(rounding)
    yield (Vector(MovingAverage, "retune", "A change keeps y and clears the remainder.", n=4)
           .note("no change: the remainder 3 survives").feed(3).set(n=4, rounding="carry").feed(1)
           .note("n clears it").feed(4).set(n=5).feed(3)
           .note("so does rounding").set(rounding="zero").set(rounding="carry").feed(5)
           .note("y stays").hold(20000, 5).set(n=1000).hold(-20000, 5).set(n=2, rounding="floor").hold(-20000, 5))


def moving_rounding(rounding: str) -> Vector:
    vector = Vector(MovingAverage, rounding, f"Rounding by {rounding}: ties, the dead band, differences of 17 bits.",
                    n=4, rounding=rounding)
    for n, differences in ((4, range(-7, 8)), (3, range(-4, 5)), (1000, (499, 500, 999, 1000, -500, -501, -1000))):
        vector.note(f"x - y steps across the ties of n={n}").set(n=n)
        for difference in differences:
            vector.feed(vector.outputs[0] + difference)
    vector.note("where a small input comes to rest").set(n=8).hold(20, 40).hold(-20, 40)
    vector.note("n=1 follows at once").set(n=1).feed(TOP, BOTTOM, TOP, 0, -1)
    for n in (2, 257, 1000):
        for start, goal in ((TOP, BOTTOM), (BOTTOM, TOP)):
            vector.note(f"from rail to rail, n={n}").set(n=1).feed(start).set(n=n).feed(start, goal, goal, goal)
    return vector


@cases_of(BlockAverage)
def block_cases() -> Iterator[Vector]:
    yield filter_defaults(BlockAverage)
    for rounding in ROUNDINGS:
        yield block_rounding(rounding)
        yield longest_block(rounding)
    yield (Vector(BlockAverage, "retune", "A change keeps y, and clears sum, count and remainder.",
                  n=4, rounding="carry")
           .note("no change: the block goes on").feed(100, 200).set(n=4).feed(300, 403)
           .note("and the remainder 3 survives").set(rounding="carry").feed(0, 0, 0, 401)
           .note("n, with a remainder and half a block").feed(0, 0, 0, 43, 5000, 5000).set(n=3).feed(1, 2, 2)
           .note("rounding").feed(9000).set(rounding="nearest").feed(-10, -20, -32)
           .note("n below the count").set(n=100).hold(7, 50).set(n=2).feed(10, 20, 30, 40))


def block_rounding(rounding: str) -> Vector:
    vector = Vector(BlockAverage, rounding, f"Rounding by {rounding}: ties and remainders of both signs.",
                    n=4, rounding=rounding)
    for n in (4, 3):
        vector.note(f"sums across the ties of n={n}").set(n=n)
        for total in range(-n - 2, n + 3):
            vector.feed(*[0] * (n - 1), total)
    return (vector.note("n=1 follows at once").set(n=1).feed(*EDGES[-4:])
            .note("sums past 16 bits").set(n=2).feed(TOP, TOP, BOTTOM, BOTTOM, TOP, BOTTOM, TOP, TOP - 1)
            .set(n=7).feed(*noise(7, 14, TOP))
            .note("counts past 8 bits").set(n=256).hold(-3, 255).feed(125).set(n=257).hold(TOP, 256).feed(0))


def longest_block(rounding: str) -> Vector:
    vector = Vector(BlockAverage, f"longest_{rounding}", f"n=65535 with {rounding}: sums just inside int32.",
                    n=65535, rounding=rounding)
    vector.note("one short of the largest sum, which leaves the largest remainder").hold(TOP, 65534).feed(TOP - 1)
    vector.note("the largest sum").hold(TOP, 65535)
    vector.note("the smallest sum").hold(BOTTOM, 65535)
    vector.note("just under a half above the bottom").hold(BOTTOM, 65534).feed(-1)
    return vector.note("a tie, with n past int16").set(n=32768).hold(BOTTOM, 32767).feed(-16384)


@cases_of(Boxcar)
def boxcar_cases() -> Iterator[Vector]:
    yield filter_defaults(Boxcar)
    vector = Vector(Boxcar, "ties", "Ties of both signs go up.", n=4)
    for n in (4, 3):
        vector.set(n=n)
        for total in range(-n - 2, n + 3):
            vector.hold(0, n - 1).feed(total)
    yield vector.note("n=1 follows at once").set(n=1).feed(*EDGES)
    yield (Vector(Boxcar, "longest", "The largest sums, and the ties beside them.", n=100)
           .hold(TOP, 101).feed(TOP - 50, TOP - 1).hold(BOTTOM, 101).feed(BOTTOM + 49, BOTTOM + 1))
    yield (Vector(Boxcar, "retune", "A change of n takes in older inputs, and zeros from before power-on.", n=2)
           .feed(1000, 2000, 3000).set(n=5).feed(4000).set(n=1).feed(*noise(2, 98, TOP))
           .set(n=100).feed(1, 2).set(n=7).feed(3, 4).set(n=99).feed(5, 6))
    yield (Vector(Boxcar, "null", "A wave whose period is n ticks leaves only its mean.", n=4)
           .feed(*[1500, 1200, 500, 800] * 3))
