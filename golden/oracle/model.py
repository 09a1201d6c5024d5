"""What all models share: settings with ranges and defaults, refusals, ports and calls."""
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar

from .arithmetic import BOTTOM, TOP, fitted

Value = int | str | Decimal | tuple[int, ...]
Range = tuple[int, int]
BIT, INT16, INT32 = (0, 1), (BOTTOM, TOP), (-2**31, 2**31 - 1)


class Refused(ValueError):
    """The contract does not accept this setting, input or call."""


@dataclass(frozen=True)
class Number:
    """An integer setting. With `or_zero`, 0 is accepted beside the range."""

    default: int
    low: int = BOTTOM
    high: int = TOP
    or_zero: bool = False

    def accepts(self, value: Value) -> bool:
        return isinstance(value, int) and (self.low <= value <= self.high or (self.or_zero and value == 0))


@dataclass(frozen=True)
class Choice:
    """A setting that takes one of a few words."""

    default: str
    words: tuple[str, ...]

    def accepts(self, value: Value) -> bool:
        return value in self.words


@dataclass(frozen=True)
class Numbers:
    """A list of int32. Its length is one of `lengths`."""

    default: tuple[int, ...]
    lengths: range

    def accepts(self, value: Value) -> bool:
        return (isinstance(value, tuple) and len(value) in self.lengths
                and INT32[0] <= min(value) and max(value) <= INT32[1])


@dataclass(frozen=True)
class Ratio:
    """A setting that is typed as a decimal and taken as a fraction."""

    default: Decimal | int
    low: Decimal | int
    high: int

    def accepts(self, value: Value) -> bool:
        return (isinstance(value, Decimal | int) and self.low <= value <= self.high
                and (value == 0 or fitted(value) != 0))


Setting = Number | Choice | Numbers | Ratio


def spelled(value: Value) -> str:
    """A value as a vector writes it."""
    if isinstance(value, Decimal):
        return f"{value:f}"
    return " ".join(map(str, value)) if isinstance(value, tuple) else str(value)


class Settings(dict[str, Value]):
    """A value for every setting of a model."""

    def number(self, name: str) -> int:
        value = self[name]
        assert isinstance(value, int)
        return value

    def numbers(self, name: str) -> tuple[int, ...]:
        value = self[name]
        assert isinstance(value, tuple)
        return value

    def fraction(self, name: str) -> Fraction:
        value = self[name]
        assert isinstance(value, Decimal | int)
        return fitted(value)

    def word(self, name: str) -> str:
        return str(self[name])


class Model(ABC):
    """A subclass zeroes its state in `power_on`, and defines `configure` and `step`.

    Inputs are int16 unless RANGES names them or `configure` sets `ports`.
    Each entry of CALLS names a method and counts its arguments, which lie within ARGUMENT.
    """

    NAME: ClassVar[str]
    SETTINGS: ClassVar[Mapping[str, Setting]]
    INPUTS: ClassVar[tuple[str, ...]] = ("x",)
    RANGES: ClassVar[Mapping[str, Range]] = {}
    OUTPUTS: ClassVar[tuple[str, ...]] = ("y",)
    CALLS: ClassVar[Mapping[str, int]] = {}
    ARGUMENT: ClassVar[Range] = INT16

    def __init__(self, changes: Mapping[str, Value]) -> None:
        self.settings = Settings({name: setting.default for name, setting in self.SETTINGS.items()})
        self.ports = tuple(self.RANGES.get(name, INT16) for name in self.INPUTS)
        self.power_on()
        self._adopt(changes)

    def power_on(self) -> None:
        """Zero the state, if there is any."""

    @abstractmethod
    def configure(self, settings: Settings) -> None:
        """Take up settings that are each in range, or raise Refused before changing anything."""

    @abstractmethod
    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        """The outputs of one tick."""

    def ticks_per_output(self) -> int:
        """How long an input must be held to be sure of a new output."""
        return 1

    def spell(self, call: str, place: int | None, value: int) -> str:
        """How a vector writes a call's argument at `place`, or with None its result."""
        return str(value)

    def change(self, changes: Mapping[str, Value]) -> None:
        """Apply settings together at run time. If none differs, nothing happens."""
        if {**self.settings, **changes} != self.settings:
            self._adopt(changes)

    def tick(self, inputs: Sequence[int]) -> Sequence[int]:
        _require_within(inputs, self.ports)
        return self.step(inputs)

    def call(self, name: str, arguments: Sequence[int]) -> int | None:
        """The call's result, if it has one."""
        if name not in self.CALLS:
            raise Refused(f'{self.NAME} has no call "{name}"')
        _require_within(arguments, [self.ARGUMENT] * self.CALLS[name])
        getattr(self, name)(*arguments)
        return None

    def _adopt(self, changes: Mapping[str, Value]) -> None:
        for name, value in changes.items():
            if name not in self.SETTINGS:
                raise Refused(f'{self.NAME} has no setting "{name}"')
            if not self.SETTINGS[name].accepts(value):
                raise Refused(f"{name}={spelled(value)} is out of range")
        settings = Settings({**self.settings, **changes})
        self.configure(settings)
        self.settings = settings


def _require_within(values: Sequence[int], ranges: Sequence[Range]) -> None:
    if len(values) != len(ranges) or not all(low <= value <= high for value, (low, high) in zip(values, ranges)):
        raise Refused(f"expected values within {list(ranges)}, not {list(values)}")
