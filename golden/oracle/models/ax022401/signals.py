"""What passes between the blocks, and what every block has of the core."""
import math
from fractions import Fraction
from typing import NamedTuple, Protocol

from ...arithmetic import nearest, sat
from ..curves import Scale
from ..decisions import VALUE_FAULTY, VALUE_GOOD, VALUE_MISSING
from ..switches import Hysteresis
from .objects import real


def rescale(value: int, digits: int) -> int:
    """value * 10^digits, to nearest."""
    return nearest(value * 10**max(digits, 0), 10**max(-digits, 0))


def shift(value: int, digits: int) -> int:
    return sat(rescale(value, digits))


def fixed(pattern: int, digits: int) -> int:
    """A finite float times 10^digits, rounded half away from 0."""
    exact = Fraction(real(pattern)) * Fraction(10)**digits
    return math.floor(abs(exact) + Fraction(1, 2)) * (-1 if exact < 0 else 1)


def scale(x: int, first: tuple[int, int], second: tuple[int, int], ends: str = "hold") -> int:
    return Scale({"x1": first[0], "y1": first[1], "x2": second[0], "y2": second[1], "ends": ends}).tick([x])[0]


def status(missing: bool = False, faulty: bool = False) -> int:
    return VALUE_MISSING if missing else VALUE_FAULTY if faulty else VALUE_GOOD


class Signal(NamedTuple):
    value: int = 0
    low: int = 0
    high: int = 0
    decimals: int = 0
    status: int = VALUE_MISSING
    physical: bool = False

    def missing(self) -> bool:
        return self.status == VALUE_MISSING

    def faulty(self) -> bool:
        return self.status == VALUE_FAULTY

    def at(self, decimals: int, saturated: bool = True) -> "Signal":
        """As a reader with these decimals takes it."""
        if not self.physical:
            return self
        convert = shift if saturated else rescale
        value, low, high = (convert(v, decimals - self.decimals) for v in (self.value, self.low, self.high))
        return Signal(value, low, high, decimals, self.status)

    def percent(self, full: int) -> int:
        return scale(self.value, (self.low, 0), (self.high, full))


class Switch:
    """A reader's view of a signal as on or off."""

    def __init__(self) -> None:
        self.hysteresis = Hysteresis({})

    def step(self, signal: Signal) -> bool:
        if signal.missing():
            self.hysteresis.power_on()
            return False
        signal = signal.at(1)
        self.hysteresis.change({"low": signal.low, "high": signal.high})
        return bool(self.hysteresis.tick([signal.value])[0])


class Host(Protocol):
    values: dict[tuple[int, int], int]

    def operational(self) -> bool: ...
    def automatic(self) -> bool: ...
    def signal(self, source: int, number: int) -> Signal: ...
    def raise_emergency(self, code: int) -> None: ...


class Part:
    """One of the core's function blocks. Indexed, it gives its own sub-index of an object."""

    def __init__(self, core: Host, sub: int) -> None:
        self.core, self.sub = core, sub
        self.fault = 0

    def __getitem__(self, index: int) -> int:
        return self.core.values[index, self.sub]

    def __setitem__(self, index: int, value: int) -> None:
        self.core.values[index, self.sub] = value

    def source(self, index: int) -> Signal:
        """The signal that this object and the next one name."""
        return self.core.signal(self[index], self[index + 1])

    def report(self, fault: int, code: int) -> None:
        """Takes a span monitor's result, and the emergency's code if that is a fault."""
        if self.fault and fault != self.fault:
            self.core.raise_emergency(0)
        if fault and fault != self.fault:
            self.core.raise_emergency(code)
        self.fault = fault
