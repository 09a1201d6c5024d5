"""Cases of balance."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP, sat
from ..models.balance import Balance
from ..registry import cases_of
from ..vector import Vector
from .signals import EDGES, filter_defaults, noise

# ref_min, ref_max, set_min, set_max
Points = tuple[int, int, int, int]
NEAR_ZERO = tuple(range(-4, 5))


def visit(case: str, about: str, inputs: tuple[int, ...], phases: dict[str, Points]) -> Vector:
    """Each phase feeds the inputs, then its reference points and their outer neighbours."""
    vector = Vector(Balance, case, about)
    for note, (ref_min, ref_max, set_min, set_max) in phases.items():
        vector.note(note).set(ref_min=ref_min, ref_max=ref_max, set_min=set_min, set_max=set_max)
        vector.feed(*inputs).feed(sat(ref_min - 1), ref_min, ref_max, sat(ref_max + 1))
    return vector


@cases_of(Balance)
def cases() -> Iterator[Vector]:
    yield filter_defaults(Balance)
    yield (Vector(Balance, "unipolar", "A realistic 0..10 V channel.", ref_min=136, ref_max=31624)
           .feed(*EDGES, *noise(8, 20, 16000, 16000))
           .note("into saturation").feed(*range(32375, 32383), *range(-32112, -32103)))
    yield (Vector(Balance, "bipolar", "A realistic -10..10 V channel.", ref_min=-32208, ref_max=31552, set_min=-32000)
           .feed(*EDGES, *noise(9, 30, TOP)))
    yield visit("ties", "Halves of either sign round up, in the product and in the offset.", NEAR_ZERO, {
        "slope 1/2": (0, 2, 0, 1),
        "slope 1/4": (0, 4, 0, 1),
        "offset -nearest(1/2)": (1, 3, 0, 1),
        "offset -nearest(-1/2)": (-1, 1, 0, 1),
        "offset -nearest(-2/3)": (-2, 1, 0, 1),
        "offset -nearest(1/3)": (1, 4, 0, 1),
    })
    yield visit("slope_rounding", "The last bit of the slope.", (BOTTOM, -32767, -30001, 30001, 32765, 32766, TOP), {
        "21845.33 rounds down": (0, 3, 0, 1),
        "43690.67 rounds up": (0, 3, 0, 2),
        "the smallest slope, 1": (BOTTOM, TOP, 0, 1),
        "1.49998 rounds down": (-20000, 23691, 0, 1),
        "1.50002 rounds up": (-20000, 23690, 0, 1),
        "65535, one short of unity": (BOTTOM, TOP, BOTTOM, TOP - 1),
        "65537, one past unity": (BOTTOM, TOP - 1, BOTTOM, TOP),
        "both spans 65535": (BOTTOM, TOP, BOTTOM, TOP),
    })
    yield visit("steep", "Slopes around and above 2^31.", (BOTTOM, -2, -1, 0, 1, 2, 3, 256, TOP), {
        "2^31 - 65536": (0, 1, -16000, 16767),
        "2^31 - 32768": (0, 2, BOTTOM, TOP),
        "2^31": (0, 1, -16000, 16768),
        "40000 * 65536": (0, 1, -20000, 20000),
        "the largest slope, with the offset -32768": (0, 1, BOTTOM, TOP),
        "the largest slope, with the offset 32767": (-1, 0, BOTTOM, TOP),
    })
    yield visit("offsets", "Saturation comes after the offset is added.", EDGES[-8:] + (-1, 0, 1), {
        "offset 32767": (BOTTOM, 0, -1, TOP),
        "offset -32768": (1, TOP, -32767, -1),
        "slope 2: the product is past int16, the result is not": (0, TOP, BOTTOM, TOP - 1),
        "slope 3, with a subtrahend past int16": (20000, 20100, 30000, 30300),
        "ref_min times the span is near -2^31": (BOTTOM, 1, BOTTOM, TOP),
    })
