"""Temperatures from a sensor's table: thermocouple and pt100."""
from bisect import bisect_right
from collections.abc import Sequence

from ..arithmetic import clamp
from ..model import INT32, Choice, Model, Number, Refused, Settings
from ..sensor_curve import Curve, pt100_curve, thermocouple_curve
from ..standards import THERMOCOUPLES


def signal_at(curve: Curve, twentieths: int) -> int:
    segments = curve.segments
    held = clamp(twentieths, 2 * segments[0].start, 2 * segments[-1].start)
    return segments[bisect_right(segments, held, key=lambda segment: 2 * segment.start) - 1].at(held)


def temperature(curve: Curve, signal: int) -> int:
    """The start of the range, and a tenth for each half-way point that the signal has reached."""
    low, high = curve.segments[curve.rising].start, curve.segments[-1].start
    return low + bisect_right(range(2 * low + 1, 2 * high, 2), signal, key=lambda point: signal_at(curve, point))


class Thermocouple(Model):
    NAME = "thermocouple"
    SETTINGS = {"type": Choice("K", tuple("BEJKLNRSTW"))}
    INPUTS = ("uv", "cj")
    RANGES = {"uv": INT32}

    def configure(self, settings: Settings) -> None:
        if settings.word("type") not in THERMOCOUPLES:
            raise Refused(f"type {settings.word('type')} has no table")

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        uv, cj = inputs
        curve = thermocouple_curve(self.settings.word("type"))
        return [temperature(curve, 256 * uv + signal_at(curve, 2 * cj))]


class Pt100(Model):
    NAME = "pt100"
    SETTINGS = {"r0": Number(100, 10, 10000)}
    INPUTS = ("mohm",)
    RANGES = {"mohm": INT32}

    def configure(self, settings: Settings) -> None:
        self.r0 = settings.number("r0")

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        return [temperature(pt100_curve(), 25600 * inputs[0] // self.r0)]
