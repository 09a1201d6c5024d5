"""A universal output: sections 1.4 and 1.5."""
from ...arithmetic import TOP, clamp, nearest, sat
from ...core import BAD_VALUE, outside
from ..averages import BlockAverage
from ..curves import ENDS
from ..drive import Dither, Hotshot, Ramp
from ..pid import CurrentLoop
from ..switches import GOOD, LOW, MODES, Polarity, SpanMonitor
from .objects import CURRENT, DISABLED, HOTSHOT, ON_OFF, OUTPUT_TYPES, PWM, VOLTAGE
from .signals import Host, Part, Signal, Switch, fixed, scale, shift, status

FULL_DUTY, MOST_MA, RETRY = 10000, 3000, 5000
TOPS = {DISABLED: TOP, VOLTAGE: 70, CURRENT: MOST_MA, PWM: 100, ON_OFF: 1, HOTSHOT: 1}  # table 14
FIELD_VALUES = (0x7321, 0x7323, 0x7341, 0x2300)
LOADED = (0x6332, *FIELD_VALUES, 0x2311)
DEFAULTS = {CURRENT: (0, 300, 1500, 500, 750, 100), VOLTAGE: (1, 0, 120, 0, 60, 10), PWM: (1, 0, 1000, 0, 500, 10),
            ON_OFF: (0, 0, 1, 0, 1, 0), HOTSHOT: (0, 0, 1, 0, 1, 0)}
GAINS = {0x2382: ("kp", 3, 30000), 0x2383: ("ti", 4, 60000), 0x2384: ("td", 4, 1000)}  # name, decimals, most


