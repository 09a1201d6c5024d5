"""One PID step, and its formulations: pid_standard, pid_percent and current_loop."""
from collections.abc import Sequence

from ..arithmetic import clamp, nearest
from ..model import Choice, Model, Number, Refused, Setting, Settings

ONE = 2**30
INTEGRAL_LIMIT = 2**61
ANTIWINDUPS = ("none", "freeze", "conditional", "clamp", "track")


def shared_settings(antiwindup: str) -> dict[str, Setting]:
    return {
        "derivative": Choice("error", ("error", "measurement")),
        "antiwindup": Choice(antiwindup, ANTIWINDUPS),
        "track_shift": Number(0, 0, 15),
        "retune": Choice("integral", ("integral", "sum")),
    }


class Pid(Model):
    """A formulation sets the gains and the limits, and forms the error."""

    INPUTS = ("w", "x")
    CALLS = {"preset": 3}

    kp: int
    ki: int
    kd: int
    min: int
    max: int

    def power_on(self) -> None:
        self.i = self.k = self.s = 0
        self.e1 = 0
        self.x1: int | None = None

    def option(self, name: str) -> str:
        return self.settings.word(name)

    def control(self, e: int, x: int) -> int:
        if self.option("retune") == "integral":
            self.k, self.s = self.ki, 0
        elif self.ki != self.k:
            self.take_up_gain()
        low, high = self.min * ONE, self.max * ONE
        antiwindup = self.option("antiwindup") if self.ki != 0 else "none"
        j = clamp(self.i + self.ki * e, -INTEGRAL_LIMIT, INTEGRAL_LIMIT)
        if antiwindup == "clamp":
            j = clamp(j, low, high)
        u = self.kp * e + j + self.kd * self.difference(e, x)

        if antiwindup == "freeze":
            self.i = j if low <= u <= high else self.i
        elif antiwindup == "conditional":
            self.i = self.i if (u > high and j > self.i) or (u < low and j < self.i) else j
        elif antiwindup == "track":
            self.i = j + (clamp(u, low, high) - u) // (1 << self.settings.number("track_shift"))
        else:
            self.i = j
        if self.ki == 0 and self.option("retune") == "sum":
            if self.option("antiwindup") == "none" or low <= u <= high:
                self.s = clamp(self.s + e, -INTEGRAL_LIMIT, INTEGRAL_LIMIT)
        self.e1, self.x1 = e, x
        return clamp(nearest(u, ONE), self.min, self.max)

    def take_up_gain(self) -> None:
        if self.k != 0:
            self.s = nearest(self.i, self.k)
        self.i = clamp(self.ki * self.s, -INTEGRAL_LIMIT, INTEGRAL_LIMIT)
        self.k = self.ki

    def difference(self, e: int, x: int) -> int:
        if self.option("derivative") == "error":
            return e - self.e1
        return 0 if self.x1 is None else self.x1 - x

    def start_from(self, y0: int, e: int, x: int) -> None:
        self.i = y0 * ONE - self.kp * e
        self.k, self.s = self.ki, 0
        self.e1, self.x1 = e, x

    def preset(self, output: int, w: int, x: int) -> None:
        self.start_from(clamp(output, self.min, self.max), w - x, x)


class PidStandard(Pid):
    NAME = "pid_standard"
    SETTINGS = {
        "kpm": Number(1000, -30000, 30000),
        "tn": Number(32, 5, 50000, or_zero=True),
        "tv": Number(0, 0, 1000),
        "ts": Number(10, 5, 1000),
        "min": Number(0),
        "max": Number(32767),
        **shared_settings(antiwindup="freeze"),
    }

    def configure(self, settings: Settings) -> None:
        kpm, tn, tv, ts, low, high = map(settings.number, ("kpm", "tn", "tv", "ts", "min", "max"))
        if low > high:
            raise Refused("min must not be above max")
        self.kp = nearest(ONE * kpm, 1000)
        self.ki = nearest(ONE * kpm * ts, 1000 * tn) if tn != 0 else 0
        self.kd = nearest(ONE * kpm * tv, 1000 * ts)
        self.min, self.max = low, high

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        w, x = inputs
        return [self.control(w - x, x)]


class PidPercent(Pid):
    NAME = "pid_percent"
    SETTINGS = {
        "g": Number(5, 0, 100),
        "ki": Number(10, 0, 100),
        "kd": Number(10, 0, 100),
        "ti": Number(5, 0, 1000),
        "td": Number(1, 0, 1000),
        "cycle": Number(10, 1, 1000),
        "tolerance": Number(10, 0, 100),
        "response": Number(0, 0, 2),
        **shared_settings(antiwindup="none"),
    }

    def configure(self, settings: Settings) -> None:
        g, ki, kd, ti, td, cycle = map(settings.number, ("g", "ki", "kd", "ti", "td", "cycle"))
        self.kp = nearest(ONE * g, 100)
        self.ki = nearest(ONE * g * ki * cycle, 1000 * ti) if ti != 0 else 0
        self.kd = nearest(ONE * g * kd * td, 1000 * cycle)
        self.min, self.max = (0, 1000) if settings.number("response") == 0 else (-1000, 1000)
        self.sign = -1 if settings.number("response") == 1 else 1

    def error_and_measurement(self, w: int, x: int) -> tuple[int, int]:
        w, x = clamp(w, 0, 10000), clamp(x, 0, 10000)
        return (0 if abs(w - x) < 10 * self.settings.number("tolerance") else w - x), x

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        return [max(0, self.sign * self.control(*self.error_and_measurement(*inputs)))]

    def preset(self, output: int, w: int, x: int) -> None:
        self.start_from(self.sign * clamp(output, 0, 1000), *self.error_and_measurement(w, x))


class CurrentLoop(Pid):
    NAME = "current_loop"
    SETTINGS = {"kp": Number(800, 0, 30000), "ti": Number(300, 0, 60000), "td": Number(10, 0, 1000)}

    def option(self, name: str) -> str:
        return {"derivative": "measurement", "antiwindup": "conditional", "retune": "integral"}[name]

    def configure(self, settings: Settings) -> None:
        kp, ti, td = map(settings.number, ("kp", "ti", "td"))
        self.kp = nearest(ONE * kp, 300)
        self.ki = nearest(ONE * kp, 30 * ti) if ti != 0 else 0
        self.kd = nearest(ONE * kp * td, 3000)
        self.min, self.max = 0, 10000

    def step(self, inputs: Sequence[int]) -> Sequence[int]:
        w, x = inputs
        if w <= 0:
            self.power_on()
            return [0]
        return [self.control(w - x, x)]
