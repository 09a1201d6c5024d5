"""A universal input: sections 1.2 and 1.3."""
from typing import NamedTuple

from ...arithmetic import TOP, clamp, nearest, sat
from ...core import BAD_VALUE, outside
from ..averages import BlockAverage, Boxcar, MovingAverage
from ..direct_form import Iir3
from ..switches import GOOD, Hysteresis, Polarity, SpanMonitor
from .objects import (ANALOG_SWITCH, CURRENT_IN, DIGITAL, FREQUENCY_IN, MODES, OFF, PWM_IN, RESISTANCE_IN, SENSORS,
                      VOLTAGE_IN)
from .signals import Host, Part, Signal, rescale, scale, shift, status


class Range(NamedTuple):
    """A row of tables 9 to 11."""

    decimals: int
    defaults: tuple[int, int, int, int, int]  # of LIMITS
    top: int
    least_start: int = 0
    bottom: int = 0


LIMITS = (0x7148, 0x7120, 0x7122, 0x7149, 0x2111)
RANGES = {
    VOLTAGE_IN: (Range(3, (50, 100, 1000, 1050, 25), 1000), Range(3, (100, 250, 2500, 2600, 50), 2500),
                 Range(3, (200, 500, 4500, 4800, 100), 5000), Range(3, (200, 500, 9500, 9800, 200), 10000)),
    CURRENT_IN: (Range(3, (0, 0, 20000, 20000, 250), 20000), Range(3, (1000, 4000, 20000, 21000, 250), 20000, 0, 4000)),
    RESISTANCE_IN: (Range(2, (2, 10, 20000, 25000, 1), 25000, 2),),
    FREQUENCY_IN: (Range(2, (100, 500, 5000, 5500, 20), 5000, 10, 50),
                   Range(1, (50, 100, 10000, 11000, 50), 10000, 50, 100),
                   Range(0, (50, 100, 10000, 10500, 10), 10000, 50, 100)),
    PWM_IN: (Range(1, (10, 50, 950, 990, 10), 1000),) * 2,
}
RPM, TWO_STATES = Range(1, (500, 1000, 30000, TOP, 100), 60000), Range(0, (0, 0, 1, 1, 0), 1)
DEFAULT_RANGES = {VOLTAGE_IN: 2, CURRENT_IN: 1, FREQUENCY_IN: 1, RESISTANCE_IN: 0, PWM_IN: 0}
CONVERTED = (VOLTAGE_IN, CURRENT_IN, RESISTANCE_IN)
TOP_CODE, MAINS_CYCLES = 3400, (1, 20, 50, 100)
FILTER_OBJECTS = (0x61A0, 0x61A1, *range(0x2120, 0x2128))


