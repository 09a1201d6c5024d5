"""Cases of pid_percent."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..models.pid import ANTIWINDUPS, PidPercent
from ..registry import cases_of
from ..vector import Vector
from .pid import close_loop, errors, wander

MIDDLE = 5000


@cases_of(PidPercent)
def cases() -> Iterator[Vector]:
    yield close_loop(Vector(PidPercent, "defaults", "The default settings in a loop."), (4000, 7500, 2000), 10)
    for number in range(3):
        yield response(number)
    for mode in ANTIWINDUPS:
        yield windup(mode)
    yield from (limits(), tolerance(), input_clamp(), gain_rounding(), extreme_gains(), no_integral(), retune())
    yield sum_of_errors()


def around_middle(*values: int) -> list[tuple[int, int]]:
    return errors(*values, x=MIDDLE)


def response(number: int) -> Vector:
    sign = -1 if number == 1 else 1
    return (Vector(PidPercent, f"response{number}", f"Response {number}: its sign, its limits and its presets.",
                   g=50, ti=0, td=0, tolerance=0, response=number)
            .note("e/2: ties round up before the sign is applied")
            .feed(*around_middle(*range(-3, 4), 1998, 1999, 2000, 2002, -1998, -1999, -2000, -2002))
            .note("the hidden limit on the side that is off").set(g=10, ti=10, antiwindup="clamp")
            .feed(*around_middle(*[-4000 * sign] * 5, *[2500 * sign] * 10, -300 * sign, 0))
            .note("a preset gives back its output").set(td=5).call("preset", 400, 5300, MIDDLE)
            .feed(*around_middle(300, 300))
            .note("clamped to 0..1000").set(ti=0, td=0).call("preset", 1001, 0, 0).feed(*around_middle(-500 * sign))
            .call("preset", -1, 0, 0).feed(*around_middle(500 * sign))
            .call("preset", TOP, 0, 0).feed(*around_middle(-500 * sign))
            .call("preset", BOTTOM, 0, 0).feed(*around_middle(500 * sign)))


def windup(mode: str) -> Vector:
    vector = Vector(PidPercent, mode, f"Anti-windup {mode}, with the limits 0..1000 and -1000..1000.",
                    g=13, ki=7, ti=11, kd=9, td=4, antiwindup=mode, track_shift=2)
    for number in (0, 2):
        vector.note(f"response {number}: up, down and up again").set(response=number).call("preset", 0, 0, 0)
        vector.hold((8000, MIDDLE), 8).hold((1000, MIDDLE), 12).hold((7500, MIDDLE), 14)
    vector.note("u on the upper limit, then one count past it").set(g=100, ki=10, ti=10, td=0, tolerance=0)
    vector.call("preset", 0, 0, 0).feed(*around_middle(500, 0)).call("preset", 1, 0, 0).feed(*around_middle(500, 0))
    vector.note("the derivative alone saturates, against the sign of the error").set(td=100)
    return vector.call("preset", 500, 0, 300).feed(*around_middle(-20, -20, -20))


def limits() -> Vector:
    vector = Vector(PidPercent, "limits", "Each response's limits, seen in where anti-windup leaves the integral.",
                    g=100, ti=10, td=0, tolerance=0, antiwindup="clamp")
    for number in range(3):
        if number > 0:
            vector.set(response=number)
        for sign in (1, -1):
            vector.note(f"response {number}: wind {'up' if sign > 0 else 'down'}, then read I through Kp alone")
            vector.set(ti=10).feed(*around_middle(3000 * sign))
            vector.set(ti=0).feed(*around_middle(-1500, -500, 500, 1500))
    vector.note("track, with its default shift, takes back the whole excess")
    return vector.set(ti=10, antiwindup="track").call("preset", 0, 0, 0).feed(*around_middle(700, 0))


def tolerance() -> Vector:
    vector = Vector(PidPercent, "tolerance", "An error counts in full from the tolerance's edge, and not under it.",
                    g=40, ti=0, td=0)
    for band in (10, 0, 1, 100):
        edge = 10 * band
        vector.note(f"the edge is at {edge}").set(tolerance=band).call("preset", 500, 0, 0)
        vector.feed(*around_middle(edge - 1, edge, edge + 1, 1 - edge, -edge, -edge - 1))
    return (vector.note("integral and derivative see the zeroed error").set(tolerance=10, ti=50, td=10)
            .call("preset", 500, 0, 0).feed(*around_middle(99, 99, 100, 100, 99, 99, -100, -99, 0))
            .note("the measurement's derivative acts inside the band").set(derivative="measurement")
            .feed((MIDDLE, 5040), (MIDDLE, 4960), (MIDDLE, 4960))
            .note("a preset zeroes its error too").set(derivative="error")
            .call("preset", 300, 5099, MIDDLE).feed(*around_middle(0, 0))
            .call("preset", 300, 5100, MIDDLE).feed(*around_middle(0, 0)))


def input_clamp() -> Vector:
    outside = ((10001, 9990), (9990, 10001), (-1, 10), (10, -1), (TOP, 10001), (BOTTOM, -1), (TOP, 9999), (1, BOTTOM))
    vector = Vector(PidPercent, "input_clamp", "Inputs are clamped to 0..10000 before any use.",
                    g=100, ti=0, td=0, tolerance=0)
    vector.note("in the error").call("preset", 500, 0, 0).feed(*outside)
    vector.note("before the tolerance").set(tolerance=2).feed((10020, 9990), (-20, 10), (10020, 9980))
    vector.note("in the measurement's derivative").set(tolerance=0, td=10, derivative="measurement")
    vector.feed(*((10000, x) for x in (10000, 10001, TOP, 9999)), *((0, x) for x in (0, -1, BOTTOM, 1)))
    return (vector.note("in a preset").call("preset", 500, TOP, 12000).hold((10000, 9990), 2)
            .call("preset", 500, BOTTOM, -2000).hold((0, 10), 2)
            .note("the widest error").set(g=3, td=0).call("preset", 500, 0, 0).feed((TOP, BOTTOM), (BOTTOM, TOP)))


def gain_rounding() -> Vector:
    vector = Vector(PidPercent, "gain_rounding", "Five times 0.1 or 0.7 is a tie but for the gain's last bit.",
                    tolerance=0)
    for tenths in (1, 7):
        vector.note(f"Kp, Ki and Kd of {tenths}/10")
        vector.set(g=10 * tenths, ki=0, kd=0).call("preset", 500, 0, 0).feed(*around_middle(5, -5, 0))
        vector.set(g=100, ki=tenths, ti=10).feed(*around_middle(5, -10, 5, 0))
        vector.set(ki=0, kd=tenths, td=10).feed(*around_middle(5, 0))
    return vector


def extreme_gains() -> Vector:
    up, down = (10000, 0), (0, 10000)
    return (Vector(PidPercent, "extreme_gains", "Gains at both ends of their ranges, and the integral's clamp.",
                   g=100, ki=100, kd=100, ti=1, td=1000, cycle=1000, tolerance=0, response=2)
            .note("Ki is 10000: the 22nd tick reaches 2^61").hold(up, 100)
            .note("errors that add up to 214748 leave 2^31 - 10000*214748 = 3648").hold(down, 21)
            .feed(*around_middle(-4748)).set(ki=0, kd=0).feed(*around_middle(-3000))
            .note("and the same at -2^61").set(ki=100).hold(down, 100).hold(up, 21)
            .feed(*around_middle(4748)).set(ki=0).feed(*around_middle(4000))
            .note("the largest Kd, cancelled by the integral").set(ki=100).call("preset", 500, 0, 0)
            .feed(*around_middle(-1)).set(ki=0, kd=100, cycle=1).feed(*around_middle(0, 0), up, down, up)
            .note("the smallest Ki and Kd").set(g=1, ki=1, kd=1, ti=1000, td=1).call("preset", 0, 0, 0).hold(up, 500)
            .note("products of the settings past 16 bits").set(g=97, ki=89, kd=83, ti=997, td=991, cycle=983)
            .call("preset", 500, 0, 0).feed(*wander(40, 12, 8, MIDDLE)))


def no_integral() -> Vector:
    vector = Vector(PidPercent, "no_integral", "Ki = 0 through g, ki or ti: no mode touches the integral.")
    for mode in ("clamp", "track"):
        for g, ki, ti in ((0, 10, 5), (50, 0, 5), (50, 10, 0)):
            vector.note(f"{mode}, from an integral of 2500").set(g=50, td=0, antiwindup=mode)
            vector.call("preset", 500, 1000, MIDDLE).set(g=g, ki=ki, ti=ti).feed(*around_middle(3000, -4400))
            vector.set(g=50, ti=0).feed(*around_middle(-4000))
    return vector


def retune() -> Vector:
    vector = Vector(PidPercent, "retune", "A change keeps the integral and the past error and measurement.",
                    ti=20, td=8, derivative="measurement")
    vector.note("the first step has no derivative").hold((6000, 2000), 5)
    changes = {"g": 8, "ki": 4, "kd": 25, "ti": 30, "td": 3, "cycle": 7, "tolerance": 30, "response": 2}
    for seed, (name, value) in enumerate(changes.items()):
        vector.set(**{name: value}).feed(*wander(50 + seed, 4, 700, MIDDLE))
    return (vector.set(derivative="error").feed(*wander(60, 4, 700, MIDDLE))
            .note("response 1 inherits the integral with its sign").set(response=1).hold((500, 9500), 10))


def sum_of_errors() -> Vector:
    vector = Vector(PidPercent, "sum", "Under retune=sum the present gain multiplies the whole sum of errors.",
                    td=0, retune="sum").hold((5400, MIDDLE), 5)
    for name, value in {"g": 8, "ki": 4, "ti": 30, "cycle": 70}.items():
        vector.set(**{name: value}).hold((5200, MIDDLE), 2)
    for name, value in {"g": 8, "ki": 4, "ti": 30}.items():
        vector.note(f"the sum goes on under {name}=0, without errors inside the tolerance").set(**{name: 0})
        vector.feed(*around_middle(300, 99, -100)).set(**{name: value}).feed(*around_middle(0))
    return (vector.note("a preset stands for a sum").set(response=1).call("preset", 300, 4800, MIDDLE)
            .feed(*around_middle(-200)).set(g=16).feed(*around_middle(-200)))
