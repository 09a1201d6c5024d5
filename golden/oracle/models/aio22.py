"""The cores of the AIO22U and AIO22I as docs/aio22.md describes them, composed of the oracle's blocks."""
from collections.abc import Sequence

from ..arithmetic import BOTTOM, TOP, clamp, nearest
from ..core import (BAD_VALUE, BUS_FAULT, INITIALISING, MAX_BELOW_MIN, OPERATIONAL, TOO_LOW, WRONG_STATE, Core,
                    Object)
from .balance import Balance
from .logic import SignalGenerator, Thresholds, Trigger
from .lowpass2 import Lowpass2
from .pid import ANTIWINDUPS, PidStandard

CONVERSION, MILLISECOND = 1, 2
BYTE, RESULT = Object(0, 0, 255), Object(writable=False)
WINDOWS = {0x2442: (0, 256), 0x2443: (31488, 32512), 0x2444: (-32512, -31488), 0x2445: (30976, TOP)}
PID_SETTINGS = {0x4702: "kpm", 0x4703: "tn", 0x4704: "tv", 0x4705: "ts", 0x4707: "max", 0x4708: "min"}
TABLES = {0x4410: 0x5F10, 0x4610: 0x5F20}  # plus the channel: the object that holds the same words
SHARED = {
    0x2000: Object(0, 0, 1, subs=[1]), 0x2420: Object(0, 0, 6), 0x2440: RESULT, 0x2441: RESULT,
    0x2442: Object(0), 0x2443: Object(32000), 0x2444: Object(-32000), 0x2445: Object(32000),
    0x4400: RESULT, 0x4401: BYTE, 0x4600: BYTE, 0x4601: BYTE, 0x4602: Object(0, 0, 100),
    0x4603: Object(0x20, 0, 0x2020), 0x4701: BYTE, 0x4702: Object(1000, -30000, 30000), 0x4703: Object(32, 0, 50000),
    0x4704: Object(0, 0, 1000), 0x4705: Object(10, 5, 1000), 0x4707: Object(TOP), 0x4708: Object(0), 0x4709: RESULT,
    0x5F00: RESULT, 0x5F02: Object(0, 0, 100, subs=[0]), 0x5F03: Object(1, 0, 4),
    0x5F11: Object(subs=range(1, 9)), 0x5F12: Object(subs=range(1, 9)),
    0x5F21: Object(subs=range(1, 33)), 0x5F22: Object(subs=range(1, 33)),
    0x6401: RESULT, 0x6411: Object(), 0x6421: Object(4, writable=False), 0x6423: Object(1, 0, 1, subs=[0]),
    0x6426: Object(2, 0, 65535), 0x6443: Object(1, 0, 1), 0x6444: Object(0, -2**31, 2**31 - 1),
    0x67FE: Object(0, 0, 2, subs=[1]),
}


class Channel:
    """Indexed, it gives its own sub-index of an object."""

    def __init__(self, core: "Aio22", sub: int) -> None:
        self.core, self.sub = core, sub
        self.balance, self.lowpass, self.trigger = Balance({}), Lowpass2({}), Trigger({})
        self.thresholds, self.generator, self.pid = Thresholds({}), SignalGenerator({}), PidStandard({})
        self.wait = self.value = self.code = 0
        self.use_points(0, 32000)
        self.retune()

    def __getitem__(self, index: int) -> int:
        return self.core.values[index, self.sub]

    def __setitem__(self, index: int, value: int) -> None:
        self.core.values[index, self.sub] = value

    def bipolar(self) -> bool:
        return self[0x2430] == 2

    def lsb(self) -> int:
        return 16 if self.bipolar() else 8

    def point_objects(self) -> tuple[int, int]:
        return (0x2444, 0x2445) if self.bipolar() else (0x2442, 0x2443)

    def admissible(self, index: int) -> bool:
        return WINDOWS[index][0] <= self[index] <= WINDOWS[index][1]

    def use_points(self, lower: int, upper: int) -> None:
        self.balance.change({"ref_min": lower, "ref_max": upper, "set_min": -32000 * self.bipolar()})
        self[0x2440], self[0x2441] = self.balance.slope, self.balance.offset

    def rebalance(self) -> None:
        lower, upper = self.point_objects()
        good = self.admissible(lower) and self.admissible(upper)
        if good:
            self.use_points(self[lower], self[upper])
        self.core.report(0xFF00 + self.sub, not good)

    def retune(self) -> None:
        """Hands every block its settings. One whose settings are the same does not notice."""
        values = self.core.values
        self.lowpass.change({"setting": self[0x2420]})
        self.trigger.change({"select": 4, "delta": min(self[0x6426] * self.lsb(), 65535)})
        self.thresholds.change({f"level{k}": values[0x5F10 + self.sub, k + 1] for k in range(8)})
        self.generator.change({"interval": self[0x4602], "count": self[0x4603] % 256, "pause": self[0x4603] // 256,
                               **{f"value{k}": values[0x5F20 + self.sub, k + 1] for k in range(32)}})
        self.pid.change({"antiwindup": ANTIWINDUPS[self[0x5F03]], "retune": "sum",
                         **{name: self[index] for index, name in PID_SETTINGS.items()}})
        self.wait = min(self.wait, self[0x4705] - 1)

    def refusal(self, index: int, stored: bool) -> int:
        value = self[index]
        if index in WINDOWS and stored and not self.admissible(index):
            return BAD_VALUE
        if index in WINDOWS and not stored and index not in self.point_objects():
            return WRONG_STATE
        if (index == 0x4602 and value == 0) or (index == 0x4703 and 0 < value < 5):
            return TOO_LOW
        if index == 0x4603 and value % 256 > 32:
            return BAD_VALUE
        return MAX_BELOW_MIN if self[0x4707] < self[0x4708] else 0

    def react(self, index: int, previous: int, stored: bool) -> None:
        if index == 0x2430 and self[index] != previous:
            self.use_points(-32000 * self.bipolar(), 32000)
            self.rebalance()
        elif index in WINDOWS:
            self[index] = self[index] if stored else self[0x5F00]
            self.rebalance()
        elif index == 0x4601 and self[index] and not stored:
            self.generator, self[0x4602], self[0x4603] = SignalGenerator({}), 0, 0x20
            self.core.values.update({(0x5F20 + self.sub, k): 0 for k in range(1, 33)})
        elif index == 0x4701 and self[index] and not stored:
            self.pid, self.wait = PidStandard({}), 0
            for other in (*PID_SETTINGS, 0x4709):
                self[other] = SHARED[other].default

    def convert(self, code: int) -> bool:
        """Whether the input is due to be sent."""
        before, operational = self[0x4400], self.core.state == OPERATIONAL
        self[0x5F00] = code
        self[0x6401], = self.lowpass.tick(self.balance.tick([code]))
        self[0x4400], = self.thresholds.tick([self[0x6401]]) if self[0x4401] else [0]
        if operational and self[0x4400] != before:
            self.core.announced.add((0x4400, self.sub))
        return bool(operational and self.core.values[0x6423, 0] and self.trigger.tick([self[0x6401]])[0])

    def assume_fault_value(self) -> None:
        if self[0x6443] and not (self[0x4600] and self[0x4701]):
            self[0x6411] = self[0x6444] // 65536

    def drive(self, faulty: bool, update: bool) -> None:
        controlling = not faulty and self[0x4600] and self[0x4701]
        playing = not faulty and not controlling and self[0x4600] and self[0x4601]
        played, = self.generator.tick([int(bool(playing)), self[0x6411]])
        if controlling:
            if self.wait == 0:
                self[0x4709], = self.pid.tick([self[0x6411], self[0x6401]])
            self.wait, self.value = (self.wait or self[0x4705]) - 1, self[0x4709]
        elif faulty:
            self.value = self[0x6444] // 65536 if self[0x6443] else self.value
        elif playing or update:
            self.value = played
        lsb = self.lsb()
        self.code = clamp(lsb * nearest(self.value, lsb), BOTTOM * self.bipolar(), 32768 - lsb)


