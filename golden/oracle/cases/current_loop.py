"""Cases of current_loop."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..models.pid import CurrentLoop
from ..registry import cases_of
from ..vector import Vector


@cases_of(CurrentLoop)
def cases() -> Iterator[Vector]:
    yield (Vector(CurrentLoop, "defaults", "The default settings on a current that rises past its setpoint.")
           .feed(*((1000, x) for x in range(0, 1200, 40))))
    yield (Vector(CurrentLoop, "terms", "Each term alone; ties go up.", kp=150, ti=0, td=0)
           .feed(*((100, x) for x in range(94, 103)))
           .note("3 A is 100 %").set(kp=1000).feed((2999, 0), (3000, 0), (3001, 0))
           .note("the derivative follows x, not w").set(td=50).feed((1000, 0), (2000, 0), (2000, 100), (2000, 50))
           .note("the integral").set(ti=20, td=0).hold((1000, 900), 4)
           .note("a change keeps it").set(kp=0).hold((1000, 0), 2).set(kp=300, ti=0).hold((1000, 900), 2))
    yield (Vector(CurrentLoop, "windup", "At a limit, the integral may only move away from it.", kp=3000, ti=20, td=0)
           .hold((1500, 1200), 8).hold((1500, 1500), 2).hold((1500, 1700), 8).hold((1500, 1500), 2)
           .note("the derivative reaches the limit").set(td=1000)
           .feed((1000, 1100), (1100, 1100), (1500, 1400), (1400, 1400)))
    yield (Vector(CurrentLoop, "off", "Without a setpoint, y is 0 and the integral and the past x are forgotten.")
           .hold((1000, 500), 3)
           .feed((0, -500), (1000, 100), (1000, 200), (BOTTOM, BOTTOM), (1, -500), (-1, -500), (1, 0)))
    yield (Vector(CurrentLoop, "preset", "A start from a given duty, which is kept within the limits.")
           .call("preset", 4000, 1000, 1000).feed((1000, 1000), (1000, 990))
           .call("preset", 4000, 1000, 700).hold((1000, 700), 2)
           .call("preset", TOP, 1000, 1000).hold((1000, 1100), 2)
           .call("preset", BOTTOM, 1000, 1000).hold((1000, 900), 2)
           .note("a step without a setpoint forgets it").call("preset", 4000, 1000, 1000).feed((0, 0), (1000, 1000)))
    yield (Vector(CurrentLoop, "preset_wide", "A preset with an error of 17 bits.", kp=30, ti=0, td=0)
           .call("preset", 4000, TOP, BOTTOM).feed((TOP, BOTTOM), (TOP, -30000)))
    rails = [(TOP, BOTTOM), (1, TOP), (TOP, TOP), (TOP, BOTTOM), (1, BOTTOM), (TOP, TOP), (TOP, TOP), (TOP, TOP - 1)]
    yield (Vector(CurrentLoop, "extremes", "The largest and the smallest gains, from rail to rail.",
                  kp=30000, ti=1, td=1000)
           .feed(*rails).set(kp=1, ti=60000, td=1).feed((0, 0), *rails).hold((TOP, BOTTOM), 100))
