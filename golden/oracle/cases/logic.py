"""Cases of trigger, thresholds and generator."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..models.logic import SignalGenerator, Thresholds, Trigger
from ..registry import cases_of
from ..vector import Vector
from .signals import EDGES, filter_defaults, noise

RUN, REST = (1, -7), (0, -7)


@cases_of(Trigger)
def trigger_cases() -> Iterator[Vector]:
    yield filter_defaults(Trigger)
    yield (Vector(Trigger, "limits", "A limit fires as it is passed, and on each change beyond it.",
                  select=3, upper=100, lower=-100)
           .feed(99, 100, 100, 101, 101, 99, 101, 0, -100, -101, -101, -102, 0, BOTTOM, TOP)
           .note("with a delta, only the delta repeats").set(select=7, delta=50)
           .feed(90, 100, 101, 150, 151, 99, 100, -90, -101, -102, -151, -152))
    yield (Vector(Trigger, "deltas", "A delta counts from the value last sent, and must be exceeded.",
                  select=4, delta=16)
           .feed(*range(0, 64, 8), *range(48, -56, -8))
           .note("a value sent for another reason").call("sent", 1000).feed(1016, 984, 983)
           .note("fall and rise apart").set(select=24, fall=3, rise=5).feed(988, 989, 986, 985)
           .note("the widest change").set(select=28, delta=65534, fall=65534, rise=65534)
           .call("sent", BOTTOM).feed(TOP - 1, TOP, BOTTOM + 1, BOTTOM)
           .set(delta=65535, fall=65535, rise=65535).feed(TOP, BOTTOM))
    yield (Vector(Trigger, "one_count", "With a delta of 0, a change of one count fires, either way.", select=4)
           .feed(0, 1, 1, 0, -1, -1))
    vector = Vector(Trigger, "selections", "Every selection.", upper=20, lower=-20, delta=25, fall=10, rise=15)
    for select in range(32):
        vector.set(select=select).feed(*noise(select, 8, 40))
    yield vector


@cases_of(Thresholds)
def thresholds_cases() -> Iterator[Vector]:
    yield filter_defaults(Thresholds)
    levels = (8000, -16, 0, BOTTOM, TOP, 256, 8000, -16384)
    yield (Vector(Thresholds, "levels", "A level must be exceeded. Their order is free.",
                  **{f"level{k}": level for k, level in enumerate(levels)})
           .feed(*EDGES, 7999, 8000, 8001, -17, -16, -15, 257))


@cases_of(SignalGenerator)
def generator_cases() -> Iterator[Vector]:
    table = {f"value{k}": value for k, value in enumerate([TOP, BOTTOM, *noise(3, 30, TOP)])}
    yield Vector(SignalGenerator, "defaults", "The default settings.").feed(REST, RUN, RUN, REST)
    yield (Vector(SignalGenerator, "period", "A period is count + pause intervals.",
                  interval=3, count=4, pause=2, **table)
           .hold(RUN, 40).note("a new run starts at the first value").feed(REST).hold(RUN, 7)
           .note("without an interval it holds").set(interval=0).hold(RUN, 300)
           .note("a period that has become too short starts again").set(interval=2, count=2, pause=0).hold(RUN, 9)
           .note("without values x passes").set(count=0, pause=5).hold(RUN, 3))
    yield (Vector(SignalGenerator, "longest", "The longest period, and the whole table.",
                  interval=100, count=32, pause=32, **table).hold(RUN, 6501))
