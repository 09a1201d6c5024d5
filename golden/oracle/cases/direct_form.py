"""Cases of biquad and iir3."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, ROUNDINGS, TOP, clamp
from ..model import Number, Value
from ..models.direct_form import Biquad, DirectForm, Iir3
from ..registry import cases_of
from ..vector import Vector
from .signals import EDGES, filter_defaults, noise


@cases_of(Biquad)
def biquad_cases() -> Iterator[Vector]:
    yield from shared_cases(Biquad, taps(Biquad, 1061, 2117, 1049, 19051, -6907) | {"shift": 14})
    for rounding in ("floor", "carry"):
        yield (Vector(Biquad, f"small_input_{rounding}", f"A narrow low pass on a small input, with {rounding}.",
                      **taps(Biquad, 16, 31, 16, 31708, -15387), rounding=rounding)
               .hold(100, 50).hold(-100, 50))


@cases_of(Iir3)
def iir3_cases() -> Iterator[Vector]:
    yield from shared_cases(Iir3, taps(Iir3, 75, 221, 223, 73, 7209, -4845, 1139) | {"shift": 12})


def shared_cases(model: type[DirectForm], low_pass: dict[str, Value]) -> Iterator[Vector]:
    yield filter_defaults(model)
    for rounding in ROUNDINGS:
        yield rounding_mode(model, rounding, low_pass)
        yield wide_sums(model, rounding)
    yield power_on(model)
    yield sustained_sums(model)
    yield each_tap(model)
    yield each_shift(model)
    yield extreme_coefficients(model)
    yield retune(model, low_pass)


def taps(model: type[DirectForm], *values: int) -> dict[str, Value]:
    """Every coefficient, in the order of the formula; those not given are 0."""
    names = model.FORWARD + model.FEEDBACK
    return {name: values[index] if index < len(values) else 0 for index, name in enumerate(names)}


def span(model: type[DirectForm], name: str) -> Number:
    setting = model.SETTINGS[name]
    assert isinstance(setting, Number)
    return setting


def rounding_mode(model: type[DirectForm], rounding: str, low_pass: dict[str, Value]) -> Vector:
    largest = span(model, "shift").high
    half = 1 << (largest - 2)
    return (Vector(model, rounding, f"Rounding by {rounding}: ties, remainders of both signs and saturation.",
                   **taps(model, 1), shift=2, rounding=rounding)
            .note("x/4").feed(*range(-7, 8), -2, -2, 2, 2)
            .note("5x/4 at the rails, and what remainder saturation leaves").set(b0=5)
            .feed(26213, 26214, 26215, 1, TOP, 1, 1, -26214, -26215, -26216, -1, BOTTOM + 1, -1, -1)
            .note("on and beside the ties of the largest shift").set(b0=2, b1=1, shift=largest)
            .feed(*(x for sign in (1, -1) for past in (0, 1, -1) for x in (past, sign * half, 0)))
            .note("a low pass, which feeds back the rounded and saturated output").set(**low_pass)
            .feed(*noise(3, 14, 300)).hold(TOP, 13).hold(BOTTOM, 13).hold(0, 10))


def coefficients_for_sum(model: type[DirectForm], total: int) -> tuple[list[int], int]:
    """Coefficients and an input that give this sum when every past input and output is -32768."""
    limit = span(model, "b0").high
    others = len(model.FORWARD + model.FEEDBACK) - 1
    for size in range(limit - 1 + limit % 2, 0, -2):
        b0 = -size if total > 0 else size
        x = total * pow(b0, -1, 32768) % 32768 - 32768
        rest = (total - b0 * x) // BOTTOM
        if abs(rest) <= others * limit:
            coefficients = [b0]
            for _ in range(others):
                coefficients.append(clamp(rest - sum(coefficients[1:]), -limit, limit))
            return coefficients, x
    raise ValueError(f"{model.NAME} cannot reach the sum {total}")


def wide_sums(model: type[DirectForm], rounding: str) -> Vector:
    largest = span(model, "shift").high
    vector = Vector(model, f"wide_sum_{rounding}", f"Sums on both sides of the ends of int32, with {rounding}.",
                    rounding=rounding)
    for total in (2**31 - 65537, 2**31 - 32768, 2**31 - 1, 2**31, -2**31 + 65537, -2**31, -2**31 - 1, -2**31 - 32768):
        coefficients, x = coefficients_for_sum(model, total)
        (vector.note(f"fill the past with -32768, then form the sum {total}")
         .set(**taps(model, 1), shift=0).hold(BOTTOM, len(model.FEEDBACK))
         .set(**taps(model, *coefficients), shift=largest).feed(x, 12345, -4321))
    return vector


def sustained_sums(model: type[DirectForm]) -> Vector:
    vector = Vector(model, "sustained_sum", "A sum that just fits int32 until a half or a remainder is added to it.")
    forward = [-10000] * len(model.FORWARD)
    feedback = [10000] * (len(model.FEEDBACK) - 1)
    for size in (65534, 65535, 65536, 65537):
        coefficients = [*forward, *feedback, size + sum(forward) - sum(feedback)]
        for rounding in ("nearest", "carry"):
            (vector.note(f"the magnitudes add up to {size}, and every term is at its largest")
             .set(**taps(model, -1), shift=0).hold(BOTTOM, len(model.FEEDBACK))
             .set(**taps(model, *coefficients), shift=span(model, "shift").high, rounding=rounding)
             .hold(BOTTOM, 40).feed(0))
    return vector


def power_on(model: type[DirectForm]) -> Vector:
    ones = [1] * len(model.FORWARD + model.FEEDBACK)
    return (Vector(model, "power_on", "Every past input and output starts at zero.", **taps(model, *ones), shift=0)
            .hold(0, 4).feed(1).hold(0, 22))


def each_tap(model: type[DirectForm]) -> Vector:
    vector = Vector(model, "taps", "Each coefficient alone meets its own sample, and feedback is added.")
    for name in model.FORWARD[1:] + model.FEEDBACK:
        vector.note(name).set(**taps(model), shift=4).hold(0, 3).set(b0=16, **{name: -7}).feed(16000, 0, 0, 0, 0)
    return vector


def each_shift(model: type[DirectForm]) -> Vector:
    vector = Vector(model, "shifts", "Every shift, from 0 to the largest.", **taps(model, 1), shift=0)
    vector.note("shift 0 has nothing to round")
    for rounding in reversed(ROUNDINGS):
        vector.set(rounding=rounding).feed(1, -1, TOP, BOTTOM)
    vector.note("the negative of -32768 saturates").set(b0=-1).feed(TOP, BOTTOM + 1, BOTTOM)
    for shift in range(1, span(model, "shift").high + 1):
        vector.set(b0=min((1 << shift) - 1, 9999), shift=shift, rounding=ROUNDINGS[shift % 4]).feed(TOP, -12345, 777)
    return vector


def extreme_coefficients(model: type[DirectForm]) -> Vector:
    count = len(model.FORWARD + model.FEEDBACK)
    low, high, largest = span(model, "b0").low, span(model, "b0").high, span(model, "shift").high
    vector = Vector(model, "extremes", "Coefficients at the ends of their range; quotients past 16 and 32 bits.")
    for shift in (0, largest):
        for coefficient in (high, low):
            vector.note(f"all {coefficient}, shift {shift}").set(**taps(model, *[coefficient] * count), shift=shift)
            vector.hold(TOP, 5).hold(BOTTOM, 6).feed(TOP, BOTTOM, 0)
    vector.note("large terms that cancel")
    vector.set(**taps(model, *[high] * len(model.FORWARD), *[low] * len(model.FEEDBACK)))
    return vector.hold(TOP, 8).hold(BOTTOM, 8).feed(*EDGES)


def retune(model: type[DirectForm], low_pass: dict[str, Value]) -> Vector:
    vector = Vector(model, "retune", "A change keeps past inputs and outputs, and clears the remainder.",
                    **taps(model, 1), shift=2, rounding="carry")
    vector.note("no change: the remainder 3 survives").feed(3).set(b0=1, rounding="carry").feed(1)
    for name in model.FORWARD[1:] + model.FEEDBACK:
        vector.note(f"{name} clears it").hold(0, 3).feed(3).set(**{name: 4}).feed(1).set(**{name: 0})
    return (vector.note("so do b0, shift and rounding").feed(3).set(b0=2).feed(1).set(shift=3).feed(3)
            .set(rounding="floor").set(rounding="carry").feed(1)
            .note("the past stays").set(**low_pass).feed(*noise(4, 10, 20000))
            .set(b1=-500).feed(*noise(5, 6, 20000)).set(rounding="nearest").feed(*noise(6, 6, 20000)))
