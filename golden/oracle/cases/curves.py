"""Cases of scale and lookup."""
from collections.abc import Iterator, Sequence

from ..arithmetic import BOTTOM, TOP
from ..model import INT32, Value
from ..models.curves import ENDS, MOST_X, POINTS, Lookup, Scale
from ..registry import cases_of
from ..vector import Vector
from .signals import EDGES, around, noise


@cases_of(Scale)
def scale_cases() -> Iterator[Vector]:
    yield Vector(Scale, "defaults", "The default settings.").feed(0, *around(500), 504, 505, 2500, *around(4500), 5000)
    for ends in ENDS:
        yield (Vector(Scale, ends, f"Both sides of each point with ends={ends}.",
                      x1=-10, y1=100, x2=10, y2=160, ends=ends)
               .feed(BOTTOM, *around(-10, 10), TOP)
               .note("falling").set(y1=-100, y2=-160).feed(BOTTOM, *around(-10, 10), TOP)
               .note("level").set(y2=-100).feed(BOTTOM, 0, TOP)
               .note("x1 = x2").set(x1=10, y2=7).feed(BOTTOM, *around(10), TOP))
    yield (Vector(Scale, "ties", "A tie goes away from y1, on both sides of x1.", x1=0, y1=1, x2=4, y2=2, ends="extend")
           .feed(*range(-7, 8)).note("falling").set(y2=0).feed(*range(-7, 8))
           .note("an odd run has none").set(x2=3).feed(*range(-3, 4)))
    yield (Vector(Scale, "extremes", "Products of 32 bits without their sign, and saturation.",
                  x1=BOTTOM, y1=BOTTOM, x2=TOP, y2=TOP, ends="extend").feed(*EDGES)
           .note("falling").set(y1=TOP, y2=BOTTOM).feed(*EDGES)
           .note("next to a tie").set(y2=BOTTOM + 1).feed(-1, 0, TOP)
           .note("the steepest").set(x2=BOTTOM + 1, y2=BOTTOM).feed(BOTTOM, BOTTOM + 1, BOTTOM + 2, 0, TOP)
           .set(x1=TOP - 1, x2=TOP).feed(BOTTOM, 0, TOP - 2, TOP - 1, TOP)
           .note("where y saturates").set(x1=0, y1=0, x2=1, y2=2).feed(*around(16384, -16384)))


def table(xs: Sequence[int], ys: Sequence[int], jumps: Sequence[int] = ()) -> dict[str, Value]:
    """The points numbered in `jumps` are reached by a jump, and the point after the last is ignored."""
    settings: dict[str, Value] = {}
    for k, x, y in zip(POINTS, xs, ys):
        settings |= {f"x{k}": x, f"y{k}": y}
    for k in POINTS[1:len(xs) + 1]:
        settings[f"response{k}"] = "ignore" if k > len(xs) else "jump" if k in jumps else "ramp"
    return settings


@cases_of(Lookup)
def lookup_cases() -> Iterator[Vector]:
    yield Vector(Lookup, "defaults", "The default settings.").feed(*around(0, 50, 100), *INT32)
    xs = [-70000, -300, -10, 0, 4, 40, 41, 1000, 32768, 65536, 100000]
    vector = Vector(Lookup, "points", "Both sides of each point, reached by a ramp or a jump, or ignored.",
                    **table(xs, noise(4, 11, TOP))).feed(*around(*xs), *INT32)
    vector.note("jumps").set(**{f"response{k}": "jump" for k in POINTS[1:]}).feed(*around(*xs))
    for k in reversed(POINTS[1:]):
        vector.note(f"ending before point {k}").set(**{f"response{k}": "ignore"}).feed(xs[k - 2], xs[k - 2] + 1)
    yield vector.note("points after an ignored one are free").set(response3="ramp", x3=-MOST_X).feed(*INT32)
    yield (Vector(Lookup, "ties", "A tie goes away from the point before. Of equal x, the first point counts.",
                  **table([0, 4, 8, 12, 16], [0, 1, 0, -1, 0])).feed(*range(17))
           .note("equal x").set(**table([0, 0, 4, 4, 4, 8, 8], [1, 10, 50, 60, 70, 30, 99], [4])).feed(*range(-1, 10)))
    yield long_ramps()
    yield (Vector(Lookup, "time", "Intervals from time 0; an input of 0 gives 0 and starts again.",
                  axis="time", **table([-5, 4, 2, 1, 4], [10, 12, 50, -7, -9], [3]))
           .feed(0).hold(1, 14).feed(0).hold(-1, 3).note("any input but 0 runs").feed(0, 256, 65536, *INT32)
           .note("a change keeps the time, which runs on past the table").hold(1, 20).set(x5=40, y5=393).hold(1, 3)
           .note("so does one of the axis").set(axis="data", x3=5, x4=6).set(axis="time").hold(1, 2)
           .note("but a tick over data starts it again").set(axis="data").feed(5).set(axis="time").hold(1, 3)
           .note("one point").set(response2="ignore").feed(1, 0, 1, 1))
    yield (Vector(Lookup, "days", "Ten intervals of a day, and a time past 16 bits.",
                  axis="time", **table([MOST_X] * 11, [BOTTOM, TOP] * 5 + [0]))
           .hold(1, 4000).note("one count a day").set(y2=BOTTOM + 1).hold(1, 62000)
           .set(y2=TOP).hold(1, 1400).set(x2=67402).hold(1, 700))


def long_ramps() -> Vector:
    vector = Vector(Lookup, "long", "Ramps whose products pass 32 bits, on and beside their ties.")
    for run in (65535, 65536, 65538, 131070, 2**24, MOST_X - 1, 2 * MOST_X):
        for y1, y2 in ((BOTTOM, TOP), (TOP, BOTTOM), (0, 1)):
            rise = abs(y2 - y1)
            ties = sorted({(2 * count + 1) * run // (2 * rise) for count in (0, rise // 2, rise - 1)})
            vector.set(**table([-MOST_X, run - MOST_X], [y1, y2]))
            vector.feed(*(offset - MOST_X for offset in (*around(*ties), run // 3, run)))
    return vector
