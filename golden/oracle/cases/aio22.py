"""Cases of the AIO22's cores."""
from collections.abc import Iterator, Mapping

from ..arithmetic import BOTTOM, TOP, clamp
from ..core import BUS_FAULT, BUS_RESTORED, OPERATIONAL, PRE_OPERATIONAL, STOPPED
from ..generator import Generator
from ..models.aio22 import CONVERSION, MILLISECOND, WINDOWS, Aio22, Aio22i, Aio22u
from ..registry import cases_of
from ..vector import Vector
from .signals import noise


def write(vector: Vector, sub: int, values: Mapping[int, int]) -> Vector:
    for index, value in values.items():
        vector.call("write", index, sub, value)
    return vector


def read(vector: Vector, *indices: int) -> Vector:
    for index in indices:
        vector.call("read", index, 1).call("read", index, 2)
    return vector


def convert(vector: Vector, first: int, second: int) -> Vector:
    return vector.feed((CONVERSION, first, second, 0))


def wait(vector: Vector, ms: int, supply_fault: int = 0) -> Vector:
    return vector.hold((MILLISECOND, 0, 0, supply_fault), ms)


def defaults(model: type[Aio22]) -> Vector:
    vector = Vector(model, "defaults", "Every object's default, size and range.")
    for index, entry in sorted(model.OBJECTS.items()):
        last = entry.subs[-1]
        vector.call("read", index, 0).call("read", index, last).call("read", index, last + 1)
        for value in (entry.low - 1, entry.high + 1):
            if abs(value) < 2**31 and (value >= 0 or index != 0x6426):
                vector.call("write", index, last, value)
    vector.call("read", 0x4706, 1).call("write", 0x6411, 0, 1)
    return read(write(vector, 1, {0x6411: 16000}).feed((CONVERSION | MILLISECOND, 8000, 24000, 0)), 0x6401)


def filters() -> Vector:
    vector = Vector(Aio22u, "filters", "Stored points, then each filter setting, changed while it moves.")
    vector.call("store", 0x2442, 1, 80).call("store", 0x2443, 1, 31800).call("store", 0x2430, 2, 2)
    read(vector.call("store", 0x2444, 2, -31904).call("start"), 0x2440, 0x2441)
    for setting in (1, 2, 3, 3, 4, 5, 6, 0):
        vector.call("write", 0x2420, 1, setting).call("write", 0x2420, 2, 6 - setting)
        for code in noise(setting, 5, 2047):
            read(convert(vector, 8 * (code + 2048), 16 * code), 0x6401)
    return vector


def balancing() -> Vector:
    vector = Vector(Aio22u, "balancing", "A write measures. Both edges of each window, from both sides.")
    for index, (low, high) in WINDOWS.items():
        if index == 0x2444:
            vector.note("only in its own range").call("write", index, 2, 0).call("write", 0x2430, 2, 2)
        for code in (low - 16, low, min(high + 16, TOP), high):
            convert(vector, 0, code).call("write", index, 2, 1).call("emergency")
            vector.call("read", index, 2).call("read", 0x2440, 2).call("read", 0x2441, 2)
    convert(vector.note("a bad point is met again with its range"), 0, 0).call("write", 0x2445, 2, 0)
    for code in (1, 2):
        read(vector.call("write", 0x2430, 2, code), 0x2440).call("emergency").call("emergency")
    vector.note("a stored point is checked as it is")
    for index, (low, high) in WINDOWS.items():
        vector.call("store", index, 1, low - 1).call("store", index, 1, low).call("store", index, 1, high)
    return read(vector.call("start"), 0x2440, 0x2441)


