"""Cases of pid_standard. They also pin the step that both PIDs share down to the integral's last bit."""
from collections.abc import Iterator

from ..arithmetic import BOTTOM, TOP
from ..models.pid import ANTIWINDUPS, PidStandard
from ..registry import cases_of
from ..vector import Vector
from .pid import close_loop, errors, wander

UP, DOWN = (TOP, BOTTOM), (BOTTOM, TOP)


@cases_of(PidStandard)
def cases() -> Iterator[Vector]:
    yield close_loop(Vector(PidStandard, "defaults", "The default settings in a loop."), (8000, 20000, 3000), 1)
    yield reveal_integral(Vector(PidStandard, "power_on", "The integral starts at zero, to the bit."))
    for mode in ANTIWINDUPS:
        yield windup(mode)
    for mode in ANTIWINDUPS[1:]:
        yield on_the_limit(mode)
    for source in ("error", "measurement"):
        yield derivative(source)
    yield integral_limit("top", UP, DOWN, -1)
    yield integral_limit("bottom", DOWN, UP, 1)
    yield from (gain_rounding(), largest_gains(), smallest_gains(), track_shifts(), no_integral())
    yield from (narrow_limits(), retune(), preset())
    for mode in ANTIWINDUPS:
        yield sum_of_errors(mode)
    yield from (sum_rounding(), sum_limit(), sum_switched())


def reveal_integral(vector: Vector) -> Vector:
    """If I is a whole number, a change of 2^-30 either way alters one of these rows."""
    return (vector.note("the last bit of I: u is 2^-30 under a tie, then on a tie")
            .set(kpm=1000, tn=0, tv=1, ts=6, min=BOTTOM, max=TOP).feed(*errors(0, -3))
            .set(tv=3).feed(*errors(-2)))


def windup(mode: str) -> Vector:
    return (Vector(PidStandard, mode, f"Anti-windup {mode}, at both limits and with both signs of gain.",
                   kpm=1123, tn=45, tv=7, min=-700, max=1000, antiwindup=mode, track_shift=1)
            .note("into the upper limit and back").hold((400, 50), 12).hold((0, 150), 10)
            .note("into the lower limit and back").hold((-300, 200), 12).hold((100, -100), 10)
            .note("the derivative alone saturates, against the sign of the error").set(tv=200)
            .feed(*errors(-200, -20, -20, 200, 20, 20, 0, 0))
            .note("a negative gain").set(kpm=-1123, tv=7).call("preset", 0, 0, 0)
            .hold((400, 50), 8).hold((0, 400), 12).feed(*errors(0, 0))
            .note("limits that move past the integral").set(kpm=1123).call("preset", 900, 0, 0).set(max=300)
            .feed(*errors(-100, -100, -100, 0)).set(max=1000).feed(*errors(0))
            .call("preset", -600, 0, 0).set(min=-200).feed(*errors(100, 100, 100, 0)).set(min=-700).feed(*errors(0)))


def on_the_limit(mode: str) -> Vector:
    vector = Vector(PidStandard, f"limit_{mode}", f"Anti-windup {mode} on a limit and one step to either side.",
                    antiwindup=mode)
    # Rounded, Ki = 1/3 falls short by a third of 2^-30 and Ki = 2/3 is over by as much.
    phases = [("on", 10, 3, 6), ("one count past", 10, 3, 5), ("2^-30 inside", 30, 3, 4), ("2^-30 past", 15, 3, 5)]
    for where, tn, e, size in phases:
        limit = size - e if mode == "clamp" else size
        for sign, side in ((1, "upper"), (-1, "lower")):
            vector.note(f"{'J' if mode == 'clamp' else 'u'} {where} the {side} limit")
            vector.set(tn=tn, tv=0, ts=10, min=-limit, max=limit).call("preset", 0, 0, 0).feed(*errors(sign * e, 0))
            reveal_integral(vector)
    return vector


