"""The cycle, the routing between the blocks, and the writes that reach more than one."""
import math
from collections.abc import Callable, Sequence

from ...arithmetic import BOTTOM, TOP, clamp
from ...core import BAD_VALUE, CONFLICT, OPERATIONAL, READ_ONLY, TOO_HIGH, TOO_LOW, Core, outside
from ...model import BIT, INT32
from ..decisions import VALUE_GOOD
from . import objects as o
from .functions import Controller, Logic, Table
from .inputs import Input
from .outputs import Output
from .signals import Signal, fixed, status


class Ax022401(Core):
    NAME = "ax022401_core"
    INPUTS = ("due", "in1", "in2", "current1", "current2", "short1", "short2", "supply", "temperature")
    RANGES = {"due": BIT, "in1": INT32, "in2": INT32, "short1": BIT, "short2": BIT}
    OUTPUTS = ("duty1", "duty2", "frequency")
    OBJECTS, SPECIAL = o.OBJECTS, o.SPECIAL

    def factory(self) -> None:
        self.inputs = [Input(self, n) for n in o.TWO]
        self.tables = [Table(self, n) for n in o.SIX]
        self.logics = [Logic(self, n) for n in o.FOUR]
        self.pids = [Controller(self, n) for n in o.TWO]
        self.outputs = [Output(self, n) for n in o.TWO]
        self.results: dict[int, list[Callable[[], Signal]]] = {
            o.INPUT: [part.signal for part in self.inputs], o.TABLE: [part.signal for part in self.tables],
            o.LOGIC: [part.signal for part in self.logics], o.SELECTED: [part.selection for part in self.logics],
            o.PID: [part.signal for part in self.pids], o.COMMAND: [part.commanded for part in self.outputs],
            o.FEEDBACK: [part.feedback for part in self.outputs]}
        self.supply = self.temperature = 0
        self.published: dict[tuple[int, int], Signal] = {}

    def spell(self, call: str, place: int | None, value: int) -> str:
        return f"0x{value:08X}" if value >= 2**27 else super().spell(call, place, value)

    def operational(self) -> bool:
        return self.state == OPERATIONAL

    def automatic(self) -> bool:
        return self.values[0x5550, 0] == 1

    def linked(self) -> bool:
        return self.values[0x2301, 1] == 1

    def signal(self, source: int, number: int) -> Signal:
        """As a block sees it: with the value and the status that its own block last gave it."""
        if number not in o.NUMBERS.get(source, ()):
            return Signal()
        present = self.present(source, number)
        if present.physical or source == o.MESSAGE:
            return present
        last = self.published.get((source, number), Signal())
        return Signal(last.value, present.low, present.high, present.decimals, last.status)

    def present(self, source: int, number: int) -> Signal:
        """As the objects have it now."""
        if source == o.MESSAGE:
            return self.message(number)
        if source == o.CONSTANT:
            return self.constant(number)
        if source == o.SUPPLY:
            return Signal(self.supply, 0, 700, 1, VALUE_GOOD, physical=True)
        if source == o.TEMPERATURE:
            return Signal(self.temperature, -500, 1500, 1, VALUE_GOOD, physical=True)
        return self.results[source][number - 1]()

    def message(self, number: int) -> Signal:
        state = status(faulty=self.bus_fault)
        if number <= 2:
            output = self.outputs[number - 1]
            return output.limited(output[0x6220 if output.digital() else 0x7300], output[0x6302], state)
        value, low, high, decimals = (self.values[index, number - 2] for index in (0x2500, 0x2520, 0x2522, 0x2502))
        return Signal(value, low, high, decimals, state)

    def constant(self, number: int) -> Signal:
        value = clamp(fixed(self.values[0x5010, number], 4), -2 * 10**9, 2 * 10**9)
        return Signal(value, 0, 10**4, 4, VALUE_GOOD, physical=True)

    def publish(self, number: int, *sources: int) -> None:
        for source in sources:
            self.published[source, number] = self.results[source][number - 1]()

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        if inputs[0]:
            self.cycle(inputs[1:3], inputs[3:5], inputs[5:7], *inputs[7:])
        regulated = any(output[0x6310] in (o.CURRENT, o.HOTSHOT) for output in self.outputs)
        return [*(output.duty for output in self.outputs), 25000 if regulated else self.values[0x2380, 1]]

    def cycle(self, pins: Sequence[int], currents: Sequence[int], trips: Sequence[int], supply: int,
              temperature: int) -> None:
        self.supply, self.temperature = clamp(supply, 0, 700), clamp(temperature, -500, 1500)
        self.values[0x5020, 0], self.values[0x5030, 0] = o.bits(self.supply / 10), o.bits(self.temperature / 10)
        for channel, pin in zip(self.inputs, pins):
            channel.step(pin)
            self.publish(channel.sub, o.INPUT)
        for number, table in enumerate(self.tables, 1):
            table.step()
            self.publish(number, o.TABLE)
        for logic in self.logics:
            logic.step()
            self.publish(logic.sub, o.LOGIC, o.SELECTED)
        for pid in self.pids:
            pid.step()
            self.publish(pid.sub, o.PID)
        for output, current, tripped in zip(self.outputs, currents, map(bool, trips)):
            if output.sub == 2 and self.linked() and self.operational():
                output.mirror(self.outputs[0], tripped)
            else:
                output.step(current, tripped, self.supply)
            self.publish(output.sub, o.COMMAND, o.FEEDBACK)

    def written(self, index: int, sub: int, previous: int) -> int:
        if (index == 0x2102 and self.automatic()) or (index == 0x2301 and self.values[0x6310, 1] != o.PWM):
            return READ_ONLY
        if self.values[index, sub] == previous:
            return 0
        if refusal := self.shared_refusal(index, sub) or self.block_refusal(index, sub):
            return refusal
        self.react(index, sub, previous)
        return 0

    def shared_refusal(self, index: int, sub: int) -> int:
        value = self.values[index, sub]
        if index in o.FLOATS and not math.isfinite(o.real(value)):
            return BAD_VALUE if math.isnan(o.real(value)) else TOO_HIGH if o.real(value) > 0 else TOO_LOW
        if (index, sub) in o.SOURCE_OF and (numbers := o.NUMBERS.get(self.values[o.SOURCE_OF[index, sub]])):
            return outside(value, numbers[0], numbers[-1])
        if index == 0x2520:
            return outside(value, BOTTOM, self.values[0x2522, sub] - 1)
        if index == 0x2522:
            return outside(value, self.values[0x2520, sub] + 1, TOP)
        return CONFLICT if (index, sub) == (0x6310, 2) and self.linked() else 0

    def table_of(self, index: int) -> Table | None:
        return next((table for table in self.tables if table.base == index & ~0xF), None)

    def block_refusal(self, index: int, sub: int) -> int:
        if table := self.table_of(index):
            source, number = table[table.base], table[table.base + 1]
            limited = source != o.CONSTANT and number in o.NUMBERS.get(source, ())
            return table.refusal(index, sub, self.present(source, number) if limited else None)
        if index in o.INPUT_OBJECTS:
            return self.inputs[sub - 1].refusal(index)
        if index in o.OUTPUT_OBJECTS:
            return self.outputs[sub - 1].refusal(index)
        return self.pids[sub - 1].refusal(index) if index in o.PID_OBJECTS else 0

    def react(self, index: int, sub: int, previous: int) -> None:
        if table := self.table_of(index):
            table.react(index, sub)
        elif index in o.PID_OBJECTS:
            self.pids[sub - 1].react()
        elif index in o.OUTPUT_OBJECTS:
            self.output_changed(index, sub)
        elif index in o.INPUT_OBJECTS and self.inputs[sub - 1].react(index, previous):
            self.copy_to_outputs(self.inputs[sub - 1])

    def copy_to_outputs(self, channel: Input) -> None:
        for output in self.outputs:
            if (output[0x2340], output[0x2341]) == (o.INPUT, channel.sub):
                output[0x6302], output[0x7320], output[0x7322] = channel[0x2102], channel[0x7120], channel[0x7122]

    def output_changed(self, index: int, sub: int) -> None:
        first, second = self.outputs
        self.outputs[sub - 1].react(index)
        if (index, sub) == (0x6310, 1):
            first[0x2301] = 0
        if self.linked() and second[0x6310] != o.PWM:
            second[0x6310] = o.PWM
            second.react(0x6310)
        for mirrored in o.MIRRORED:
            second[mirrored] = first[mirrored]
        for output in self.outputs:
            output.retune()