def events() -> Vector:
    vector = Vector(Aio22u, "events", "The change threshold and the limit thresholds announce their values.")
    for place, byte in enumerate((0x40, 0x00, 0x80, 0x00, 0xF0, 0xFF)):
        vector.call("write_byte", 0x4410, 2, place, byte)
    vector.call("write", 0x5F11, 8, 96).call("read", 0x5F12, 3)
    phases = [(0x4401, 2, 1), (0x4401, 1, 255), (0x2430, 2, 2), (0x6423, 0, 0), (0x6423, 0, 1), (0x6426, 1, 65535)]
    for seed, phase in enumerate(phases):
        vector.call("write", *phase)
        for first, second in zip(noise(seed, 5, 3, 12), noise(seed + 9, 5, 5, 4)):
            read(convert(vector, 8 * first, 16 * second), 0x4400)
            vector.call("due", 0x6401, 1).call("due", 0x6401, 2).call("due", 0x4400, 1).call("due", 0x4400, 2)
    convert(vector.note("nothing is due unless operational").call("notify", PRE_OPERATIONAL), 0, 8000)
    convert(vector.call("notify", OPERATIONAL), 0, 8000)
    return vector.call("due", 0x6401, 2).call("due", 0x4400, 2)


def polled() -> Vector:
    vector = Vector(Aio22u, "polled", "A change counts from the value that the bus last carried.")
    for code, index, sub in ((16, 0x6401, 1), (32, 0x6401, 0), (48, 0x6401, 3), (64, 0x6411, 1), (80, 0x6401, 2)):
        convert(vector, code, 0).call("due", 0x6401, 1).call("sent", index, sub)
    return vector


def outputs() -> Vector:
    vector = Vector(Aio22u, "outputs", "Rounding to the converter's steps, and the update every 5 or 10 ms.")
    vector.call("write", 0x2430, 2, 2)
    for value in (3, 4, 7, 8, -8, -9, 32756, TOP, BOTTOM):
        wait(vector.call("write", 0x6411, 1, value).call("write", 0x6411, 2, value), 5)
    for change in ((0x2420, 2, 1), (0x5F02, 0, 2)):
        vector.call("write", *change)
        for value in range(800, 6400, 800):
            wait(vector.call("write", 0x6411, 1, value), 3)
    return vector


def generator() -> Vector:
    vector = Vector(Aio22u, "generator", "The generator, its release, and the reset by its enable.")
    write(vector, 1, {0x6411: 800, 0x4601: 1, 0x4602: 0, 0x4603: 0x0021})
    for place, byte in enumerate((0x40, 0x1F, 0x00, 0x7D, 0x08, 0x00)):
        vector.call("write_byte", 0x4610, 1, place, byte)
    wait(vector.note("not released"), 6).call("write", 0x4600, 1, 1)
    wait(write(wait(vector.note("no interval yet"), 200), 1, {0x4602: 3, 0x4603: 0x0203}), 34)
    wait(wait(vector.call("write", 0x4600, 1, 0), 7).call("write", 0x4600, 1, 1), 8)
    return read(wait(vector.call("write", 0x4601, 1, 1), 3), 0x4602, 0x4603, 0x5F21)


def controller() -> Vector:
    vector = Vector(Aio22u, "controller", "The PID: its period, limits and release, and the reset by its enable.")
    vector.call("store", 0x4703, 1, 100).call("store", 0x4701, 1, 1).call("store", 0x4600, 1, 1).call("start")
    convert(write(vector, 1, {0x6411: 8000, 0x4707: 12000, 0x4708: 12001, 0x4703: 4, 0x4704: 5}), 3200, 0)
    wait(convert(wait(vector, 205).note("the frozen integral lets go at once"), 9600, 0), 33)
    wait(read(wait(vector.note("withdrawn").call("write", 0x4600, 1, 0), 50), 0x4709).call("write", 0x4600, 1, 9), 30)
    wait(wait(vector.note("a shorter period").call("write", 0x4705, 1, 1000), 20).call("write", 0x4705, 1, 7), 30)
    wait(vector.note("it outranks the generator").call("write", 0x4601, 1, 1), 10)
    wait(read(convert(vector, 7200, 0).call("write", 0x4701, 1, 1), 0x4703, 0x4705, 0x4707, 0x4709), 25)
    write(vector.note("freeze locks up"), 2, {0x4701: 1, 0x4600: 1, 0x4708: 6400, 0x6411: 600})
    wait(vector.call("write", 0x4701, 1, 0), 500)
    return wait(vector.note("conditional does not").call("write", 0x5F03, 2, 2), 350)


