"""Throw-away vectors: random accepted settings, hostile inputs, run-time changes and calls."""
from collections.abc import Iterator, Sequence
from decimal import Decimal

from .arithmetic import BOTTOM, TOP, clamp, signed
from .catalogue import BLOCK_CASES
from .generator import Generator
from .model import Choice, Model, Numbers, Range, Ratio, Refused, Setting, Settings, Value
from .vector import Vector


def random_vectors(seed: int, count: int) -> Iterator[Vector]:
    """The models take turns."""
    generator = Generator(seed)
    fuzzers = [Fuzzer(generator, model, [case.model.settings for case in cases()])
               for model, cases in BLOCK_CASES.items()]
    for index in range(count):
        yield fuzzers[index % len(fuzzers)].vector(f"random_{index:05}", f"Random vector {index} of seed {seed}.")


class Fuzzer:
    """Blind draws mostly saturate a filter or a PID, so some start from `examples`, the golden cases' settings."""

    def __init__(self, generator: Generator, model: type[Model], examples: Sequence[Settings]) -> None:
        self.generator = generator
        self.model = model
        self.examples = examples

    def vector(self, case: str, about: str) -> Vector:
        vector = Vector(self.model, case, about, **self.changes(self.model({}).settings, keep_one_in=5))
        # One hostile phase can wind an integral up for good, so some vectors have none.
        kinds = ["noise"] if self.generator.one_in(3) else ["held", "alternating", "wild", "rails", "noise"]
        for _ in range(self.generator.between(3, 9)):
            self.phase(vector, kinds)
            if self.model.SETTINGS and self.generator.one_in(3):
                vector.set(**self.changes(vector.model.settings, keep_one_in=self.generator.pick([1, 1, 3])))
            elif self.model.SETTINGS and self.generator.one_in(10):
                name = self.generator.pick(list(self.model.SETTINGS))
                vector.set(**{name: vector.model.settings[name]})
            if self.model.CALLS and self.generator.one_in(3):
                name, count = self.generator.pick(list(self.model.CALLS.items()))
                vector.call(name, *(self.number(*self.model.ARGUMENT) for _ in range(count)))
        self.phase(vector, kinds)
        return vector

    def changes(self, present: Settings, keep_one_in: int) -> dict[str, Value]:
        """Draws one setting anew for certain; each other stays as it is with a chance of one in `keep_one_in`."""
        while self.model.SETTINGS:
            example = self.generator.pick(self.examples) if self.generator.one_in(3) else Settings()
            certain = self.generator.pick(list(self.model.SETTINGS))
            names = [name for name in self.model.SETTINGS
                     if name == certain or not (example or self.generator.one_in(keep_one_in))]
            # Retrying the same names keeps settings that are hard to satisfy from being crowded out.
            for _ in range(20):
                changes = dict(example)
                for name in names:
                    changes[name] = self.value(self.model.SETTINGS[name], Settings({**present, **changes}))
                try:
                    self.model({**present, **changes})
                except Refused:
                    continue
                return changes
        return {}

    def value(self, setting: Setting, others: Settings) -> Value:
        if isinstance(setting, Numbers):
            return self.coefficients(setting.lengths, others.number("shift"))
        if isinstance(setting, Choice):
            return self.generator.pick(setting.words)
        if isinstance(setting, Ratio):
            return self.decimal(setting)
        if self.generator.one_in(8):
            return 0 if setting.or_zero else setting.default
        return self.number(setting.low, setting.high)

    def coefficients(self, lengths: range, shift: int) -> tuple[int, ...]:
        """Mostly a short list, and often of a size near 2^shift, so that the output neither vanishes nor saturates."""
        generator = self.generator
        length = generator.pick(lengths if generator.one_in(20) else lengths[:generator.pick([2, 8, 40])])
        bits = generator.pick([16, 32, generator.between(1, 32), *[clamp(shift + generator.between(-2, 1), 2, 32)] * 3])
        draw = generator.pick([self.number, generator.between])
        return tuple(draw(*signed(bits)) for _ in range(length))

    def decimal(self, setting: Ratio) -> Value:
        """An end of the range, or up to 15 digits of any size, most often near 1."""
        generator = self.generator
        if generator.one_in(8):
            return generator.pick([setting.low, setting.high, setting.default])
        digits = generator.pick([1, 2, 3, 6, 9, 15])
        size = generator.between(*generator.pick([(-2, 1), (-8, len(str(setting.high)) - 1)]))
        sign = generator.pick([-1, 1]) if setting.low < 0 else 1
        value = Decimal(sign * generator.between(1, 10**digits - 1)).scaleb(size - digits)
        return max(Decimal(setting.low), min(value, Decimal(setting.high)))

    def number(self, low: int, high: int) -> int:
        """An end of the range or its neighbour, a power of two or its neighbour, any magnitude, or any value."""
        generator = self.generator
        power = 1 << generator.between(0, max(-low, high).bit_length())
        sign = generator.pick([-1, 1]) if low < 0 else 1
        candidates = [
            generator.pick([low, low, low + 1, high - 1, high, high]),
            sign * power + generator.between(-1, 1),
            sign * generator.between(0, power),
            generator.between(low, high),
        ]
        return clamp(generator.pick(candidates), low, high)

    def signals(self, ports: Sequence[Range]) -> tuple[int, ...]:
        return tuple(self.number(*port) for port in ports)

    def phase(self, vector: Vector, kinds: Sequence[str]) -> None:
        """A stretch of one kind of input."""
        generator, ports = self.generator, vector.model.ports
        ticks = range(generator.between(1, 30))
        kind = generator.pick(kinds)
        if generator.one_in(20):
            vector.hold(self.signals(ports), vector.model.ticks_per_output())
        elif kind == "held":
            vector.hold(self.signals(ports), len(ticks) * generator.pick([1, 1, 1, 10]))
        elif kind == "alternating":
            vector.feed(*[self.signals(ports), self.signals(ports)] * (len(ticks) // 2 + 1))
        elif kind == "wild":
            vector.feed(*(self.signals(ports) for _ in ticks))
        elif kind == "rails":
            vector.feed(*(tuple(generator.pick(port) for port in ports) for _ in ticks))
        else:
            limits = [value for value in vector.model.settings.values() if isinstance(value, int)]
            level = generator.pick([0, generator.between(0, 10000), self.number(BOTTOM, TOP),
                                    generator.pick(limits or [0])])
            spread = 1 << generator.between(0, 12)
            vector.feed(*(tuple(self.near(level, spread, port) for port in ports) for _ in ticks))

    def near(self, level: int, spread: int, port: Range) -> int:
        """A port of a few values, such as a status, gets any of them: noise would pin it to one end."""
        low, high = port
        if high - low < 4:
            return self.generator.between(low, high)
        return clamp(level + self.generator.between(-spread, spread), low, high)
