"""Cases of span_monitor, hysteresis and polarity."""
from collections.abc import Iterator
from itertools import permutations

from ..arithmetic import BOTTOM, TOP
from ..models.switches import MODES, Hysteresis, Polarity, SpanMonitor
from ..registry import cases_of
from ..vector import Vector


@cases_of(SpanMonitor)
def span_cases() -> Iterator[Vector]:
    yield (Vector(SpanMonitor, "defaults", "The default settings.")
           .hold(199, 1001).feed(299, 300).hold(4801, 1001).feed(4701, 4700))
    yield (Vector(SpanMonitor, "limits", "Where each flag rises and falls.", low=-10, high=10, hysteresis=3, delay=0)
           .feed(-10, -11, -10, -8, -7, -10, 10, 11, 10, 8, 7, 10, -11, 11, -11, 10, 11, -10)
           .note("no hysteresis").set(hysteresis=0).feed(-11, -10, 11, 10)
           .note("one wider than the span").set(hysteresis=21).feed(-11, 10, 11, -10, -11)
           .note("low = high").set(low=10, hysteresis=0).feed(9, 10, 11, 10)
           .note("limits with their hysteresis past 16 bits").set(low=1, high=TOP, hysteresis=TOP).feed(0, TOP)
           .set(low=BOTTOM, high=-2).feed(-1, BOTTOM).set(high=TOP).feed(TOP, 1, 0, BOTTOM, TOP))
    yield (Vector(SpanMonitor, "delay", "A flag shows after the delay. A change keeps it and its age.",
                  low=-10, high=10, hysteresis=3, delay=2)
           .feed(11, 11, 0, 11, 11, 11, 0).note("it ages within the hysteresis").feed(-11, -9, -9, -11)
           .note("the other flag starts anew").hold(11, 4)
           .note("changes").set(delay=6).hold(11, 4).feed(-11, -11).set(delay=1, low=-12).feed(-11, -9))
    yield (Vector(SpanMonitor, "longest", "The longest delay; the age does not wrap.", delay=60000)
           .hold(BOTTOM, 66000).feed(TOP))


@cases_of(Hysteresis)
def hysteresis_cases() -> Iterator[Vector]:
    yield Vector(Hysteresis, "defaults", "The default settings.").feed(2000, 4499, 4500, 4499, 501, 500, 501)
    yield (Vector(Hysteresis, "limits", "On wins where the limits meet. A change keeps the state.", low=-5, high=-5)
           .feed(-6, -5, -5, -4, -5, -6).set(high=-4).feed(-5, -4, -5, -4)
           .set(low=BOTTOM, high=TOP).feed(0, BOTTOM + 1, BOTTOM, TOP - 1, TOP, BOTTOM)
           .set(low=-100, high=100).feed(0).set(low=TOP, high=TOP).feed(TOP, TOP - 1)
           .set(low=BOTTOM, high=BOTTOM).feed(BOTTOM, TOP))


@cases_of(Polarity)
def polarity_cases() -> Iterator[Vector]:
    yield Vector(Polarity, "defaults", "The default settings.").feed(0, 1, 1, 0).set(mode="blink").hold(1, 1001)
    for mode in MODES:
        yield (Vector(Polarity, mode, f"Short and long pulses in mode {mode}, the first at power-on.",
                      mode=mode, blink=2)
               .feed(1, 0, 0, 1, 1, 1, 0).hold(1, 7).feed(0, 1, 0))
    yield (Vector(Polarity, "periods", "Changes of the period; the shortest, none and the longest.",
                  mode="blink", blink=1)
           .hold(1, 4).set(blink=5).hold(1, 8).note("shorter than y has lasted").set(blink=2).hold(1, 5)
           .note("0 holds y and its age").set(blink=0).hold(1, 5).set(blink=3).hold(1, 6).set(blink=0).feed(1, 0, 1, 1)
           .set(blink=60000).feed(0).hold(1, 60002))
    vector = Vector(Polarity, "changes", "From each mode to each other, with x on and with x off.", blink=3)
    for before, after in permutations(MODES, 2):
        vector.set(mode=before).feed(0, 1, 1).set(mode=after).hold(1, 5)
        vector.set(mode=before).feed(0).set(mode=after).feed(0, 1)
    yield vector
