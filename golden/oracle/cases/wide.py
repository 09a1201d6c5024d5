"""What the cases of sos, fir, cic and calibrate share: inputs that bring a sum to where the output steps."""
from collections.abc import Iterator, Sequence

from ..arithmetic import Rounder, clamp, nearest
from ..model import INT32, Range
from ..vector import Vector
from .signals import noise

MIN, MAX = INT32


def full_noise(vector: Vector, seed: int, count: int) -> Vector:
    return vector.feed(*noise(seed, count, vector.model.ports[0][1]))


def hold_rails(vector: Vector, count: int) -> Vector:
    low, high = vector.model.ports[0]
    return vector.hold(low, count).hold(high, count)


def split(total: int, count: int) -> tuple[int, ...]:
    """`count` nearly equal numbers with this sum."""
    return tuple((total + index) // count for index in range(count))


def first_sum(quotient: int, shift: int, rounding: str) -> int:
    """The smallest sum that rounds to this quotient; under carry, with the remainder in it."""
    if rounding == "nearest":
        return (quotient << shift) - (1 << shift) // 2
    if rounding == "zero" and quotient <= 0:
        return ((quotient - 1) << shift) + 1
    return quotient << shift


def steps(vector: Vector, limits: Range) -> Iterator[int]:
    """The sums on both sides of the steps about zero, of those onto each limit, and of those past it."""
    settings, (low, high) = vector.model.settings, limits
    firsts = {first_sum(quotient, settings.number("shift"), settings.word("rounding"))
              for quotient in (0, 1, high, high + 1, low, low + 1)}
    return iter(sorted({first - below for first in firsts for below in (0, 1)}))


def complete(vector: Vector, older: Sequence[int], rest: int, rounder: Rounder) -> None:
    """Feeds the older inputs, and then `rest` less the remainder to a tap of 1. Does nothing if `rest` does not fit."""
    port = vector.model.ports[0]
    if rest == clamp(rest, *port):
        vector.feed(*older).feed(clamp(rest - rounder.r, *port))


def reach_steps(vector: Vector, taps: Sequence[int], limits: Range, rounder: Rounder) -> None:
    """Brings the sum to each of `steps` that the inputs can reach. The taps start with 1 and end with the largest."""
    for rest in steps(vector, limits):
        older = []
        for tap in reversed(taps[1:]):
            older.append(clamp(nearest(rest, tap), *vector.model.ports[0]))
            rest -= tap * older[-1]
        complete(vector, older, rest, rounder)
