"""Cases of fir."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, ROUNDINGS, TOP, signed
from ..models.wide import Fir
from ..registry import cases_of
from ..vector import Vector
from .signals import EDGES, noise
from .wide import MAX, MIN, full_noise, hold_rails, reach_steps, split

LENGTHS = (1, 2, 3, 4, 5, 7, 8, 9, 31, 32, 33)


@cases_of(Fir)
def cases() -> Iterator[Vector]:
    yield Vector(Fir, "defaults", "The default settings pass the input through.").feed(*EDGES)
    for rounding in ROUNDINGS:
        yield rounding_steps(rounding)
        yield large_sums(rounding)
    yield lengths("lengths_small", "Taps and inputs of 16 bits, sums of 32.", largest=1900, width=16, shift=14)
    yield lengths("lengths_int16", "Taps and inputs of 16 bits, larger sums.", largest=TOP, width=16, shift=17)
    yield lengths("lengths_int32", "Taps and inputs beyond 16 bits.", largest=2**26, width=32, shift=28)
    yield longest("longest_int16", largest=999, width=16, shift=15)
    yield longest("longest_int32", largest=99999, width=32, shift=22)
    yield int16_edges()
    yield decimation()
    yield (Vector(Fir, "retune", "Any change restarts the filter.",
                  taps=(3, 5, 7), shift=3, decimate=2, rounding="carry").feed(101, 207, 307)
           .note("no change: it runs on").set(shift=3).feed(101, 207, 307)
           .note("fewer taps, then more").set(taps=(3,)).feed(101, 207, 307).set(taps=(3, 5, 7, 9, 11)).hold(101, 5)
           .set(width=32).feed(101, 207, 307).set(rounding="zero").feed(101, 207, 307).set(decimate=3).hold(101, 4)
           .set(shift=4).hold(101, 3))


def rounding_steps(rounding: str) -> Vector:
    vector = Vector(Fir, rounding, f"Rounding by {rounding}: both sides of the steps at zero and at the limits.",
                    width=32, rounding=rounding)
    assert isinstance(vector.model, Fir)
    for width, taps, shifts in ((2, (1, 2, 4), (0, 1)), (16, (1, TOP), (0, 1, 14, 31)), (16, (1, TOP, BOTTOM), (15,)),
                                (17, (1, 2**17), (16,)), (31, (1, 2**30), (1,)), (32, (1, MAX - 1, MIN), (0, 31))):
        for shift in shifts:
            vector.set(taps=taps, width=width, shift=shift)
            reach_steps(vector, taps, signed(width), vector.model.round)
    return vector


def large_sums(rounding: str) -> Vector:
    vector = Vector(Fir, f"large_{rounding}", f"Sums about 2^31, and the largest that are accepted, with {rounding}.",
                    width=32, rounding=rounding)
    for width, shift in ((16, 15), (16, 18), (8, 26)):
        vector.note("the sum just fits 32 bits or just does not: alone, with half the divisor, with all of it")
        vector.set(width=width, shift=shift)
        borders = {(2**31 - added) >> (width - 1) for added in (0, 2**(shift - 1), 2**shift)}
        for total in sorted({border + step for border in borders for step in (-1, 0)} | {max(borders) + 1}):
            hold_rails(vector.set(taps=split(-total, 3)), 3).hold(signed(width)[0], 3)
        hold_rails(vector.set(taps=split(max(borders) + 1, 3)), 3)
    vector.note("taps that cancel, and an input under which they add")
    vector.set(taps=(20000, -20000) * 2, width=16, shift=17).feed(*[BOTTOM, TOP] * 3)
    for width, shift, count in ((32, 31, 2), (32, 0, 3), (31, 31, 4), (28, 30, 33)):
        vector.note("the largest taps that are accepted")
        total = (2**63 - 2**shift) >> (width - 1)
        hold_rails(vector.set(taps=split(-total, count), width=width, shift=shift), count).hold(0, count).feed(1, -1)
    return hold_rails(vector.set(taps=split(2**32 - 1, 3), width=32, shift=31), 3)


def lengths(case: str, about: str, largest: int, width: int, shift: int) -> Vector:
    vector = Vector(Fir, case, f"Each length, until every input has been replaced. {about}", width=width, shift=shift)
    for index, length in enumerate(LENGTHS):
        vector.set(taps=tuple(noise(length, length, largest)), rounding=ROUNDINGS[index % 4])
        full_noise(vector, 100 + length, length + min(length, 9) + 2)
    return vector


def longest(case: str, largest: int, width: int, shift: int) -> Vector:
    vector = Vector(Fir, case, "1,024 taps, until every input has been replaced twice.",
                    taps=tuple(noise(width, 1024, largest)), width=width, shift=shift, decimate=101)
    for level in noise(1, 31, signed(width)[1]):
        vector.hold(level, 69)
    return vector


def int16_edges() -> Vector:
    vector = Vector(Fir, "int16", "Taps and inputs just inside and just outside int16.", width=17, shift=16)
    vector.set(width=16)
    for tap in (TOP, TOP + 1, BOTTOM, BOTTOM - 1):
        for taps in ((tap, 3, -5), (3, -5, tap)):
            vector.set(taps=taps).feed(BOTTOM, TOP, 12345, BOTTOM)
    for length in (2, 8, 33):
        vector.note("every product is 2^30, so that two of them leave int32")
        vector.set(taps=(BOTTOM,) * length, shift=21).hold(BOTTOM, length + 1).feed(TOP, TOP)
    vector.note("inputs of 17 bits").set(taps=(3, -5, 7), width=17, shift=4)
    return vector.feed(TOP, TOP + 1, BOTTOM, BOTTOM - 1, *signed(17), 0, 0)


def decimation() -> Vector:
    vector = Vector(Fir, "decimate", "The output holds, and only a tick that gives one changes the remainder.",
                    taps=(9001, -7003, 12007, 5011, -3001), width=32, rounding="carry").set(width=16)
    for decimate in (2, 3, 5, 7):
        full_noise(vector.set(decimate=decimate), decimate, 4 * decimate + 1)
    for decimate in (255, 256):
        vector.set(decimate=decimate)
        for seed in range(2):
            full_noise(vector.hold(1000, decimate - 4), seed, 4)
    for taps, width in (((37, 11), 16), ((2**20 + 37, 11), 32)):
        vector.note("carry through saturation").set(taps=taps, width=width, shift=4, decimate=2)
        for rail in signed(width):
            vector.feed(rail // 3, rail // 3, *noise(width, 10, 100))
    return vector
