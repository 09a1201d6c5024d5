"""Writing a vector: drive a model and record what it does."""
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Self

from .model import Model, Value, spelled

MAGIC = "sigchain-vector 1"
Inputs = int | tuple[int, ...]


class Vector:
    """The methods that record return the vector, so that a case reads as one chain."""

    def __init__(self, model: type[Model], case: str, about: str, /, **settings: Value) -> None:
        self.model = model(settings)
        self.path = Path(model.NAME, f"{case}.vec")
        self.outputs: Sequence[int] = [0] * len(model.OUTPUTS)
        self.lines = [MAGIC, f"model {model.NAME}", "origin oracle", f"about {about}"]
        if settings:
            self.lines.append(_set_line(settings))
        self.lines.append(columns_line(model))

    def note(self, text: str) -> Self:
        self.lines.append(f"# {text}")
        return self

    def set(self, **settings: Value) -> Self:
        self.model.change(settings)
        self.lines.append(_set_line(settings))
        return self

    def call(self, name: str, *arguments: int) -> Self:
        result = self.model.call(name, arguments)
        words = ["call", name, *(self.model.spell(name, place, value) for place, value in enumerate(arguments))]
        self.lines.append(" ".join(words if result is None else [*words, "=", self.model.spell(name, None, result)]))
        return self

    def feed(self, *ticks: Inputs) -> Self:
        for row, run in groupby(map(self._row, ticks)):
            count = len(list(run))
            self.lines.append(row if count == 1 else f"{row} *{count}")
        return self

    def hold(self, inputs: Inputs, count: int) -> Self:
        return self.feed(*[inputs] * count)

    def text(self) -> str:
        return "\n".join([*self.lines, "end", ""])

    def _row(self, tick: Inputs) -> str:
        inputs = (tick,) if isinstance(tick, int) else tick
        self.outputs = self.model.tick(inputs)
        return joined([*inputs, *self.outputs])


def joined(values: Iterable[Value]) -> str:
    return ",".join(map(str, values))


def columns_line(model: type[Model]) -> str:
    return f"columns {joined(model.INPUTS + model.OUTPUTS)}"


def _set_line(settings: Mapping[str, Value]) -> str:
    return " ".join(["set", *(f"{name}={spelled(value)}" for name, value in settings.items())])