class Output(Part):
    def __init__(self, core: Host, sub: int) -> None:
        super().__init__(core, sub)
        self.power_on()

    def power_on(self) -> None:
        self.enable, self.override, self.polarity = Switch(), Switch(), Polarity({})
        self.ramp, self.dither, self.hotshot, self.loop = Ramp({}), Dither({}), Hotshot({}), CurrentLoop({})
        self.average, self.monitor = BlockAverage({"rounding": "nearest"}), SpanMonitor({})
        self[0x7330] = self[0x2370] = self.on = self.wait = self.duty = self.wanted_duty = 0
        self.shorted = False
        self.recent = {0}  # values of 7330h since the mean that 2370h shows began
        self.in_mean: list[int] = []  # and since the next one did
        self.retune()

    def retune(self) -> None:
        blinks = self[0x6240] == 3
        self.polarity.change({"mode": "normal" if blinks and self[0x6310] == HOTSHOT else MODES[self[0x6240]],
                              "blink": self[0x2223]})
        self.ramp.change({"span": abs(self[0x7323] - self[0x7321]), "up": self[0x2330], "down": self[0x2331]})
        self.dither.change({"hz": self[0x2320], "amplitude": self[0x2321]})
        self.hotshot.change({"peak": self[0x2220], "hold": self[0x2221], "time": self[0x2222]})
        self.loop.change({name: fixed(self[index], decimals) for index, (name, decimals, _) in GAINS.items()})
        self.average.change({"n": self[0x2381]})
        self.monitor.change({"low": 0, "high": self[0x2311], "hysteresis": 0, "delay": self[0x2312]})

    def digital(self) -> bool:
        return self[0x6310] in (ON_OFF, HOTSHOT)

    def refusal(self, index: int) -> int:
        value, decimals = self[index], self[0x6332]
        if index == 0x6310:
            return 0 if value in OUTPUT_TYPES else BAD_VALUE
        if index in GAINS:
            return outside(fixed(value, GAINS[index][1]), 0, GAINS[index][2])
        ranges = {**dict.fromkeys(FIELD_VALUES, (0, 1 if self.digital() else shift(TOPS[self[0x6310]], decimals))),
                  0x7320: (value, self[0x7322] - 1), 0x7322: (self[0x7320] + 1, value),
                  0x2220: (self[0x2221], shift(MOST_MA, decimals)), 0x2221: (0, self[0x2220]),
                  0x2311: (0, max(self[0x7321], self[0x7323]) // 10)}
        return outside(value, *ranges[index]) if index in ranges else 0

    def react(self, index: int) -> None:
        if index == 0x6310:
            for other, value in zip(LOADED, DEFAULTS.get(self[index], ()) if self.core.automatic() else ()):
                self[other] = value
            self.power_on()
        elif index in (0x7321, 0x7323):
            self.ramp.preset(self.ramp.y)
        elif index == 0x2381:
            self.in_mean = []

    def command(self) -> None:
        """Sets 7330h and the drive state."""
        control, enable, override = self.source(0x2340), self.source(0x2350), self.source(0x2360)
        enable_on, override_on = self.enable.step(enable), self.override.step(override)
        if not self.core.operational() or self[0x6310] == DISABLED:
            self.polarity.power_on()
            self.force(0)
        elif control.faulty() or enable.faulty() or override.faulty():
            mode, value = (0x6250, 0x6260) if self.digital() else (0x6340, 0x7341)
            if self[mode]:
                self.force(self[value])
            self.ramp.preset(self[0x7330])
        elif not override.missing() and override_on != self[0x2362]:
            self.force(self[0x2300])
        elif control.missing() or (not enable.missing() and enable_on == self[0x2352]):
            self.force(0)
        else:
            self.follow(control.at(self[0x6302]).value)

    def force(self, value: int) -> None:
        self.on = int(value != 0)
        self[0x7330] = self.on if self.digital() else value
        self.ramp.preset(self[0x7330])

    def follow(self, control: int) -> None:
        if self.digital():
            self[0x7330] = int(control != 0)
            self.on, = self.polarity.tick([self[0x7330]])
        else:
            line = (self[0x7320], self[0x7321]), (self[0x7322], self[0x7323])
            self[0x7330], = self.ramp.tick([scale(control, *line, ENDS[self[0x2342]])])

    def milliamps(self, value: int) -> int:
        return min(shift(value, -self[0x6332]), MOST_MA)

    def setpoint(self) -> int:
        """Of the current loop."""
        if self[0x6310] == HOTSHOT:
            return self.milliamps(self.hotshot.tick([self.on])[0])
        mean = max(self.milliamps(self[0x7330]), 0)
        dithered, = self.dither.tick([mean])
        return max(dithered, 1) if mean else 0

    def open_loop_duty(self, supply: int) -> int:
        hundredths = shift(self[0x7330], 2 - self[0x6332])
        duties = {DISABLED: 0, VOLTAGE: nearest(1000 * hundredths, supply) if supply else 0, PWM: hundredths,
                  ON_OFF: FULL_DUTY * self.on}
        return clamp(duties[self[0x6310]], 0, FULL_DUTY)

    def waits(self, command: int, tripped: bool) -> bool:
        """Whether a short circuit keeps the driver off in this cycle."""
        self.wait = max(self.wait - 1, 0)
        if command == 0:
            self.shorted, self.wait = False, 0
        elif tripped:
            self.shorted, self.wait = True, RETRY
        elif self.duty > 0:
            self.shorted = False
        return self.wait > 0

    def regulate(self, current: int, tripped: bool) -> None:
        setpoint = self.setpoint()
        if self.waits(setpoint, tripped):
            self.loop.power_on()
            self.duty = 0
        else:
            self.duty, = self.loop.tick([setpoint, current])

    def drive(self, duty: int, tripped: bool) -> None:
        self.wanted_duty, self.duty = duty, 0 if self.waits(duty, tripped) else duty

    def step(self, current: int, tripped: bool, supply: int) -> None:
        self.command()
        if self[0x6310] in (CURRENT, HOTSHOT):
            self.regulate(current, tripped)
        else:
            self.drive(self.open_loop_duty(supply), tripped)
        if self[0x6310] == CURRENT:
            self[0x2370] = shift(self.average.tick([current])[0], self[0x6332])
            self.remember_command()
        else:
            self[0x2370] = self.on if self.digital() else self[0x7330]
        self.watch()

    def remember_command(self) -> None:
        self.recent.add(self[0x7330])
        self.in_mean.append(self[0x7330])
        if len(self.in_mean) == self[0x2381]:
            self.recent, self.in_mean = set(self.in_mean), []

    def mirror(self, other: "Output", tripped: bool) -> None:
        self.drive(FULL_DUTY - other.wanted_duty, tripped)
        self[0x7330] = self[0x2370] = shift(self.wanted_duty, self[0x6332] - 2)
        self.ramp.preset(self[0x7330])
        self.watch()

    def watch(self) -> None:
        fault = GOOD
        if self[0x6310] == CURRENT and self[0x2310]:
            closest = clamp(self[0x2370], min(self.recent), max(self.recent))
            error = sat(abs(closest - self[0x2370])) if self[0x7330] > 0 else 0
            fault, = self.monitor.tick([-1 if self.shorted else error])
        else:
            self.monitor.power_on()
        self.report(fault, 0x2310 if fault == LOW else 0xF002)

    def limited(self, value: int, decimals: int, state: int) -> Signal:
        """A value with the limits that table 17 gives to this output's signals."""
        if self.digital():
            return Signal(value, 0, 1, 0, state)
        return Signal(value, self[0x7320], self[0x7322], decimals, state)

    def commanded(self) -> Signal:
        return self.limited(self[0x7330], self[0x6332], status(self[0x6310] == DISABLED))

    def feedback(self) -> Signal:
        return self.limited(self[0x2370], self[0x6332], status(self[0x6310] == DISABLED, self.fault != GOOD))