def derivative(source: str) -> Vector:
    other = "measurement" if source == "error" else "error"
    return (Vector(PidStandard, f"derivative_{source}", f"The derivative of the {source}.",
                   kpm=800, tn=0, tv=25, min=BOTTOM, derivative=source)
            .note("the first step").hold((1000, 300), 2)
            .note("w moves, then x, then both").feed((2000, 300), (2000, 300), (2000, 900), (2000, 900), (2500, 1400))
            .note("both past values are kept, whichever is in use").feed(*wander(10, 4, 3000))
            .set(derivative=other).feed(*wander(11, 4, 3000)).set(derivative=source).feed(*wander(12, 4, 3000))
            .note("differences of 17 and 18 bits").set(kpm=50).feed(UP, DOWN, UP, UP, DOWN, DOWN, (0, 0), (0, 0)))


def integral_limit(end: str, push: tuple[int, int], pull: tuple[int, int], sign: int) -> Vector:
    vector = Vector(PidStandard, f"integral_{end}", f"The integral stops at the {end} of -2^61..2^61, to the bit.",
                    kpm=30000, tn=5, ts=1000, min=BOTTOM, antiwindup="none")
    vector.note("Ki is 6000: the sixth tick reaches the clamp, and 2^63 would be passed by the 22nd").hold(push, 30)
    vector.note("errors that add up to 357913 leave 2^31 - 6000*357913 = 5648").hold(pull, 5)
    return reveal_integral(vector.feed(*errors(sign * 30238, 0)))


def gain_rounding() -> Vector:
    vector = Vector(PidStandard, "gain_rounding", "Each gain is rounded to nearest, and so is the output.",
                    kpm=500, tn=0, min=BOTTOM)
    vector.note("exact ties").feed(*errors(1, -1, 3, -3)).feed(UP, DOWN)
    vector.note("five times 0.1 or 0.7 is a tie but for the gain's last bit")
    for sign in (1, -1):
        for tenths in (1, 7):
            vector.note(f"Kp, Ki and Kd of {sign * tenths}/10")
            vector.set(kpm=sign * 100 * tenths, tn=0, tv=0).call("preset", 0, 0, 0).feed(*errors(5, -5, 0))
            vector.set(kpm=sign * 1000, tn=100, ts=10 * tenths).feed(*errors(5, -10, 5, 0))
            vector.set(tn=0, tv=tenths, ts=10).feed(*errors(5, 0))
    return vector


def largest_gains() -> Vector:
    vector = Vector(PidStandard, "largest_gains", "The largest gains of both signs, on the largest errors.",
                    min=BOTTOM, antiwindup="track")
    for kpm in (30000, -30000):
        for name, tn, tv, ts in (("Kd", 50000, 1000, 5), ("Ki", 5, 1000, 1000), ("Ki and Kd", 5, 1000, 5)):
            vector.note(f"{name}, with kpm={kpm}").set(kpm=kpm, tn=tn, tv=tv, ts=ts).call("preset", 0, 0, 0)
            vector.feed(*errors(1, 2, -1, -2, 0)).feed(UP, DOWN, UP, UP, DOWN, DOWN).feed(*errors(0, 0, 1))
    return vector


def smallest_gains() -> Vector:
    return (Vector(PidStandard, "smallest_gains", "Steps far below one count add up.",
                   kpm=1, tn=50000, ts=5, min=BOTTOM)
            .note("Ki is 107 in units of 2^-30").hold(UP, 1500).hold(DOWN, 1500)
            .note("tn past int16").set(kpm=-29999, tn=32768, ts=999).feed(*wander(13, 10, 400))
            .note("the smallest Kd").set(kpm=1, tn=0, tv=1, ts=1000).feed(*errors(490, 499, 500)).feed(DOWN, UP))


