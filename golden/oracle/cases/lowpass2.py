"""Cases of lowpass2."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..models.lowpass2 import PAIRS, Lowpass2
from ..registry import cases_of
from ..vector import Vector
from .signals import EDGES, filter_defaults, noise

DIRECT_PAIRS = {
    "pair_slow": (1, 32400, "the smallest g, with poles near one"),
    "pair_resonant": (1500, 23000, "a resonance that takes the state far past full scale"),
    "pair_negative_a1": (10000, -14000, "a negative a1"),
    "pair_large_g": (14000, -27500, "4g beyond int16"),
    "pair_positive_a2": (1000, 4000, "real poles of both signs, so a positive a2"),
}


def exercise(vector: Vector) -> Vector:
    return (vector
            .note("both rails: the output saturates, the state does not").hold(TOP, 28).hold(BOTTOM, 28)
            .note("full scale at half the rate").feed(*[TOP, BOTTOM] * 4)
            .note("noise").feed(*noise(2, 24, TOP))
            .note("decay to zero").hold(0, 16))


@cases_of(Lowpass2)
def cases() -> Iterator[Vector]:
    yield filter_defaults(Lowpass2)
    yield Vector(Lowpass2, "setting0", "Setting 0 passes every value unchanged.", setting=0).feed(*EDGES)
    for setting in PAIRS:
        yield exercise(Vector(Lowpass2, f"setting{setting}", f"Setting {setting} over the full scale.",
                              setting=setting))
    for case, (g, a1, what) in DIRECT_PAIRS.items():
        yield exercise(Vector(Lowpass2, case, f"A pair given directly: {what}.", g=g, a1=a1))
    yield (Vector(Lowpass2, "ties", "Halves of either sign round up.", g=4096, a1=0)
           .note("no feedback: y = nearest((x[n] + 2x[n-1] + x[n-2]) / 4)")
           .feed(*(x for pulse in (1, -1, 2, -2, 3, -3, 6, -6, TOP, BOTTOM + 1) for x in (pulse, 0, 0))))
    yield state_rounding()
    yield retune()
    yield (Vector(Lowpass2, "restart_fraction", "A restart leaves nothing of the old state, not even 2^-28.", setting=6)
           .feed(1).note("a1*247 is 1 short of a multiple of 16384, and the slow poles carry that to a tie")
           .set(setting=0, g=1, a1=32569).hold(247, 14))


def state_rounding() -> Vector:
    vector = Vector(Lowpass2, "state_rounding", "The feedback is floored once, after both products are added.",
                    g=1, a1=32400)
    vector.note("slow poles multiply the state's rounding error by 4096, which moves the ticks at which y changes")
    return vector.hold(9, 400).hold(-9, 500).hold(0, 600)


def retune() -> Vector:
    return (Vector(Lowpass2, "retune", "A change restarts the filter at rest on its last output.", setting=6)
            .hold(20000, 8)
            .note("no change, no restart").set(setting=6).hold(20000, 4)
            .note("in the middle of a rise").set(setting=1).hold(20000, 2)
            .note("the same pair, given directly, is still a change")
            .set(setting=0, g=2442, a1=10671).hold(-20000, 2)
            .note("a1 alone, then g alone").set(a1=12000).hold(-20000, 2).set(g=2000).hold(TOP, 6)
            .note("from a saturated output, not from the state beyond it")
            .set(setting=2, g=0, a1=0).hold(0, 3).hold(BOTTOM, 6).set(setting=5).hold(0, 5)
            .note("through the bypass").set(setting=0).feed(-1234, 4321).set(setting=3).hold(4321, 3).hold(0, 4)
            .note("two changes with no tick between them").set(setting=0).set(setting=4).hold(-300, 6))
