"""Lookup tables, logic blocks and PIDs: sections 1.6 to 1.8."""
from ...core import CONFLICT, outside
from ...model import Refused, Value
from ..curves import MOST_X, Lookup
from ..decisions import JOINS, RELATIONS, VALUE_MISSING, Condition, Selector
from ..pid import ANTIWINDUPS, PidPercent
from .objects import CONDITIONS, CONSTANT, ELEVEN, FIVE, TABLE, THREE, logic, table
from .signals import Host, Part, Signal, Switch, rescale, status

PID_TIMES = {0x7452: "ti", 0x7454: "td", 0x7456: "cycle"}
PID_NUMBERS = {0x7450: "g", 0x2451: "ki", 0x2452: "kd", 0x2450: "tolerance", 0x2457: "response"}


class Table(Part):
    def __init__(self, core: Host, number: int) -> None:
        super().__init__(core, 0)
        self.base = table(number)
        self.lookup, self.switch = Lookup({}), Switch()
        self.status = VALUE_MISSING

    def over_time(self) -> bool:
        return self.core.values[self.base + 4, 1] == 1

    def on_axis(self, source: Signal) -> Signal:
        return source.at(self[self.base + 2], saturated=False)

    def settings(self) -> dict[str, Value]:
        values, words = self.core.values, ("ignore", "ramp", "jump")
        return {"axis": "time" if self.over_time() else "data",
                **{f"response{k}": words[values[self.base + 4, k]] for k in ELEVEN[1:]},
                **{f"{axis}{k}": values[self.base + n, k] for n, axis in ((5, "x"), (6, "y")) for k in ELEVEN}}

    def refusal(self, index: int, sub: int, source: Signal | None) -> int:
        """`source` has the present limits of its input, if that has any."""
        if index == self.base + 5:
            x = self.core.values[index, sub]
            if self.over_time():
                return outside(x, 0, 0) if sub == 1 else outside(x, 1, MOST_X)
            if source:
                source = self.on_axis(source)
                if refusal := outside(x, min(source.low, 0), source.high):
                    return refusal
        try:
            Lookup(self.settings())
        except Refused:
            return CONFLICT
        return 0

    def react(self, index: int, sub: int) -> None:
        if (index, sub) == (self.base + 4, 1) and self.over_time() and self.core.automatic():
            self.core.values.update({(self.base + 2, 0): 0, (self.base + 5, 1): 0, (self.base + 6, 1): 0})
        self.lookup.change(self.settings())

    def step(self) -> None:
        source = self.source(self.base)
        self.status = source.status
        if source.missing():
            self.lookup.power_on()
            self.switch, self[self.base + 7] = Switch(), 0
        else:
            x = self.switch.step(source) if self.over_time() else self.on_axis(source).value
            self[self.base + 7], = self.lookup.tick([int(x)])

    def signal(self) -> Signal:
        ys = [y for _, y in self.lookup.points]
        return Signal(self[self.base + 7], min(ys), max(ys), self[self.base + 3], self.status)


def comparable(signal: Signal, other: Signal) -> int:
    """The value at the decimals that both have."""
    if signal.physical and not other.physical:
        return rescale(signal.value, other.decimals - signal.decimals)
    common = signal.decimals if other.physical and not signal.physical else max(signal.decimals, other.decimals)
    return rescale(signal.value, common - signal.decimals)


class Logic(Part):
    status = VALUE_MISSING

    def truth(self, index: int) -> int:
        source1, number1, source2, number2, relation = (self.core.values[index, sub] for sub in FIVE)
        a, b = self.core.signal(source1, number1), self.core.signal(source2, number2)
        arguments = [comparable(a, b), a.status, comparable(b, a), b.status]
        return Condition({"relation": RELATIONS[relation]}).tick(arguments)[0]

    def step(self) -> None:
        if not self[0x4000]:
            self[0x4010], self[0x4020], self.status = 0, 0, VALUE_MISSING
            return
        base, values = logic(self.sub), self.core.values
        selector = Selector({name: JOINS[values[base + 2, y]] for name, y in zip(Selector.SETTINGS, THREE)})
        function, = selector.tick([self.truth(base + k) for k in CONDITIONS])
        self[0x4010] = values[base + 1, function + 1]
        selected = self.core.signal(TABLE, self[0x4010])
        self[0x4020], self.status = selected.percent(1000), selected.status

    def signal(self) -> Signal:
        return Signal(self[0x4020], 0, 1000, 1, self.status)

    def selection(self) -> Signal:
        return Signal(self[0x4010], 1, 6, 0, status(missing=not self[0x4000]))


class Controller(Part):
    def __init__(self, core: Host, sub: int) -> None:
        super().__init__(core, sub)
        self.pid, self.wait, self.status = PidPercent({"retune": "sum"}), 0, VALUE_MISSING

    def time_refusal(self, index: int) -> int:
        tenths_of_ms = self[index] * 10**(4 - self[0x6459])
        return outside(tenths_of_ms, 10, 10000) if self[index] or index == 0x7456 else 0

    def refusal(self, index: int) -> int:
        if index == 0x6459:
            return CONFLICT if any(map(self.time_refusal, PID_TIMES)) else 0
        return self.time_refusal(index) if index in PID_TIMES else 0

    def react(self) -> None:
        self.pid.change({"antiwindup": ANTIWINDUPS[self[0x5F00]],
                         **{name: self[index] for index, name in PID_NUMBERS.items()},
                         **{name: rescale(self[index], 3 - self[0x6459]) for index, name in PID_TIMES.items()}})
        self.wait = min(self.wait, self.pid.settings.number("cycle") - 1)

    def step(self) -> None:
        feedback = self.source(0x2455).at(1)
        target = self.source(0x2453)
        if self[0x2453] == CONSTANT:
            target = target.at(feedback.decimals)._replace(low=feedback.low, high=feedback.high)
        else:
            target = target.at(1)
        self.status = max(target.status, feedback.status, status(missing=not self.core.operational()))
        if self.signal().missing():
            self.pid.power_on()
            self[0x2460] = self.wait = 0
        elif not self.signal().faulty():
            if self.wait == 0:
                self[0x2460], = self.pid.tick([target.percent(10000), feedback.percent(10000)])
            self.wait = (self.wait or self.pid.settings.number("cycle")) - 1

    def signal(self) -> Signal:
        return Signal(self[0x2460], 0, 1000, 1, self.status)