def track_shifts() -> Vector:
    vector = Vector(PidStandard, "track_shifts", "Every track_shift, and the floor in the correction.",
                    tn=1000, min=-2000, max=2000, antiwindup="track")
    for shift in range(16):
        e = (2000 + (1 << min(shift + 6, 14))) * (-1 if shift % 2 else 1)
        vector.set(track_shift=shift).call("preset", 0, 0, 0).feed(*errors(e, e, e, 0))
    for sign in (1, -1):
        vector.note("u is 2^-30 past a limit, and half of that is floored")
        vector.set(tn=15, tv=0, ts=10, min=-5, max=5, track_shift=1).call("preset", 0, 0, 0).feed(*errors(3 * sign))
        reveal_integral(vector)
    return vector


def no_integral() -> Vector:
    vector = Vector(PidStandard, "no_integral", "With Ki = 0 no mode touches the integral, which still counts in u.")
    for mode in ANTIWINDUPS:
        for kpm, tn in ((1000, 0), (0, 32)):
            vector.note(f"{mode} with kpm={kpm} and tn={tn}").set(kpm=kpm, tn=tn, min=-900, max=900, antiwindup=mode)
            vector.call("preset", 500, 0, 0).set(max=100).feed(*errors(2000, -3000, -450))
            vector.set(max=900).feed(*errors(0))
    return vector


def narrow_limits() -> Vector:
    vector = Vector(PidStandard, "narrow_limits", "Limits that exclude zero, or that meet.", min=100, max=200)
    vector.note("freeze locks up").hold((20, 0), 30)
    vector.note("conditional does not").set(antiwindup="conditional").hold((20, 0), 32)
    vector.note("below zero").set(min=-200, max=-100).hold((-60, 0), 20)
    for limit in (BOTTOM, 0, TOP):
        vector.note("min = max").set(min=limit, max=limit).feed(UP, DOWN, (0, 0))
    return vector.note("the default limits").set(tn=0, min=0).call("preset", 0, 0, 0).feed(*errors(-1, 1, TOP - 1), UP)


def retune() -> Vector:
    vector = Vector(PidStandard, "retune", "A change keeps the integral and the past error and measurement.",
                    kpm=1123, tn=90, tv=5, min=-20000)
    vector.note("a change before the first step leaves it the first").set(derivative="measurement")
    vector.hold((2000, 500), 4)
    for seed, (name, value) in enumerate({"kpm": 2000, "tn": 40, "tv": 30, "ts": 25, "max": 20000}.items()):
        vector.set(**{name: value}).feed(*wander(20 + seed, 4, 1500))
    return (vector.set(derivative="error", antiwindup="clamp").feed(*wander(30, 4, 1500))
            .note("the integral holds while it is off").set(tn=0).hold((700, 0), 3).set(tn=40).hold((700, 0), 3))


def sum_of_errors(mode: str) -> Vector:
    return (Vector(PidStandard, f"sum_{mode}", f"Under retune=sum and {mode}, the present gain multiplies the sum.",
                   tn=0, min=-700, max=1000, antiwindup=mode, track_shift=1, retune="sum")
            .note("the sum starts before there is an integral").hold((100, 0), 3).set(tn=100).hold((100, 0), 2)
            .set(kpm=2000).hold((100, 0), 2).set(tn=45).hold((-30, 0), 2).set(ts=25).hold((20, 0), 2)
            .set(kpm=-1123).hold((20, 0), 2)
            .note("a gain of 0 gives 0, and the sum goes on").set(kpm=0).hold((-70, 0), 3)
            .set(kpm=1000).feed(*errors(0))
            .note("without an integral, on each limit and past it").set(tn=0).feed(*errors(1000, 1001, -700, -701))
            .set(tn=100).feed(*errors(0))
            .note("a change at each limit").hold((900, 0), 8).set(kpm=300).feed(*errors(0, -50))
            .set(kpm=1123).hold((-600, 0), 20).set(kpm=200).feed(*errors(0, 50)))


def sum_rounding() -> Vector:
    vector = Vector(PidStandard, "sum_rounding", "An integral that is no multiple of Ki gives the nearest sum.",
                    min=BOTTOM, retune="sum")
    for kpm in (4000, -4000):
        for output in (4, 9, 10, 11, -4, -9, -10, -11):
            vector.note(f"a sum of {output}/{kpm // 1000}").set(kpm=kpm, tn=10).call("preset", output, 0, 0)
            vector.feed(*errors(0)).set(kpm=1000).feed(*errors(0))
    return vector


