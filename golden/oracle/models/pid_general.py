"""The general PID of docs/pid.md, in exact rationals."""
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor, trunc

from ..arithmetic import clamp
from ..model import INT32, Choice, Model, Number, Ratio, Refused, Settings
from .pid import ANTIWINDUPS

ZERO, HALF, TWO = Fraction(0), Fraction(1, 2), Fraction(2)


def ulp(v: Fraction) -> Fraction:
    power = TWO**(v.numerator.bit_length() - v.denominator.bit_length())
    return (power if abs(v) >= power else power / 2) / 2**26


def weigh(gain: Fraction, weight: Fraction | int) -> Fraction:
    return trunc(weight * gain / ulp(gain)) * ulp(gain) if gain else ZERO


def cut(v: Fraction) -> Fraction:
    return weigh(v, 1)


def grid(v: Fraction) -> Fraction:
    return Fraction((v.numerator << 24) // v.denominator, 2**24)


def within(v: Fraction, low: Fraction | int, high: Fraction | int) -> Fraction:
    if v < low:
        return Fraction(low)
    return Fraction(high) if v > high else v


def lim(v: Fraction) -> Fraction:
    return within(v, -2**36, 2**36)


class GeneralPid(Model):
    NAME = "pid"
    SETTINGS = {
        "kp": Ratio(1, -10**7, 10**7),
        "ti": Ratio(1, 0, 10**7),
        "td": Ratio(0, 0, 10**6),
        "ts": Ratio(Decimal("0.001"), Decimal("0.000001"), 3600),
        "b": Ratio(1, 0, 1),
        "c": Ratio(0, 0, 1),
        "n": Number(10, 0, 1000),
        "min": Number(INT32[0], *INT32),
        "max": Number(INT32[1], *INT32),
        "antiwindup": Choice("conditional", ANTIWINDUPS),
        "track_shift": Number(0, 0, 24),
        "mode": Choice("auto", ("auto", "manual")),
        "manual": Number(0, *INT32),
    }
    INPUTS = ("w", "x", "ff")
    RANGES = dict.fromkeys(INPUTS, INT32)
    CALLS = {"preset": 4}
    ARGUMENT = INT32

    def power_on(self) -> None:
        self.i = self.p = self.d = ZERO
        self.w1 = self.x1 = 0

    def configure(self, settings: Settings) -> None:
        low, high = settings.number("min"), settings.number("max")
        if low > high:
            raise Refused("min must not be above max")
        self.set_gains(settings)
        self.min, self.max = low, high
        q = self.proportional(self.w1, self.x1)
        self.i, self.p = lim(self.i + self.p - q), q

    def set_gains(self, settings: Settings) -> None:
        kp, ti, td, ts, b, c = map(settings.fraction, ("kp", "ti", "td", "ts", "b", "c"))
        n = settings.number("n")
        kp = cut(kp)
        ki = cut(kp * cut(ts / ti)) if ti else ZERO
        r = cut(td / ts)
        f = Fraction(2**48 * n // (floor(2**16 * r) + 2**16 * n), 2**32) if n else Fraction(1)
        kd = cut(cut(kp * r) * f)
        if r >= 2**24:
            raise Refused("td must be below 2^24 periods")
        if any(gain and not TWO**-60 <= abs(gain) < 2**24 for gain in (ki, kd)):
            raise Refused("a gain lies outside 2^-60..2^24")
        self.kp, self.ki, self.kd, self.f = kp, ki, kd, f
        self.kb, self.kc = weigh(kp, b), weigh(kd, c)

    def proportional(self, w: int, x: int) -> Fraction:
        return lim(grid(self.kb * w - self.kp * x))

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        if self.settings.word("mode") == "auto":
            return [self.control(*inputs)]
        manual = self.settings.number("manual")
        self.preset(manual, *inputs)
        return [clamp(manual, self.min, self.max)]

    def control(self, w: int, x: int, ff: int) -> int:
        antiwindup = self.settings.word("antiwindup") if self.ki else "none"
        self.p = self.proportional(w, x)
        self.d = lim(grid((1 - self.f) * self.d) + lim(grid(self.kc * (w - self.w1) - self.kd * (x - self.x1))))
        self.w1, self.x1 = w, x
        i = lim(self.ki * (w - x))
        j = self.i + i
        if antiwindup == "clamp":
            z = lim(grid((self.kb - self.kp) * w)) + ff
            j = within(j, self.min - z, self.max - z)
        j = lim(j)
        u = self.p + grid(j) + self.d + ff
        self.i = self.next_integral(antiwindup, i, j, u)
        return clamp(floor(u + HALF), self.min, self.max)

    def next_integral(self, antiwindup: str, i: Fraction, j: Fraction, u: Fraction) -> Fraction:
        if antiwindup == "freeze":
            return j if self.min <= u <= self.max else self.i
        if antiwindup == "conditional":
            return self.i if (u > self.max and i > 0) or (u < self.min and i < 0) else j
        if antiwindup == "track":
            return lim(j + grid((within(u, self.min, self.max) - u) / 2**self.settings.number("track_shift")))
        return j

    def preset(self, output: int, w: int, x: int, ff: int) -> None:
        self.p, self.d = self.proportional(w, x), ZERO
        self.i = lim(clamp(output, self.min, self.max) - self.p - ff)
        self.w1, self.x1 = w, x
