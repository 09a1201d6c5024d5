"""Limits that depend on other objects, and changes that meet a block at an awkward moment."""
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import partial

from ...models.ax022401 import objects as o
from ...models.ax022401.core import Ax022401
from .bench import FIRST, SECOND, Bench
from .functions import showing
from .outputs import coil, commanded
from .walks import CHOICES


def is_refused(core: Ax022401, index: int, sub: int, value: int) -> bool:
    previous, core.values[index, sub] = core.values[index, sub], value
    refusal = core.shared_refusal(index, sub) or core.block_refusal(index, sub)
    core.values[index, sub] = previous
    return refusal != 0


def try_limits(bench: Bench, sub: int, indices: Iterable[int]) -> Bench:
    """Writes on both sides of each limit that is narrower than the object's own range."""
    core = bench.model
    assert isinstance(core, Ax022401)
    for index in indices:
        entry, present = core.entry(index, sub), core.values[index, sub]
        if not entry.writable or index in CHOICES or index in o.FLOATS:
            continue
        for outwards in range(present, entry.low - 1, -1), range(present, entry.high + 1):
            first = bisect_left(outwards, True, key=partial(is_refused, core, index, sub))
            if 0 < first < len(outwards):
                bench.put(index, sub, outwards[first], outwards[first - 1], present)
    return bench


def limits() -> Bench:
    bench = Bench("limits", "Both sides of each limit that other objects set.")
    for sensor in o.SENSORS:
        try_limits(bench.note(f"sensor {sensor}").put(0x6110, 2, sensor), 2, o.INPUT_OBJECTS)
    for kind in o.OUTPUT_TYPES:
        try_limits(bench.note(f"output {kind}").put(0x6310, 2, kind), 2, o.OUTPUT_OBJECTS)
    for digits in 2, 1, 0, 3:
        bench.note(f"times with {digits} decimals").write(2, dict.fromkeys((0x7452, 0x7454, 0x7456), 1))
        try_limits(bench.put(0x6459, 2, digits), 2, o.PID_OBJECTS)
    try_limits(bench.write(2, {0x7452: 10, 0x7454: 10, 0x7456: 10, 0x6459: 4}), 2, o.PID_OBJECTS)
    bench.note("a profile in time").put(0x3014, 1, 1).put(0x5550, 0, 0).put(0x3014, 1, 0).put(0x3015, 1, -5)
    bench.put(0x3014, 1, 1).put(0x3015, 1, 1, -1, 0)
    return try_limits(bench, 2, (0x3015, 0x2520, 0x2522)).run()


def moments() -> Bench:
    bench = showing("moments", "Changes that a block meets while it waits, or has a fraction in hand.", (o.PID, 1))
    bench.route(0x2453, 1, FIRST).route(0x2455, 1, SECOND).fill(0x2500, (600, 500)).put(0x7452, 1, 10)
    for period in 3, 4, 5:
        bench.note(f"a period of {period} with 4 left to wait").put(0x2453, 1, o.UNUSED).run()
        bench.write(1, {0x2453: o.MESSAGE, 0x7456: 5}).run().put(0x7456, 1, period).run(6)
    bench.note("a digital input is a target of 0 or 100 %").write(1, {0x7456: 1, 0x7452: 0, 0x7454: 0, 0x2103: 0})
    bench.route(0x2453, 1, (o.INPUT, 1)).put(0x2500, 2, 100).put(0x5550, 0, 0)
    for mode in o.DIGITAL, o.ANALOG_SWITCH:
        bench.put(0x6112, 1, mode).run(2, in1=0).run(2, in1=3200)
    bench.note("a restarted filter has no remainder").write(1, {0x6112: o.ANALOG, 0x61A1: 3})
    for kind in 3, 1, 2, 3:
        bench.put(0x61A0, 1, kind)
        for pin in 1000, 1001, 1003, 1007, 2000, 2000:
            bench.run(in1=pin).read(1, 0x7100)
    return bench


def conditions() -> Bench:
    bench = Bench("conditions", "Each of a logic block's nine conditions decides in turn.").put(0x4000, 2, 1)
    bench.fill(0x4202, (2, 2, 2)).fill(0x2500, (1, 2))
    for function in 0x4210, 0x4220, 0x4230:
        for index in range(function + 1, function + 4):
            bench.fill(index, (*FIRST, *SECOND, 0))
    for operator in range(1, 5):
        bench.fill(0x4202, [operator] * 3)
        for relation in 1, 0:
            for condition in reversed(o.CONDITIONS):
                bench.put(0x4200 + condition, 5, relation).run().read(2, 0x4010)
    return bench


def overdriven() -> Bench:
    bench = commanded("output_overdriven", "A current stops at 3 A, and a link leaves PWM settings alone.", o.CURRENT)
    bench.write(1, {0x2381: 1, 0x2310: 0, 0x6332: 1, 0x7323: 29000}).put(0x6332, 1, 0)
    coil(bench.put(0x2500, 1, 1000), 8)
    bench.fill(0x6310, (o.PWM, o.PWM)).write(2, {0x7323: 900, 0x2300: 123}).put(0x2301, 1, 1)
    return bench.read(2, 0x7323, 0x2300)


def cases() -> Iterator[Bench]:
    yield from (limits(), moments(), conditions(), overdriven())
