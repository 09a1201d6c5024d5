"""Saturation and rounding. Every divisor is positive, but that of `nearest` may be negative too."""
from decimal import Decimal
from fractions import Fraction

BOTTOM, TOP = -32768, 32767
ROUNDINGS = ("floor", "zero", "nearest", "carry")


def clamp(value: int, low: int, high: int) -> int:
    return max(low, min(value, high))


def sat(value: int) -> int:
    return clamp(value, BOTTOM, TOP)


def signed(width: int) -> tuple[int, int]:
    """The ends of a signed number of `width` bits."""
    return -1 << (width - 1), (1 << (width - 1)) - 1


def nearest(n: int, d: int) -> int:
    """floor(n/d + 1/2)"""
    return (2 * n + d) // (2 * d)


def toward_zero(n: int, d: int) -> int:
    return -(-n // d) if n < 0 else n // d


def on_line(x: int, first: tuple[int, int], second: tuple[int, int]) -> int:
    """The nearest integer to the line through two points; a tie goes away from the first point's y."""
    (x1, y1), (x2, y2) = first, second
    rise = (x - x1) * (y2 - y1)
    return y1 + (nearest(rise, x2 - x1) if rise >= 0 else -nearest(-rise, x2 - x1))


def fitted(value: Decimal | int) -> Fraction:
    """The last convergent of the continued fraction whose numerator and denominator are below 2^31."""
    n, d = abs(Fraction(value)).as_integer_ratio()
    before, last = (0, 1), (1, 0)
    while d:
        term, n, d = n // d, d, n % d
        following = (term * last[0] + before[0], term * last[1] + before[1])
        if max(following) >= 2**31:
            break
        before, last = last, following
    return Fraction(*last) if value >= 0 else -Fraction(*last)


class Rounder:
    """round(n/d) under one `rounding` setting, with the remainder that `carry` keeps."""

    def __init__(self, rounding: str) -> None:
        self.rounding = rounding
        self.r = 0

    def __call__(self, n: int, d: int) -> int:
        if self.rounding == "floor":
            return n // d
        if self.rounding == "zero":
            return toward_zero(n, d)
        if self.rounding == "nearest":
            return nearest(n, d)
        q, self.r = divmod(n + self.r, d)
        return q
