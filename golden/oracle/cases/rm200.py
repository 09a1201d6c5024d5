"""Cases of the RM 200's core."""
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ..arithmetic import BOTTOM, TOP
from ..core import BUS_FAULT, BUS_RESTORED, OPERATIONAL, PRE_OPERATIONAL, STOPPED
from ..generator import Generator
from ..models.rm200 import (ALARM_MASK, AVERAGE, CHANNELS, CYCLE, DESPIKE, DOWNSCALE, ERROR_BITS, ERRORS, FAILED_INPUTS,
                            FAILED_JUNCTIONS, HOLD, INPUT, INPUT_BITS, LETTERS, MODULES, OUT_RANGE, OUTPUT, OUTPUT_BITS,
                            PT100, RANGE, RESET, SLOT, SLOT_ID, SLOTS, SPANS, TYPE_K, UNIT, Rm200, fails)
from ..registry import cases_of
from ..vector import Vector


def tick(codes: Sequence[int] = (), bits: Sequence[int] = (), junction: int = 250,
         faults: tuple[int, int] = (0, 0)) -> tuple[int, ...]:
    return (1, *[*codes, *[0] * 16][:16], *[*bits, *[0] * 9][:9], junction, *faults)


def plug(vector: Vector, *module_ids: int) -> Vector:
    for n, module_id in zip(SLOTS, module_ids):
        vector.call("store", SLOT, n, module_id)
    return vector.call("start")


def read(vector: Vector, index: int, subs: Iterable[int]) -> Vector:
    for sub in subs:
        vector.call("read", index, sub)
    return vector


def write(vector: Vector, index: int, values: Iterable[int]) -> Vector:
    for sub, value in enumerate(values, 1):
        vector.call("write", index, sub, value)
    return vector


def convert(vector: Vector, *codes: int, junction: int = 250) -> Vector:
    """One cycle of a single module with four inputs."""
    vector.hold(tick(codes, junction=junction), 10)
    return read(vector, INPUT, range(1, len(codes) + 1)).call("read", *FAILED_INPUTS)


def single(vector: Vector, module_id: int) -> Vector:
    return plug(vector, module_id).feed(tick())


def show_errors(vector: Vector) -> Vector:
    return vector.call("read", *ERRORS).call("emergency").call("emergency")


def objects() -> Vector:
    vector = Vector(Rm200, "objects", "Every object's default, size and range, and the stations that are refused.")
    for index, entry in sorted(Rm200.OBJECTS.items()):
        read(vector, index, sorted({0, entry.subs[-1], entry.subs[-1] + 1}))
        for value in (entry.low - 1, entry.high + 1) if entry.writable else (0,):
            vector.call("write", index, entry.subs[0], value)
    vector.call("read", 0x5003, 0).note("an absent channel, a slot after power-on, and unknown modules")
    vector.call("write", RANGE, 1, 0).call("write", OUT_RANGE, 1, 0).call("write", SLOT, 1, 4)
    for module_id in (0x03, 0x0F, 0x48, 0xC4, 0xFF):
        vector.call("store", SLOT, 1, module_id)
    vector.note("a 17th input and a 17th output")
    plug(vector, *[0x04] * 4, 0x0E, *[0x05] * 4).call("read", *CYCLE)
    read(plug(vector, *[0x05] * 5), SLOT_ID, (4, 5))
    vector.note("a slot brings back the default ranges").call("store", SLOT, 1, 0x08).call("store", RANGE, 1, TYPE_K)
    return plug(vector.call("store", SLOT, 2, 0x06)).call("read", RANGE, 1).feed(tick())


def modules() -> Vector:
    vector = Vector(Rm200, "modules", "Each module alone: its ID, cycle, default and accepted ranges, and its bits.")
    for module_id, module in MODULES.items():
        plug(vector, module_id).call("read", SLOT_ID, 1).call("read", *CYCLE)
        if module.inputs or module.outputs:
            index = RANGE if module.inputs else OUT_RANGE
            read(vector, index, range(1, 5))
            for sub, kind in [(n, kind) for n in (2, 3) for kind in range(4)] + [(1, PT100), (1, TYPE_K), (1, 9)]:
                vector.call("write", index, sub, kind)
        else:
            write(vector, OUTPUT_BITS, (0xA5, 1)).feed(tick(bits=(0x5A, 1)), tick(bits=(0xFF, 1)))
            read(vector, INPUT_BITS, (1, 2))
    return vector


def edges(kind: int, junction: int) -> list[int]:
    """The codes on both sides of each limit of a range."""
    codes = range(4096 if kind < PT100 else 65536)
    coarse = [(code, fails(kind, code, junction)) for code in (*codes[::256], codes[-1])]
    return [edge for (start, before), (stop, after) in pairwise(coarse) if before != after
            for code in [next(code for code in range(start, stop + 1) if fails(kind, code, junction) == after)]
            for edge in (code - 1, code)]