def retuned() -> Vector:
    vector = Vector(Aio22u, "retuned", "The present K_PM, T_N and T_S multiply the whole sum of errors.")
    wait(write(vector, 1, {0x4701: 1, 0x4703: 100, 0x6411: 3200, 0x4600: 1}), 40)
    for index, value in ((0x4702, 2000), (0x4703, 400), (0x4705, 20), (0x4702, 0), (0x4702, 500), (0x4703, 0),
                         (0x4703, 200)):
        wait(vector.call("write", index, 1, value), 40).call("read", 0x4709, 1)
    wait(vector.note("an enable clears a sum that a gain of 0 hides").call("write", 0x4702, 1, 0), 20)
    return wait(vector.call("write", 0x4701, 1, 1), 20).call("read", 0x4709, 1)


def faults() -> Vector:
    vector = Vector(Aio22u, "faults", "Channel 1 takes its fault value, and channel 2 holds.")
    vector.call("write", 0x6444, 1, 0x1F40FFFF).call("write", 0x6444, 2, 0x7D000000).call("write", 0x6443, 2, 0)
    for start, end in ((STOPPED, OPERATIONAL), (PRE_OPERATIONAL, OPERATIONAL), (BUS_FAULT, BUS_RESTORED)):
        wait(vector.call("write", 0x6411, 1, 16000).call("write", 0x6411, 2, 24000), 6)
        wait(read(vector.call("notify", start), 0x6411).call("write", 0x6411, 2, 800), 6)
        wait(vector.call("notify", end), 6)
    wait(write(vector.note("the supply, under control"), 1, {0x4701: 1, 0x4600: 1, 0x6411: 800}), 25)
    wait(read(wait(vector, 40, supply_fault=1), 0x6411).call("emergency").call("emergency"), 25)
    return vector.call("emergency").call("emergency")


def random_walk(model: type[Aio22], seed: int) -> Vector:
    vector, draw = Vector(model, f"random{seed}", "Random writes, events and codes on both clocks."), Generator(seed)
    writable = [index for index, entry in sorted(model.OBJECTS.items()) if entry.writable]
    for _ in range(120):
        index = draw.pick(writable + [0x4600, 0x6411] * 3)
        entry = model.OBJECTS[index]
        value = draw.pick([entry.low, entry.high, draw.between(entry.low, entry.high), draw.between(0, 8)])
        vector.call("write", index, draw.pick(entry.subs), clamp(value, entry.low, entry.high))
        if draw.one_in(8):
            vector.call("notify", draw.pick([STOPPED, BUS_FAULT, *[OPERATIONAL, BUS_RESTORED] * 4]))
        codes, supply_fault = (8 * draw.between(0, 4095), draw.pick([0, 80, 31904])), int(draw.one_in(15))
        vector.feed((draw.between(1, 3), *codes, supply_fault)).hold((MILLISECOND, *codes, supply_fault), 4)
        vector.call("read", draw.pick([0x2440, 0x4400, 0x4709, 0x6401, 0x6411]), draw.between(1, 2))
    return vector.call("emergency").call("emergency")


@cases_of(Aio22u)
def voltage_cases() -> Iterator[Vector]:
    yield from (defaults(Aio22u), filters(), balancing(), events(), outputs(), generator(), controller(), faults())
    yield from (polled(), retuned(), random_walk(Aio22u, 1))


@cases_of(Aio22i)
def current_cases() -> Iterator[Vector]:
    yield defaults(Aio22i)
    yield random_walk(Aio22i, 2)
