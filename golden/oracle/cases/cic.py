"""Cases of cic."""
from collections.abc import Iterator

from ..arithmetic import ROUNDINGS, clamp, nearest
from ..model import INT32
from ..models.wide import Cic
from ..registry import cases_of
from ..vector import Vector
from .signals import filter_defaults
from .wide import complete, full_noise, hold_rails, steps

ORDERS = range(1, 7)


@cases_of(Cic)
def cases() -> Iterator[Vector]:
    yield filter_defaults(Cic)
    for rounding in ROUNDINGS:
        yield rounding_steps(rounding)
    yield orders()
    yield growth()
    yield largest()
    yield (Vector(Cic, "retune", "Any change restarts the filter.",
                  order=6, decimate=2, shift=5, rounding="carry").hold(1001, 13)
           .note("no change: it runs on").set(shift=5).hold(1001, 13)
           .note("a lower order, then a higher one").set(order=2).hold(1001, 5).set(order=4).hold(1001, 9)
           .set(width=32).hold(1001, 9).set(rounding="zero").hold(1001, 3).set(decimate=3).hold(1001, 4)
           .set(shift=4).hold(1001, 3))


def rounding_steps(rounding: str) -> Vector:
    """A level that fills the filter makes most of each sum, and the newest input, whose tap is 1, the rest."""
    vector = Vector(Cic, rounding, f"Rounding by {rounding}: both sides of the steps at zero and at the limits.",
                    width=32, rounding=rounding)
    assert isinstance(vector.model, Cic)
    for order, decimate, width, shifts in ((1, 4, 16, (0, 1, 13, 31, 32, 62)), (1, 5, 32, (0, 1, 31, 32, 33)),
                                           (2, 512, 32, (17,)), (6, 64, 27, (62,))):
        for shift in shifts:
            vector.set(order=order, decimate=decimate, width=width, shift=shift)
            gain = decimate**order
            for total in steps(vector, INT32):
                level = clamp(nearest(total, gain), *vector.model.ports[0])
                complete(vector, [level] * (order * decimate - 1), total - level * (gain - 1), vector.model.round)
    return vector


def orders() -> Vector:
    vector = Vector(Cic, "orders", "Each order on noise, and on levels under which its integrators wrap many times.",
                    width=32)
    for order in ORDERS:
        for index, (decimate, width, shift) in enumerate(((2, 2, 0), (3, 17, order), (2, 31, order))):
            vector.set(order=order, decimate=decimate, width=width, shift=shift,
                       rounding=ROUNDINGS[(order + index) % 4])
            full_noise(vector, order, decimate * (order + 2))
        for width in (32 - 2 * order, 32):
            vector.note("wrapping: integrators of 32 bits at any order, and of 64 bits from order 3")
            vector.set(decimate=3, width=width, shift=2 * order, rounding="floor")
            vector.hold(vector.model.ports[0][1], 9000 if (order, width) == (3, 32) else 1200)
            full_noise(vector, order, 6)
    return vector


def growth() -> Vector:
    vector = Vector(Cic, "growth", "Sums that just fit 32 bits and that just do not, with and without the rounding.",
                    width=32)
    for order in ORDERS:
        for decimate in (15, 16, 17):
            vector.set(order=order, decimate=decimate, width=32 - 4 * order, shift=0, rounding="floor")
            hold_rails(vector, order * decimate)
    for rounding in ROUNDINGS:
        for decimate, width, shift in ((16, 24, 8), (16, 24, 9), (16, 25, 9), (15, 24, 28), (15, 24, 29), (15, 24, 31)):
            vector.set(order=2, decimate=decimate, width=width, shift=shift, rounding=rounding)
            hold_rails(vector, 3 * decimate)
    return vector


def largest() -> Vector:
    vector = Vector(Cic, "largest", "Each order with the largest decimate that its width allows, on the rails.",
                    width=32)
    formats = ((4096, 32, 12), (4096, 32, 24), (1625, 32, 32), (255, 32, 33), (84, 32, 31), (1290, 2, 40))
    for order, (decimate, width, shift) in zip(ORDERS, formats, strict=True):
        vector.set(order=order, decimate=decimate, width=width, shift=shift, rounding=ROUNDINGS[order % 4])
        hold_rails(vector, order * decimate)
    for rounding in ROUNDINGS:
        hold_rails(vector.set(order=6, decimate=40, width=32, shift=58, rounding=rounding), 7 * 40)
        hold_rails(vector.note("exactly 2^63").set(decimate=64, width=27, shift=62), 8 * 64)
    return vector
