"""Cases of ramp, dither and hotshot."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..models.drive import Dither, Hotshot, Ramp
from ..registry import cases_of
from ..vector import Vector


@cases_of(Ramp)
def ramp_cases() -> Iterator[Vector]:
    yield Vector(Ramp, "defaults", "The default settings.").hold(12, 12).hold(-7, 18)
    yield (Vector(Ramp, "remainder", "What keeps the remainder, and what drops it.", span=3, up=4, down=7)
           .hold(100, 9).note("a new goal ahead keeps it").hold(50, 4)
           .note("turning round drops it").hold(-100, 4).hold(100, 2).feed(-100, 100, -100, 100)
           .note("so does arriving").call("preset", 0).hold(1, 2).hold(100, 2)
           .note("and a goal that comes to y").feed(2).hold(100, 2)
           .note("and a preset").call("preset", -20).hold(100, 2)
           .note("and a change").set(down=8).hold(100, 2)
           .note("but not the same settings again").set(down=8).hold(100, 2))
    yield (Vector(Ramp, "at_once", "A span or a time of 0 is no limit.", span=0).feed(TOP, BOTTOM, 0)
           .set(span=10, up=0, down=2).feed(100, 0, 0, TOP).set(up=2, down=0).feed(0, 100, 100, BOTTOM))
    yield (Vector(Ramp, "slowest", "One count in 60,000 ticks neither stalls nor drifts.", span=1, up=60000, down=60000)
           .hold(TOP, 60001).hold(BOTTOM, 60001))
    yield (Vector(Ramp, "extremes", "Moves and remainders past 16 bits.", span=65535, up=1, down=1)
           .feed(TOP, BOTTOM, TOP).set(span=65534).feed(BOTTOM, BOTTOM, TOP, TOP)
           .set(span=65535, up=2, down=2).hold(BOTTOM, 3).hold(TOP, 3)
           .set(up=60000, down=32768).hold(BOTTOM, 5).call("preset", BOTTOM).hold(TOP, 24)
           .set(span=59999).hold(TOP, 4))


@cases_of(Dither)
def dither_cases() -> Iterator[Vector]:
    yield Vector(Dither, "defaults", "The default settings.").hold(1000, 11)
    vector = Vector(Dither, "frequencies", "Edges within a tick round toward 0. A change keeps the phase.",
                    amplitude=101)
    for hz, ticks in ((500, 4), (250, 8), (400, 10), (300, 10), (499, 8), (333, 7), (70, 30), (500, 4), (1, 1001)):
        vector.set(hz=hz).hold(-1000, ticks)
    yield vector
    yield (Vector(Dither, "off", "An x of 0 gives 0, and the wave runs on.", hz=125)
           .feed(1, 0, 0, -1, 100, 0, 1, 0, 0, -100).note("no amplitude").set(amplitude=0).feed(1, 0, -1, TOP, BOTTOM))
    yield (Vector(Dither, "extremes", "The largest amplitude, and saturation.", hz=500, amplitude=TOP)
           .feed(TOP, TOP, BOTTOM, BOTTOM, 1, -1, -1, -2).set(hz=499).hold(1, 6).set(hz=300).hold(-1, 10))


@cases_of(Hotshot)
def hotshot_cases() -> Iterator[Vector]:
    yield Vector(Hotshot, "defaults", "The default settings.").feed(0).hold(1, 1002).feed(0)
    yield (Vector(Hotshot, "times", "Each edge starts the peak anew. A change keeps the ticks that have passed.",
                  time=3)
           .hold(1, 5).feed(0, 1, 1, 0).hold(1, 5)
           .note("a longer time brings the peak back").set(time=7).hold(1, 3)
           .note("a shorter one ends it").feed(0, 1, 1).set(time=2, hold=1).feed(1)
           .set(time=1).feed(0, 1, 1).set(time=0).feed(0, 1, 1)
           .note("equal levels").set(time=1, peak=TOP, hold=TOP).feed(0, 1, 1).set(peak=0, hold=0).feed(0, 1, 1))
    yield (Vector(Hotshot, "longest", "The longest time; the count does not wrap.", peak=TOP, hold=0, time=60000)
           .hold(1, 66000).feed(0, 1))
