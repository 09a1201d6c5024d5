"""Cases of sos."""
from collections.abc import Iterator

from ..arithmetic import ROUNDINGS, signed
from ..model import INT32
from ..models.wide import Sos
from ..registry import cases_of
from ..vector import Vector
from .signals import around, noise
from .wide import MAX, MIN, first_sum, full_noise, hold_rails, reach_steps, split

# Stable sections with 30 fraction bits.
LOW_PASS = (72429549, 144859098, 72429549, 1227265970, -443242341)
HIGH_PASS = (959420891, -1918841782, 959420891, 1906634751, -857306989)
THROUGH = (2**30, 0, 0, 0, 0)


@cases_of(Sos)
def cases() -> Iterator[Vector]:
    yield Vector(Sos, "defaults", "The default settings pass the input through.").feed(0, 1, -1, MAX, MIN, 65536)
    for rounding in ROUNDINGS:
        yield rounding_steps(rounding)
        yield large_sums(rounding)
    yield cascades()
    yield output_stage()
    yield saturated_sections()
    yield (Vector(Sos, "retune", "Any change restarts every section.",
                  coefficients=(3, 5, 7, 2, -1) * 2, shift=3, rounding="carry").feed(101, 203, 307)
           .note("no change: it runs on").set(shift=3).feed(101, 203, 307)
           .note("fewer sections, then more").set(coefficients=(3, 5, 7, 2, -1)).feed(101, 203, 307)
           .set(coefficients=(3, 5, 7, 2, -1) * 8).feed(101, 203, 307).set(width=16).feed(101, 203, 307)
           .set(fraction=4).feed(101, 203, 307).set(rounding="zero").feed(101, 203, 307).set(shift=4).feed(10001))


def rounding_steps(rounding: str) -> Vector:
    vector = Vector(Sos, rounding, f"Rounding by {rounding}: both sides of the steps at zero and at the limits.",
                    rounding=rounding)
    assert isinstance(vector.model, Sos)
    for size, taps, shifts in (("under 2^31", (1, 2**30 + 1), (0, 1, 30)), ("under 2^32", (1, 2**30, MIN), (16, 31)),
                               ("over 2^32", (1, MIN, MIN), (0, 1, 17, 31))):
        vector.note(f"coefficients whose absolute sum is {size}")
        for shift in shifts:
            vector.set(coefficients=(*taps, 0, 0, 0)[:5], shift=shift)
            reach_steps(vector, taps, INT32, vector.model.sections[0].round)
    return vector


def large_sums(rounding: str) -> Vector:
    vector = Vector(Sos, f"large_{rounding}", f"Sums about 2^62 and 2^63, and beyond 64 bits, with {rounding}.",
                    shift=31, rounding=rounding)
    for total in (*around(2**31), 2**32 - 2, *around(2**32)):
        vector.note(f"an absolute sum of {total}")
        hold_rails(vector.set(coefficients=(*split(-total, 3), 0, 0)), 3)
        hold_rails(vector.set(coefficients=split(total, 5)), 6)
    b0, b1, b2, a1, a2 = split(2**32 + 5, 5)
    vector.note("coefficients that nearly cancel, and an input under which they add")
    vector.set(coefficients=(b0, -b1, b2, -a1, a2)).feed(*[MIN, MAX] * 4)
    for shift in (0, 31):
        vector.note(f"every coefficient at an end, shift {shift}")
        hold_rails(vector.set(coefficients=(MAX,) * 5, shift=shift), 4).hold(MIN, 4)
        hold_rails(vector.set(coefficients=(MIN,) * 5), 4).feed(MIN, MAX, MIN, MIN, MAX, MIN)
        vector.set(coefficients=(MIN, MAX, MIN, MIN, MAX)).feed(*[MIN, MAX] * 3)
    vector.note("sums of nearly 2^64, whose low 64 bits are small").set(coefficients=(MAX, MAX, 0, MAX, MAX))
    vector.hold(MIN, 4).set(shift=31).hold(MAX, 4)
    vector.note("large products that cancel").set(coefficients=(MAX, MAX - 6, MIN + 12345, MIN + 999, -2**29 - 77))
    vector.feed(*noise(1, 8, 2**20)).feed(*noise(2, 8, 2**28, MAX - 2**28), *noise(3, 8, 2**28, MIN + 2**28))
    return vector


