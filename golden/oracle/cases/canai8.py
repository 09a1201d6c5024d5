"""Cases of the CAN-AI8's core."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..core import OPERATIONAL, PRE_OPERATIONAL, STOPPED
from ..generator import Generator
from ..models.canai8 import (AVERAGE, CHANNELS, CODE, CYCLE, DELTA, FIRMWARE, FRAMES, GENERIC, INHIBIT, INPUT, LOWER,
                             RANGE, SELECTION, SENT, UPPER, Canai8)
from ..registry import cases_of
from ..vector import Vector

RANGES = (0, 1, 2, 3, 4, 1, 4, 0)


def scan(vector: Vector, code: int, count: int = 1) -> Vector:
    return vector.hold((1, *[code] * 8), count)


def due(vector: Vector, *subs: int) -> Vector:
    for sub in subs:
        vector.call("due", INPUT, sub)
    return vector


def fitted(vector: Vector, firmware: int) -> Vector:
    vector.call("store", FIRMWARE, 0, firmware)
    for sub, kind in zip(CHANNELS, RANGES):
        vector.call("store", RANGE, sub, kind)
    return vector.call("start")


def defaults() -> Vector:
    vector = Vector(Canai8, "defaults", "Every object's default, size and range, and what cannot change while running.")
    for index, entry in sorted(Canai8.OBJECTS.items()):
        last = entry.subs[-1]
        vector.call("read", index, 0).call("read", index, last).call("read", index, last + 1)
        vector.call("write", index, last, entry.high + 1).call("write", index, last, entry.high)
        if index != DELTA:
            vector.call("write", index, last, entry.low - 1)
        vector.call("write", index, last, entry.default)
    vector.call("write", SELECTION, 1, 4).call("write", SELECTION, 1, 254).call("read", 0x6423, 0)
    return due(scan(vector, 512).feed((0, *[7] * 8)), 1, 8)


def codings() -> Vector:
    vector = Vector(Canai8, "codings", "Each range under each firmware, and codes beyond ten bits.")
    for firmware in (0, GENERIC):
        fitted(vector, firmware)
        for code in (0, 1, 511, 512, 513, 1023, 1024, -1, BOTTOM, TOP):
            scan(vector, code).call("read", CODE, 1)
    return vector


def averages() -> Vector:
    vector = fitted(Vector(Canai8, "averages", "Means truncate, hold, and start anew when their length changes."), 0)
    vector.call("write", AVERAGE, 0, 3)
    for code in (100, 101, 101, -7, -8, -8, 1023):
        scan(vector, code)
    scan(vector.note("the same length").call("write", AVERAGE, 0, 3), 1000, 3)
    scan(vector.note("another").call("write", AVERAGE, 0, 2), 400, 3)
    return scan(vector.call("write", AVERAGE, 0, 0), 9, 2)


def triggers() -> Vector:
    vector = Vector(Canai8, "triggers", "Selections 0, 1, 2, 3 and 255 side by side, with no inhibit time.")
    for index, value in ((UPPER, 640 * 32), (LOWER, 320 * 32), (DELTA, 10 * 32)):
        vector.call("write", index, 1, value)
    vector.call("write", INHIBIT, 0, 0)
    for first, second in ((1, 2), (3, 255)):
        vector.call("write", SELECTION, 1, first).call("write", SELECTION, 5, second)
        for code in (500, 510, 511, 639, 640, 640, 641, 652, 320, 319, 318, 500):
            due(scan(vector, code), 1, 2, 5)
    scan(vector.note("a delta counts from a value that was polled"), 508).call("sent", INPUT, 1).call("sent", INPUT, 0)
    due(scan(vector, 516).call("sent", CODE, 1).call("read", SENT, 1), 1)
    due(scan(vector.note("nothing is due unless operational").call("due", INPUT, 5).call("notify", STOPPED), 600), 1, 5)
    return due(scan(vector.call("notify", OPERATIONAL), 600), 1, 5)


def inhibit() -> Vector:
    vector = Vector(Canai8, "inhibit", "An event waits for its frame's 50 ms, and then takes the newest value.")
    due(scan(vector.call("write", SELECTION, 1, 2), 100), 1)
    due(scan(vector.note("the other frame is free").call("write", SELECTION, 8, 2), 200), 1, 8)
    due(scan(vector.call("sent", INPUT, 1), 300, 567), 1, 8)
    due(scan(vector, 300), 1, 8).call("read", SENT, 1)
    due(scan(vector, 300), 1, 8)
    scan(vector.note("a new start drops it"), 400).call("notify", PRE_OPERATIONAL).call("notify", OPERATIONAL)
    return due(scan(vector, 400, 600), 1, 8).call("read", FRAMES, 1).call("read", FRAMES, 2)


def cycle() -> Vector:
    vector = Vector(Canai8, "cycle", "The generic firmware's cycle keeps to its 20 ms grid, and it has no triggers.")
    due(scan(vector.note("not under CANopen").call("write", CYCLE, 0, 20), 5, 230), 1)
    fitted(vector, GENERIC).call("write", SELECTION, 1, 255).call("write", CYCLE, 0, 20)
    for scans in (228, 227, 227, 228):
        due(scan(due(scan(vector, 5, scans - 1), 1), 6), 1, 8)
    vector.note("21 ms are 40, in any state").call("write", CYCLE, 0, 21).call("notify", STOPPED)
    due(scan(due(scan(vector, 7, 454), 1), 7), *CHANNELS)
    return scan(vector.call("write", CYCLE, 0, 0), 8, 500).call("read", FRAMES, 2)


def random_walk(firmware: int) -> Vector:
    vector = fitted(Vector(Canai8, f"random{firmware + 1}", "Random writes, events and codes."), firmware)
    draw = Generator(firmware + 1)
    values = {AVERAGE: [0, 1, 2, 5], CYCLE: [0, 1, 20], INHIBIT: [0, 1, 2], SELECTION: [0, 1, 2, 3, 4, 255],
              UPPER: [0, 16384, 0x7FE0], LOWER: [BOTTOM, 0, 8192], DELTA: [0, 320, 9000]}
    for _ in range(60):
        index = draw.pick([*values, SELECTION, SELECTION])
        vector.call("write", index, draw.pick(Canai8.OBJECTS[index].subs), draw.pick(values[index]))
        if draw.one_in(8):
            vector.call("notify", draw.pick([STOPPED, OPERATIONAL, OPERATIONAL]))
        vector.hold((1, *(draw.between(-40, 1060) for _ in CHANNELS)), draw.pick([1, 3, 40]))
        sub = draw.pick(CHANNELS)
        due(vector, sub).call("read", SENT, sub).call("sent", INPUT, draw.pick(CHANNELS))
    return vector.call("read", FRAMES, 1).call("read", FRAMES, 2)


@cases_of(Canai8)
def cases() -> Iterator[Vector]:
    yield from (defaults(), codings(), averages(), triggers(), inhibit(), cycle(), random_walk(0), random_walk(GENERIC))
