"""Cases of calibrate."""
from collections.abc import Iterator

from ..arithmetic import ROUNDINGS, signed
from ..models.wide import Calibrate
from ..registry import cases_of
from ..vector import Vector
from .signals import around, noise
from .wide import MAX, MIN, full_noise


@cases_of(Calibrate)
def cases() -> Iterator[Vector]:
    yield Vector(Calibrate, "defaults", "The default settings pass the input through.").feed(0, 1, -1, MAX, MIN, 65536)
    for rounding in ROUNDINGS:
        yield rounding_steps(rounding)
    yield saturation()
    yield (Vector(Calibrate, "retune", "Only a change of shift or rounding clears the remainder.",
                  gain=1, shift=2, rounding="carry")
           .note("the remainder 3 survives").feed(3).set(shift=2, rounding="carry").feed(1)
           .feed(3).set(gain=5).feed(1).feed(3).set(offset=100).feed(1).feed(3).set(width=16).feed(1)
           .note("another shift clears it").feed(3).set(gain=1, shift=3).feed(7).set(shift=2).feed(3)
           .note("so does rounding").set(rounding="floor").set(rounding="carry").feed(3, 1)
           .note("and a shift that comes back").feed(3).set(shift=5).set(shift=2).feed(3, 1))


def rounding_steps(rounding: str) -> Vector:
    vector = Vector(Calibrate, rounding, f"Rounding by {rounding}: ties and their neighbours, in products of any size.",
                    gain=1, shift=2, rounding=rounding)
    vector.feed(*range(-7, 8)).note("the offset is added after the rounding").set(offset=5).feed(*range(-6, 0))
    vector.set(offset=-5).feed(*range(1, 7))
    for gain, shift, width in ((-3, 0, 16), (3, 1, 31), (23457, 15, 16), (-54321, 16, 17), (1234567, 24, 32),
                               (MAX - 2468, 31, 32), (MIN + 13579, 31, 32)):
        vector.set(gain=gain, offset=shift - 9, shift=shift, width=width)
        divisor = 1 << shift
        for residue in sorted({r % divisor for r in around(0, divisor // 2)}):
            x = residue * pow(gain, -1, divisor) % divisor
            vector.feed(x, x - divisor)
        full_noise(vector, shift, 3)
    for shift in (0, 1, 31):
        for gain, offset in ((MIN, MIN), (MIN, MAX), (MAX, MIN), (MAX, MAX)):
            vector.set(gain=gain, offset=offset, shift=shift).feed(MIN, MAX, -1, 1, 2, -2)
    return vector.set(gain=0).feed(MIN, MAX)


def saturation() -> Vector:
    vector = Vector(Calibrate, "saturation", "Only the sum with the offset saturates, and the remainder goes on.",
                    gain=1, shift=0)
    for width in (2, 16, 17, 31, 32):
        for limit in signed(width):
            vector.set(width=width, offset=limit).feed(-1, 0, 1)
    vector.note("the offset brings back a quotient beyond 32 bits")
    vector.set(gain=3, offset=MIN).feed(*around(2**32 // 3)).set(offset=MAX).feed(*around(-(2**32 // 3)))
    vector.note("and one beyond the width").set(gain=65536, offset=-2**30, width=16).feed(*around(2**14))
    vector.note("quotients whose low 32 bits are small").set(offset=0, width=32).feed(65536, -65536)
    for width, gain, shift in ((16, 37, 4), (32, MAX - 123456789, 29)):
        vector.note("carry through saturation").set(gain=gain, shift=shift, width=width, rounding="carry")
        for rail in signed(width):
            vector.feed(rail - rail // 7, *noise(width, 6, 100))
    return vector
