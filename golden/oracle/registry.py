"""Where a module of cases/ enters its models."""
from collections.abc import Callable, Iterator

from .model import Model
from .vector import Vector

Cases = Callable[[], Iterator[Vector]]
REGISTERED: dict[type[Model], Cases] = {}


def cases_of(model: type[Model]) -> Callable[[Cases], Cases]:
    """Marks the function that yields all golden vectors of a model."""
    def register(cases: Cases) -> Cases:
        if any(other.NAME == model.NAME for other in REGISTERED):
            raise ValueError(f"{model.NAME} has cases already")
        REGISTERED[model] = cases
        return cases
    return register