def sum_limit() -> Vector:
    vector = Vector(PidStandard, "sum_limit", "A new gain times the sum stops at -2^61..2^61, to the bit.",
                    min=BOTTOM, antiwindup="none", retune="sum")
    for push, pull, sign in ((UP, DOWN, 1), (DOWN, UP, -1)):
        for kpm, ticks, last in ((30000, 5, 30238), (30000, 5, 30239), (30000, 40, 0), (-30000, 40, 0)):
            vector.note(f"a sum of {sign * (65535 * ticks + last)} meets a Ki of {kpm // 5}")
            vector.set(kpm=0, tv=0, retune="sum").call("preset", 0, 0, 0).hold(push, ticks).feed(*errors(sign * last))
            vector.set(kpm=kpm, tn=5, ts=1000).hold(pull, 5).feed(*errors(-sign * 30238, 0))
            reveal_integral(vector.set(retune="integral"))
    return vector


def sum_switched() -> Vector:
    return (Vector(PidStandard, "sum_switched", "Presets under retune=sum, and changes of retune itself.",
                   tn=10, min=BOTTOM)
            .note("alone it changes nothing").hold((100, 0), 3).set(retune="sum").feed(*errors(0))
            .set(retune="integral").feed(*errors(0))
            .note("with a gain, its new value decides").set(kpm=2000, retune="sum").feed(*errors(0))
            .set(kpm=500, retune="integral").feed(*errors(0)).set(kpm=1000, retune="sum").feed(*errors(0))
            .note("only a step takes up a gain").set(kpm=0).set(kpm=1000).feed(*errors(0))
            .note("a step under integral drops the sum").set(kpm=0).hold((7, 0), 2).set(retune="integral").feed((9, 0))
            .set(kpm=1000, retune="sum").feed(*errors(0))
            .note("and takes up the gain").hold((8, 0), 2).set(retune="integral", tn=0).feed(*errors(5))
            .set(retune="sum").feed(*errors(3)).set(tn=10).feed(*errors(0))
            .note("a preset takes up the gain").set(kpm=3000).call("preset", 600, 0, 0).feed(*errors(0))
            .note("with Ki = 0 it is a bias, and the sum restarts").set(tn=0).feed(*errors(50))
            .call("preset", 400, 0, 0).hold((2, 0), 3).set(tn=10).feed(*errors(0))
            .note("the bias counts toward a limit").set(tn=0, max=1000).call("preset", 400, 0, 0)
            .feed(*errors(200, 201)).set(tn=10).feed(*errors(0)))


def preset() -> Vector:
    return (Vector(PidStandard, "preset", "A preset starts the controller from an output without a bump.",
                   kpm=1123, tn=90, tv=20, min=-5000, max=9000, derivative="measurement")
            .note("it counts as the first step").call("preset", 4000, 1000, 700).hold((1000, 600), 3)
            .note("no kick from either derivative").call("preset", -40, -300, 900).hold((-300, 900), 3)
            .set(derivative="error").call("preset", 2500, 800, -800).hold((800, -800), 3)
            .note("the output is clamped first").call("preset", 9001, 0, 0).feed(*errors(-100, -100))
            .call("preset", -5001, 0, 0).feed(*errors(100, 100))
            .call("preset", TOP, 0, 0).feed(*errors(-100)).call("preset", BOTTOM, 0, 0).feed(*errors(100))
            .note("the integral may lie far outside the limits").set(kpm=30000, tn=0)
            .call("preset", 1234, *UP).feed(UP, (TOP - 1, BOTTOM)).call("preset", -1234, *DOWN).feed(DOWN, DOWN)
            .note("until clamp takes hold of it").set(kpm=1000, tn=50000, tv=0, antiwindup="clamp")
            .call("preset", 0, 12000, 0).feed(*errors(12000, 12000, 0)))
