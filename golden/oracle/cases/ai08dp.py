"""Cases of the AI-08DP's core."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..core import OPERATIONAL, PRE_OPERATIONAL, STOPPED
from ..generator import Generator
from ..models.ai08dp import CAUSE, CHANNELS, DELTAS, ERROR, LIMITS, MODE, READY, RUN, SOURCE, TYPE, Ai08dp
from ..registry import cases_of
from ..vector import Vector


def convert(vector: Vector, code: int) -> Vector:
    return vector.feed((1, *[code] * 8, 250))


def take_source(vector: Vector) -> Vector:
    return vector.call("due", *SOURCE).call("read", *SOURCE).call("sent", *SOURCE)


def show_state(vector: Vector) -> Vector:
    return vector.call("read", *MODE).call("read", *CAUSE).call("emergency").call("emergency")


def defaults() -> Vector:
    vector = Vector(Ai08dp, "defaults", "Every object's default, size and range, and a tick without a conversion.")
    for index, entry in sorted(Ai08dp.OBJECTS.items()):
        for sub in sorted({0, entry.subs[-1], entry.subs[-1] + 1}):
            vector.call("read", index, sub)
        if entry.high <= TOP:
            for value in (entry.low - 1, entry.high + 1):
                vector.call("write", index, entry.subs[0], value)
    vector.call("write", 0x5F03, 0, 5).call("write", 0x5F04, 0, 8).call("read", 0x3000, 0).call("read", 0x3001, 0)
    vector.feed((1, BOTTOM, -1, 0, 1, 2, 3, 16384, TOP, -100), (0, *[7] * 9))
    return take_source(vector.call("read", 0x2000, 0))


def triggers() -> Vector:
    vector = Vector(Ai08dp, "triggers", "Channels 1 to 5 have one trigger each, 6 a limit with a delta, 7 none, 8 all.")
    for n, select in zip(CHANNELS, (1, 2, 4, 8, 16, 5, 0, 31)):
        values = select, 100 << 16, -100 << 16, 50, 30, 70
        for index, value in zip((0x6421, *LIMITS.values(), *DELTAS.values()), values):
            vector.call("store", index, n, value)
    vector.call("store", 0x6423, 0, 1).call("start")
    for code in (50, 51, 70, 71, 99, 100, 100, 101, 41, 40, -100, -101, -101, -102, TOP, BOTTOM, TOP):
        take_source(convert(vector, code))
    vector.note("an enable finds the limit passed").call("write", 0x6423, 0, 0)
    take_source(convert(convert(vector, 0).call("write", 0x6423, 0, 1), TOP))
    vector.note("no change exceeds a delta beyond 16 bits").call("write", 0x6426, 3, 65536)
    return take_source(convert(vector, BOTTOM))


def walk(seed: int) -> Vector:
    vector, draw = Vector(Ai08dp, f"random{seed}", "Random settings, commands, events and codes."), Generator(seed)
    vector.call("write", 0x6423, 0, 1)
    for _ in range(100):
        n = draw.pick(CHANNELS)
        vector.call("write", *draw.pick([(0x6421, n, draw.between(0, 31)), (0x6423, 0, int(not draw.one_in(4))),
                                         (draw.between(0x6424, 0x6425), n, draw.between(-2**22, 2**22)),
                                         (draw.between(0x6426, 0x6428), n, draw.between(0, 100))]))
        if draw.one_in(8):
            vector.call("write", *draw.pick([(TYPE, 1, draw.between(0, 2)), (*MODE, draw.pick([READY, RUN, 2]))]))
            show_state(vector).call("write", *MODE, READY).call("write", TYPE, 1, 1).call("write", *MODE, RUN)
            vector.call("notify", draw.pick([STOPPED, PRE_OPERATIONAL, *[OPERATIONAL] * 3]))
        vector.feed((1, *(draw.between(-80, 80) for _ in CHANNELS), 0))
        take_source(vector.call("due", 0x6401, n).call("sent", 0x6401, draw.between(0, 9)))
    return vector


def states() -> Vector:
    vector = Vector(Ai08dp, "states", "Each command and an assignment in each state, then the states at power-on.")
    for code, state in enumerate((READY, RUN, ERROR), 1):
        for write in ((*MODE, READY), (*MODE, RUN), (*MODE, 2), (*MODE, ERROR), (TYPE, 3, 1)):
            vector.call("start").call("write", *MODE, state).call("emergency").call("write", *write)
            convert(show_state(vector), code).call("read", TYPE, 3)
    vector.call("store", *MODE, 2).call("store", TYPE, 1, 2).call("store", *MODE, READY)
    show_state(convert(vector.call("start"), 9))
    return show_state(convert(vector.call("store", 0x5F00, 2, 0).call("store", 0x5F00, 8, 0).call("start"), 9))


@cases_of(Ai08dp)
def cases() -> Iterator[Vector]:
    yield from (defaults(), triggers(), states(), walk(1))