class Aio22(Core):
    INPUTS = ("due", "in1", "in2", "supply_fault")
    OUTPUTS = ("out1", "out2")
    CALLS = {**Core.CALLS, "write_byte": 4}

    def factory(self) -> None:
        self.errors: set[int] = set()
        self.since_update = 0
        self.channels = [Channel(self, 1), Channel(self, 2)]

    def written(self, index: int, sub: int, previous: int) -> int:
        if self.OBJECTS[index].subs == (1, 2):
            channel, stored = self.channels[sub - 1], self.state == INITIALISING
            if refusal := channel.refusal(index, stored):
                return refusal
            channel.react(index, previous, stored)
        for channel in self.channels:
            channel.retune()
        return 0

    def write_byte(self, index: int, sub: int, place: int, byte: int) -> int:
        word = TABLES[index] + sub, place // 2 + 1
        pair = bytearray(self.values[word].to_bytes(2, "little", signed=True))
        pair[place % 2] = byte
        return self.write(*word, int.from_bytes(pair, "little", signed=True))

    def report(self, code: int, present: bool) -> None:
        if present != (code in self.errors):
            self.errors ^= {code}
            self.raise_emergency(code if present else 0)

    def notify(self, event: int) -> None:
        super().notify(event)
        for channel in self.channels:
            if event == OPERATIONAL:
                channel.trigger.sent(channel[0x6401])
            elif event == BUS_FAULT:
                channel.assume_fault_value()

    def sent(self, index: int, sub: int) -> None:
        if index == 0x6401 and (index, sub) in self.values:
            self.channels[sub - 1].trigger.sent(self.values[index, sub])

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        due, *codes, supply_fault = inputs
        if due & CONVERSION:
            fired = {(0x6401, channel.sub) for channel, code in zip(self.channels, codes) if channel.convert(code)}
            self.announced |= fired
            for channel in self.channels if fired else []:
                channel.trigger.sent(channel[0x6401])
        if due & MILLISECOND:
            self.millisecond(bool(supply_fault))
        return [channel.code for channel in self.channels]

    def millisecond(self, supply_fault: bool) -> None:
        for channel in self.channels:
            if supply_fault and 0x3100 not in self.errors:
                channel.assume_fault_value()
            channel.drive(supply_fault or self.bus_fault or self.state != OPERATIONAL, self.since_update == 0)
        self.report(0x3100, supply_fault)
        period = self.values[0x5F02, 0] or (10 if any(channel[0x2420] for channel in self.channels) else 5)
        self.since_update = self.since_update + 1 if self.since_update + 1 < period else 0


class Aio22u(Aio22):
    NAME = "aio22u_core"
    OBJECTS = {**SHARED, 0x2430: Object(1, 1, 2)}


class Aio22i(Aio22):
    NAME = "aio22i_core"
    OBJECTS = {**SHARED, 0x2430: Object(32, 32, 32)}
