"""Reading a vector that came from elsewhere, and running it through the oracle."""
import re
from collections.abc import Mapping
from decimal import Decimal

from .model import Model, Numbers, Value
from .vector import MAGIC, columns_line, joined


class Replay:
    """Takes a vector's lines in order; raises ValueError at the first that is malformed or disagrees."""

    def __init__(self, models: Mapping[str, type[Model]]) -> None:
        self.models = models
        self.header: dict[str, str] = {}
        self.power_on: list[str] = []
        self.model: Model | None = None
        self.ticks = 0
        self.ended = False

    def take(self, line: str) -> None:
        keyword, _, rest = line.partition(" ")
        if self.ended:
            raise ValueError('text after "end"')
        if self.model is None:
            self._take_header(line, keyword, rest)
        elif keyword == "set":
            self.model.change(_pairs(type(self.model), rest))
        elif keyword == "call":
            _take_call(self.model, rest)
        elif line == "end":
            self.ended = True
        else:
            self._take_row(self.model, line)

    def _take_header(self, line: str, keyword: str, rest: str) -> None:
        if not self.header and line != MAGIC:
            raise ValueError(f'expected "{MAGIC}"')
        if line == MAGIC or keyword in ("model", "origin", "about"):
            self.header[keyword] = rest
        elif keyword == "set":
            self.power_on.append(rest)
        elif (model := self.models.get(self.header.get("model", ""))) is None:
            raise ValueError(f"expected a model line that names one of {', '.join(self.models)}")
        elif line != columns_line(model):
            raise ValueError(f'expected "{columns_line(model)}"')
        else:
            self.model = model(_pairs(model, " ".join(self.power_on)))

    def _take_row(self, model: Model, line: str) -> None:
        if not re.fullmatch(r"-?\d+(,-?\d+)*( \*[1-9]\d*)?", line):
            raise ValueError("expected a row of integers, set, call or end")
        row, _, count = line.partition(" *")
        values = [int(value) for value in row.split(",")]
        inputs, expected = values[:len(model.INPUTS)], values[len(model.INPUTS):]
        for _tick in range(int(count or 1)):
            outputs = list(model.tick(inputs))
            if outputs != expected:
                raise ValueError(f"the file has {joined(expected)}, the oracle gives {joined(outputs)}")
            self.ticks += 1


def disagreement(text: str, models: Mapping[str, type[Model]]) -> str | None:
    """`LINE: cause` of the first fault, or None if the oracle reproduces every row."""
    replay = Replay(models)
    number = 1
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if line and not line.startswith("#"):
            try:
                replay.take(line)
            except ValueError as error:
                return f"{number}: {error}"
    return None if replay.ended and replay.ticks else f'{number}: a vector needs rows and then "end"'


def origin(text: str) -> str:
    """The first word of the origin line, or "" if there is none."""
    match = re.search(r"^origin (\w+)", text, re.MULTILINE)
    return match[1] if match else ""


def _take_call(model: Model, text: str) -> None:
    call, _, expected = text.partition("=")
    name, *arguments = call.split()
    result = model.call(name, [int(argument, 0) for argument in arguments])
    if expected and (result is None or (result - int(expected, 0)) % 2**32):
        raise ValueError(f"the file has {expected.strip()}, the oracle gives {result}")


def _pairs(model: type[Model], text: str) -> dict[str, Value]:
    """A value runs up to the next key."""
    pairs = (pair.partition("=") for pair in re.split(r"\s+(?=\w+=)", text.strip()) if pair)
    return {name: _value(model, name, value) for name, _, value in pairs}


def _value(model: type[Model], name: str, text: str) -> Value:
    if isinstance(model.SETTINGS.get(name), Numbers):
        return tuple(map(int, text.split()))
    if re.fullmatch(r"-?\d+\.\d+", text):
        return Decimal(text)
    return int(text) if re.fullmatch(r"-?\d+", text) else text
