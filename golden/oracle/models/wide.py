"""The blocks with signals of up to 32 bits: sos, fir, cic and calibrate."""
from collections import deque
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import mul, sub

from ..arithmetic import ROUNDINGS, Rounder, clamp, nearest, signed
from ..model import INT32, Choice, Model, Number, Numbers, Range, Refused, Settings


class Section:
    def __init__(self, coefficients: Sequence[int], shift: int, rounding: str) -> None:
        self.coefficients = coefficients
        self.divisor = 1 << shift
        self.round = Rounder(rounding)
        self.u1 = self.u2 = self.v1 = self.v2 = 0

    def step(self, u: int) -> int:
        b0, b1, b2, a1, a2 = self.coefficients
        v = clamp(self.round(b0 * u + b1 * self.u1 + b2 * self.u2 + a1 * self.v1 + a2 * self.v2, self.divisor), *INT32)
        self.u1, self.u2, self.v1, self.v2 = u, self.u1, v, self.v1
        return v


class Sos(Model):
    NAME = "sos"
    SETTINGS = {
        "shift": Number(30, 0, 31),
        "coefficients": Numbers((2**30, 0, 0, 0, 0), range(5, 41, 5)),
        "width": Number(32, 2, 32),
        "fraction": Number(0, 0, 30),
        "rounding": Choice("floor", ROUNDINGS),
    }

    def configure(self, settings: Settings) -> None:
        shift, width, fraction = map(settings.number, ("shift", "width", "fraction"))
        if width + fraction > 32:
            raise Refused("width and fraction must not exceed 32 bits together")
        coefficients = settings.numbers("coefficients")
        self.sections = [Section(coefficients[first:first + 5], shift, settings.word("rounding"))
                         for first in range(0, len(coefficients), 5)]
        self.scale = 1 << fraction
        self.ports = (signed(width),)

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        v = inputs[0] * self.scale
        for section in self.sections:
            v = section.step(v)
        return [clamp(nearest(v, self.scale), *self.ports[0])]


class Convolution(Model):
    def restart(self, settings: Settings, taps: Sequence[int], limits: Range) -> None:
        shift, width = settings.number("shift"), settings.number("width")
        if sum(abs(tap) for tap in taps) * 2**(width - 1) + 2**shift > 2**63:
            raise Refused("the sum could exceed 64 bits")
        self.taps, self.limits = taps, limits
        self.divisor = 1 << shift
        self.decimate = settings.number("decimate")
        self.round = Rounder(settings.word("rounding"))
        self.ports = (signed(width),)
        self.past: deque[int] = deque(maxlen=len(taps))
        self.count = self.y = 0

    def ticks_per_output(self) -> int:
        return self.decimate

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        self.past.appendleft(inputs[0])
        self.count += 1
        if self.count % self.decimate == 0:
            self.y = clamp(self.round(sum(map(mul, self.taps, self.past)), self.divisor), *self.limits)
        return [self.y]


class Fir(Convolution):
    NAME = "fir"
    SETTINGS = {
        "shift": Number(15, 0, 31),
        "taps": Numbers((32768,), range(1, 1025)),
        "width": Number(16, 2, 32),
        "decimate": Number(1, 1, 256),
        "rounding": Choice("nearest", ROUNDINGS),
    }

    def configure(self, settings: Settings) -> None:
        self.restart(settings, settings.numbers("taps"), signed(settings.number("width")))


@lru_cache(maxsize=8)
def convolved_runs(order: int, length: int) -> Sequence[int]:
    """`order` runs of `length` ones, convolved. Each run turns the taps into their moving sum."""
    taps = [1]
    for _ in range(order):
        sums = list(accumulate(taps + [0] * (length - 1)))
        taps = list(map(sub, sums, [0] * length + sums))
    return taps


class Cic(Convolution):
    """A plain convolution: it has no integrators, so nothing in it wraps."""

    NAME = "cic"
    SETTINGS = {
        "order": Number(3, 1, 6),
        "decimate": Number(16, 2, 4096),
        "shift": Number(12, 0, 62),
        "width": Number(16, 2, 32),
        "rounding": Choice("floor", ROUNDINGS),
    }

    def configure(self, settings: Settings) -> None:
        self.restart(settings, convolved_runs(settings.number("order"), settings.number("decimate")), INT32)


class Calibrate(Model):
    NAME = "calibrate"
    SETTINGS = {
        "gain": Number(65536, *INT32),
        "offset": Number(0, *INT32),
        "shift": Number(16, 0, 31),
        "width": Number(32, 2, 32),
        "rounding": Choice("nearest", ROUNDINGS),
    }

    def power_on(self) -> None:
        self.round = Rounder(self.settings.word("rounding"))

    def configure(self, settings: Settings) -> None:
        if any(settings[name] != self.settings[name] for name in ("shift", "rounding")):
            self.round = Rounder(settings.word("rounding"))
        self.ports = (signed(settings.number("width")),)

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        gain, offset, shift = map(self.settings.number, ("gain", "offset", "shift"))
        return [clamp(self.round(gain * inputs[0], 1 << shift) + offset, *self.ports[0])]
