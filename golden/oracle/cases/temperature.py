"""Cases of thermocouple and pt100."""
from collections.abc import Iterator
from itertools import pairwise

from ..arithmetic import BOTTOM, TOP
from ..model import INT32
from ..models.temperature import Pt100, Thermocouple, signal_at
from ..sensor_curve import Curve, pt100_curve, thermocouple_curve
from ..standards import THERMOCOUPLES
from ..registry import cases_of
from ..vector import Vector
from .signals import around

FAR = [*INT32, -2**23 - 1, 2**23, *around(-2**20, 2**20)]


def last_steps(curve: Curve) -> Iterator[int]:
    """The readings on both sides of each segment's last step, where its products are largest."""
    for segment, following in pairwise(curve.segments[curve.rising:]):
        below = (segment.at(2 * following.start - 1) - 1) // 256
        yield from (below, below + 1)


@cases_of(Thermocouple)
def thermocouple_cases() -> Iterator[Vector]:
    yield (Vector(Thermocouple, "defaults", "The default settings.")
           .feed((0, 0), (0, 250), (3096, 250), (-1000, 250), (1000, -200))
           .note("a change of type counts at once").set(type="J").feed((3096, 250)))
    for letter in THERMOCOUPLES:
        curve = thermocouple_curve(letter)
        first, last = curve.segments[curve.rising], curve.segments[-1]
        yield (Vector(Thermocouple, f"type_{letter.lower()}", "Every segment, both ways, and the ends.", type=letter)
               .feed(*((uv, 0) for uv in last_steps(curve)))
               .note("as the cold junction").feed(*((-3, segment.start - 1) for segment in curve.segments))
               .note("the ends").feed(*((uv, 0) for uv in around(first.value // 256, last.value // 256)))
               .feed((1000, BOTTOM), (-1000, TOP), *((uv, cj) for uv in FAR for cj in (BOTTOM, TOP))))


@cases_of(Pt100)
def pt100_cases() -> Iterator[Vector]:
    yield (Vector(Pt100, "defaults", "Every segment, and the ends.").feed(*last_steps(pt100_curve()))
           .note("the ends").feed(0, *around(18520, 100000, 390481), *FAR))
    vector = Vector(Pt100, "r0", "Other sensors: both sides of some steps, the ends, and products that leave 32 bits.")
    for r0 in (10, 99, 101, 500, 1000, 9999, 10000):
        vector.set(r0=r0)
        for twentieths in (-3999, -1, 1, 2001, 9999, 16999):
            below = (signal_at(pt100_curve(), twentieths) * r0 - 1) // 25600
            vector.feed(below, below + 1)
        vector.feed(-1, 0, *INT32, *(limit // 25600 + 1 for limit in (2**31, 2**32, 2**31 * r0, 2**32 * r0)))
    yield vector