def ranges() -> Vector:
    vector = Vector(Rm200, "ranges", "Each input range at its limits, upscale and downscale, and within.")
    for kind, span in SPANS.items():
        single(vector.note(f"range {kind}"), 0x08 if kind >= PT100 else 0x04 if span.high == 20000 else 0x44)
        write(vector, RANGE, [kind] * 4).call("write", DOWNSCALE, 1, 1)
        limits = edges(kind, 250)
        convert(vector, *limits)
        convert(vector, span.origin - 5, span.origin, span.origin + 5, sum(limits) // 4)
    vector.note("the cold junction's limits, which a Pt100 does not mind")
    write(single(vector, 0x08), RANGE, (TYPE_K, PT100, PT100, PT100))
    for junction in (-201, -200, 700, 701, BOTTOM, TOP):
        convert(vector, *[20000] * 4, junction=junction).call("read", *FAILED_JUNCTIONS)
    vector.note("of three temperature modules, the first has only Pt100s")
    plug(vector, 0x0E, 0x04, 0x08, 0x08).call("write", RANGE, 12, TYPE_K)
    return vector.feed(tick(junction=701)).call("read", *FAILED_JUNCTIONS)


def filters() -> Vector:
    vector = Vector(Rm200, "filters", "Spikes, the average and its restarts, and the units.")
    write(write(single(vector, 0x04), DESPIKE, (1, 0, 1)), AVERAGE, (1, 7, 3))
    for code in (1000, 4095, 1010, 1020, 0, 0, 2000, 2100, 2101):
        convert(vector, code, code, code)
    vector.note("a write of n, and a median that was off").call("write", AVERAGE, 3, 3).call("write", DESPIKE, 2, 1)
    convert(convert(vector, 500, 500, 500), 501, 501, 501)
    vector.note("a change of range, and a write of the same one")
    convert(write(vector, RANGE, (1, 1, 0)), 3000, 3000, 3000)
    vector.note("units, which a current ignores").call("write", UNIT, 1, 1)
    convert(vector, 3000)
    write(write(single(vector, 0x08), UNIT, (0, 1, 2)), RANGE, [max(LETTERS)] * 3)
    for code in (7676, 7700, 31000, 31500, 65535):
        convert(vector, code, code, code)
    write(vector, RANGE, [PT100] * 3)
    for code in (256, 1000, 1007, 1015):
        convert(vector, code, code, code)
    return vector


def cycles() -> Vector:
    vector = Vector(Rm200, "cycles", "The order of the channels, and the tick in which each module is served.")
    for module_ids, stops in (((0x0E,), (50, 100)), ((0x0E, 0x84), (70, 100, 140, 200)),
                              ((0x0E, 0x0E, 0x05), (90, 180)),
                              ((0x05, 0x0E, 0x06, 0x08, 0x00, 0x45, 0x44, 0x01, 0x0E), (240,))):
        plug(vector, *module_ids).call("read", *CYCLE).feed((0, *tick()[1:]))
        count = sum(len(MODULES[module_id].inputs) for module_id in module_ids)
        read(vector, RANGE, range(1, count + 1))
        for before, time in pairwise((-10, *stops)):
            codes = [3000 + time + 10 * n for n in CHANNELS]
            vector.call("write", OUTPUT, 1, 10 * time).hold(tick(codes), (time - before) // 10 - 1)
            read(read(vector, INPUT, (1, count)).feed(tick(codes)), INPUT, range(1, count + 1))
    vector.note("the examples of 12.2")
    plug(vector, *[0x08] * 4, *[0x05] * 4, 0x06).call("read", *CYCLE)
    return plug(vector, *[0x06] * 9).call("read", *CYCLE)


def outputs() -> Vector:
    vector = Vector(Rm200, "outputs", "The four ranges with their ends, then a bus fault and the node's states.")
    write(plug(vector, 0x45, 0x01, 0x07), OUT_RANGE, range(4))
    for value in (BOTTOM, -10000, -9997, 0, 3, 4000, 4002, 5000, 9998, 10000, 12000, 19997, 20000, TOP, 7000):
        write(vector, OUTPUT, [value] * 4).hold(tick(), 5)
    vector.note("a new range applies at once, to the value that is driven")
    write(vector.feed(tick()), OUT_RANGE, (3, 2, 1, 0)).hold(tick(), 4)
    write(write(vector, HOLD, (1, 0, 1, 0)), OUTPUT_BITS, (0xC3, 0xFF)).feed(tick())
    for value, event in enumerate((BUS_FAULT, BUS_RESTORED, PRE_OPERATIONAL, STOPPED, OPERATIONAL), 5):
        vector.call("notify", event).feed((0, *tick()[1:])).hold(tick(), 5)
        write(vector, OUTPUT, [1000 * value] * 4).hold(tick(), 5)
    return vector


def errors() -> Vector:
    vector = Vector(Rm200, "errors", "Each error with its emergency, its reset and the alarm.")
    good = [1000] * 4 + [20000] * 2
    show_errors(plug(vector, 0x04, 0x0E, 0x05, 0x01, 0x07))
    for bit, faulty in ((2, tick(good, faults=(0, 0x1FE))), (4, tick([0, *good[1:]])), (4, tick(good, junction=701)),
                        (8, tick(good, faults=(0xFFF9, 0)))):
        show_errors(vector.call("write", *ALARM_MASK, 0xFFFF - bit).hold(faulty, 13))
        for failed in ERROR_BITS:
            vector.call("read", *failed).call("due", *failed)
        show_errors(vector.call("write", *ALARM_MASK, bit).call("write", *RESET, bit).feed(faulty))
        show_errors(vector.hold(tick(good), 12).call("write", *RESET, 0xFFFF - bit))
        show_errors(vector.call("write", *RESET, bit).feed(tick(good)).call("read", *RESET))
    vector.note("life guarding").call("write", *ALARM_MASK, 0x20).call("notify", BUS_FAULT).feed(tick(good))
    show_errors(vector.call("notify", BUS_RESTORED).call("write", *RESET, 0xFFFE).feed(tick(good)))
    return show_errors(vector.call("write", *RESET, 0xFFFF).feed(tick(good)))


def junctions() -> Vector:
    vector = Vector(Rm200, "junctions", "Every type of thermocouple fails with its cold junction, to either end.")
    for kind in LETTERS:
        write(write(single(vector, 0x08), RANGE, (kind, kind, PT100, PT100)), DOWNSCALE, (0, 1))
        convert(vector, 12000, 12000, 12000, junction=701).call("read", *FAILED_JUNCTIONS)
    return vector


def replugged() -> Vector:
    vector = Vector(Rm200, "replugged", "A module that is taken out before the start leaves nothing behind.")
    vector.call("store", SLOT, 1, 0x01).call("store", OUTPUT_BITS, 1, 0xFF).call("store", SLOT, 1, 0x06)
    read(vector.call("store", SLOT, 1, 0x00).call("start").feed(tick(bits=(0xFF,))), INPUT_BITS, (1,))
    vector.note("each module alone is served in the tick that its data sheet gives")
    for module_id, module in MODULES.items():
        if module.inputs:
            plug(vector, module_id).hold(tick([3000] * 4), 5)
            for ticks in 1, 4, 1:
                vector.call("read", INPUT, 1).hold(tick([3000] * 4), ticks)
            vector.call("read", INPUT, 1)
    return vector


def walk(seed: int) -> Vector:
    vector, draw = Vector(Rm200, f"random{seed}", "A random station, settings, events and codes."), Generator(seed)
    plug(vector, *(draw.pick(list(MODULES)) for _ in range(draw.between(3, 9))))
    core = vector.model
    assert isinstance(core, Rm200)
    for _ in range(30):
        for _ in range(4):
            n = draw.between(1, min(max(len(core.inputs), len(core.outputs)) + 1, 16))
            vector.call("write", *draw.pick([
                (RANGE, n, draw.pick([*core.ranges(RANGE, n), 0])), (OUT_RANGE, n, draw.between(0, 3)),
                (AVERAGE, n, draw.pick([1, 2, 9, 1000])), (UNIT, n, draw.between(0, 2)),
                (draw.pick([DOWNSCALE, DESPIKE, HOLD]), n, draw.between(0, 1)),
                (OUTPUT, n, draw.between(-11000, 21000)), (OUTPUT_BITS, draw.between(1, 2), draw.between(0, 255)),
                (*draw.pick([RESET, ALARM_MASK]), draw.pick([0xFFFF, draw.between(0, 63)]))]))
        if draw.one_in(4):
            vector.call("notify", draw.pick([BUS_FAULT, BUS_RESTORED, BUS_RESTORED, STOPPED, OPERATIONAL]))
        codes = [draw.between(0, draw.pick([20000, 65535]) if TYPE_K in each.ranges else 4095) for each in core.inputs]
        faults = (draw.between(0, 65535), draw.between(0, 511)) if draw.one_in(6) else (0, 0)
        vector.hold(tick(codes, [draw.between(0, 255) for _ in range(3)], draw.between(-250, 750), faults),
                    draw.between(1, 30))
        read(vector, INPUT, range(1, len(codes) + 1)).call("read", INPUT_BITS, draw.between(1, 2))
        vector.call("read", *draw.pick([ERRORS, *ERROR_BITS])).call("emergency")
        vector.call("due", *draw.pick([(INPUT, draw.between(1, 4)), (INPUT_BITS, 1), *ERROR_BITS]))
    return vector


@cases_of(Rm200)
def cases() -> Iterator[Vector]:
    yield from (objects(), modules(), ranges(), filters(), cycles(), outputs(), errors(), walk(60))
    yield from (junctions(), replugged())