def cascades() -> Vector:
    vector = Vector(Sos, "cascades", "Each number of sections, each with its own state and remainder.")
    formats = ((32, 0), (16, 16), (17, 3), (31, 1), (24, 8), (16, 0), (2, 30))
    runs = [(count, ROUNDINGS[count % 4]) for count in range(1, 8)] + [(8, rounding) for rounding in ROUNDINGS]
    for index, (count, rounding) in enumerate(runs):
        width, fraction = formats[index % len(formats)]
        centres = (2**30 - 2**27, 2**27, -2**27, 2**28, -2**28) * count
        coefficients = tuple(centre + step for centre, step in zip(centres, noise(index, 5 * count, 2**27)))
        full_noise(vector.set(coefficients=coefficients, width=width, fraction=fraction, rounding=rounding), index, 10)
    for rounding in ROUNDINGS:
        vector.note("a band pass, whose second section has an absolute sum over 2^32")
        full_noise(vector.set(coefficients=LOW_PASS + HIGH_PASS, width=32, fraction=0, rounding=rounding), 20, 8)
        vector.feed(*noise(21, 6, 50))
    for place in range(3):
        vector.note(f"only section {place} has sums beyond 64 bits")
        hold_rails(vector.set(coefficients=THROUGH * place + (MAX,) * 5 + THROUGH * (2 - place)), 4)
    return vector


def output_stage() -> Vector:
    """With shift = fraction, an input of 1 brings b0, b1 and b2 in turn to the last rounding."""
    vector = Vector(Sos, "output", "The fraction is rounded to nearest, whatever the rounding, and then saturated.")
    for index, (width, fraction) in enumerate(((2, 0), (2, 1), (2, 30), (16, 0), (16, 8), (16, 16), (17, 15), (31, 0),
                                               (31, 1))):
        low, high = signed(width)
        vector.set(width=width, fraction=fraction, shift=fraction, rounding=ROUNDINGS[index % 4])
        firsts = [first_sum(quotient, fraction, "nearest") for quotient in (0, 1, high, high + 1, low, low + 1)]
        values = sorted({MIN, MAX} | {v for first in firsts for v in (first - 1, first) if MIN <= v <= MAX})
        for first in range(0, len(values), 3):
            vector.set(coefficients=(*values[first:first + 3], 0, 0, 0, 0)[:5]).feed(1, 0, 0)
        vector.set(coefficients=(1, 0, 0, 0, 0), shift=0).feed(low, high, -1)
    return vector


def saturated_sections() -> Vector:
    vector = Vector(Sos, "saturation", "A section saturates to 32 bits, in its feedback too, and keeps its remainder.",
                    coefficients=(1, 0, 0, 1, 0, 1, -1, 0, 0, 0), shift=0)
    vector.note("an integrator at each limit and one past it, seen through a difference")
    vector.feed(MAX - 1, 1, 1, -1, MIN, MIN + 3, -1, -1, 1)
    vector.note("the same in a2").set(coefficients=(1, 0, 0, 0, 1)).feed(MAX, MIN, 1, -1, -1, 1)
    vector.note("the width limits only the output").set(coefficients=(1, 0, 0, 1, 0), width=16)
    vector.hold(32767, 3).hold(-32768, 6).hold(32767, 3)
    for coefficients, shift in (((37, 0, 0, 0, 0), 3), ((MAX - 98765, 0, 0, 0, 0, 2**28 + 54321, 0, 0, 0, 0), 29),
                                ((MAX - 7654321, MAX - 123456789, MAX - 987654321, 0, 0), 30)):
        vector.note("carry through saturation").set(coefficients=coefficients, shift=shift, width=32, rounding="carry")
        for level in (MAX - 1000, MIN + 1000):
            vector.feed(*noise(shift, 3, 1000, level), *noise(shift + 1, 8, 1000))
    return vector