class Input(Part):
    def __init__(self, core: Host, sub: int) -> None:
        super().__init__(core, sub)
        self.polarity, self.switch, self.monitor = Polarity({}), Hysteresis({}), SpanMonitor({})
        self.take_unit()

    def take_unit(self) -> None:
        self.filtered_unit, self.boxcar = self.unit(), Boxcar({})
        self.filtered = self.boxcar_steps = 0
        self.restart_filters()

    def restart_filters(self) -> None:
        self.moving, self.repeating = MovingAverage({"n": self[0x61A1]}), BlockAverage({"n": self[0x61A1]})
        coefficients = {name: self[0x2121 + k] for k, name in enumerate(Iir3.FORWARD + Iir3.FEEDBACK)}
        self.third_order = Iir3({"shift": self[0x2120], **coefficients})
        self.moving.y = self.repeating.y = self.filtered
        self.third_order.past_x, self.third_order.past_y = [self.filtered] * 3, [self.filtered] * 3
        self.cycles = 0

    def range(self) -> Range:
        if self[0x6112] == DIGITAL:
            return TWO_STATES
        if self[0x6110] == FREQUENCY_IN and self[0x2101]:
            return RPM
        ranges = RANGES[self[0x6110]]
        return ranges[min(self[0x2100], len(ranges) - 1)]

    def decimals(self) -> int:
        """Of the value that is filtered."""
        return 0 if self.range() is RPM and self[0x2102] == 0 else self.range().decimals

    def unit(self) -> tuple[int, bool, int] | None:
        return None if self[0x6112] in (OFF, DIGITAL) else (self[0x6110], self.range() is RPM, self.decimals())

    def allowed(self, index: int) -> tuple[int, int]:
        """Table 11."""
        row = self.range()
        top, least_start, bottom = (rescale(v, self[0x2102] - row.decimals) for v in row[2:])
        start, first, second, end, _ = (self[limit] for limit in LIMITS)
        return {0x7148: (least_start, first), 0x7120: (max(start, bottom), second), 0x7122: (first, min(end, top)),
                0x7149: (second, top * 11 // 10), 0x2111: (0, top // 10)}[index]

    def refusal(self, index: int) -> int:
        value = self[index]
        if (index == 0x6110 and value not in SENSORS) or (index == 0x6112 and value not in MODES):
            return BAD_VALUE
        if index == 0x2100:
            return outside(value, 0, len(RANGES[self[0x6110]]) - 1)
        return outside(value, *self.allowed(index)) if index in LIMITS else 0

    def react(self, index: int, previous: int) -> bool:
        """Whether the outputs that it controls are to follow."""
        if index in FILTER_OBJECTS:
            self.restart_filters()
        new_range = self.core.automatic() and self.update(index, previous)
        if self.unit() != self.filtered_unit:
            self.take_unit()
        return new_range

    def update(self, index: int, previous: int) -> bool:
        if index == 0x6110:
            self[0x2100] = DEFAULT_RANGES[self[index]]
            self[0x2020] = 0 if self[index] in CONVERTED else self[0x2020]
        changed = (previous, self[index])
        new_range = index in (0x6110, 0x2100) or (index == 0x2101 and self[0x6110] == FREQUENCY_IN and 0 in changed)
        if new_range or (index == 0x6112 and DIGITAL in changed):
            self.load_defaults()
        return new_range

    def load_defaults(self) -> None:
        for index, value in zip(LIMITS, self.range().defaults):
            self[index] = value
        self[0x2102] = self[0x6132] = self.range().decimals
        self[0x7121], self[0x7123] = self[0x7120], self[0x7122]

    def measure(self, pin: int) -> int:
        sensor, row = self[0x6110], self.range()
        if sensor in (VOLTAGE_IN, CURRENT_IN):
            return scale(min(pin, 4095), (0, 0), (TOP_CODE, row.top), "extend")
        if row is RPM:
            return sat(nearest(6 * pin * 10**self.decimals(), 10 * self[0x2101]))
        return shift(pin, row.decimals - 2)

    def filter(self, value: int) -> int:
        if self[0x6110] in CONVERTED:
            self.boxcar.change({"n": MAINS_CYCLES[self[0x2103]]})
            self.boxcar_steps += 1
            value, = self.boxcar.tick([value])
        kind = self[0x61A0]
        if kind == 0:
            self.filtered = value
        elif kind < 3 or self.cycles % self[0x61A1] == 0:
            self.filtered, = (self.moving, self.repeating, self.third_order)[kind - 1].tick([value])
        self.cycles += 1
        return self.filtered

    def step(self, pin: int) -> None:
        mode, pin = self[0x6112], clamp(pin, 0, 2_000_000)
        if mode == OFF:
            self[0x7100] = self[0x6020] = 0
        elif mode == DIGITAL:
            self.polarity.change({"mode": ("normal", "inverse", "latch")[self[0x6030]]})
            self[0x7100] = self[0x6020] = self.polarity.tick([int((pin != 0) != (self[0x2020] == 1))])[0]
        else:
            self[0x7100] = shift(self.filter(self.measure(pin)), self[0x2102] - self.decimals())
            self[0x6020] = 0
        if mode == ANALOG_SWITCH:
            self.switch.change({"low": self[0x7120], "high": self[0x7122]})
            self[0x6020], = self.switch.tick([self[0x7100]])
        else:
            self.switch.power_on()
        self.report(self.watch(), 0xF001)
        line = (self[0x7120], self[0x7121]), (self[0x7122], self[0x7123])
        self[0x7130] = 0 if mode == OFF else scale(self[0x7100], *line, "extend")

    def watch(self) -> int:
        if self[0x6112] in (OFF, DIGITAL) or not self[0x2110]:
            self.monitor.power_on()
            return GOOD
        fills = 1 <= self.boxcar_steps <= MAINS_CYCLES[self[0x2103]]
        self.monitor.change({"low": self[0x7148], "high": self[0x7149], "hysteresis": 0 if fills else self[0x2111],
                             "delay": self[0x2112]})
        return self.monitor.tick([self[0x7100]])[0]

    def signal(self) -> Signal:
        state = status(self[0x6112] == OFF, self.fault != GOOD)
        if self[0x6112] in (DIGITAL, ANALOG_SWITCH):
            return Signal(self[0x6020], 0, 1, 0, state)
        return Signal(self[0x7100], self[0x7120], self[0x7122], self[0x2102], state)
