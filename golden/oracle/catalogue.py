"""Every model that the oracle knows, with its cases: what the modules of cases/ mark with `cases_of`."""
import importlib
import pkgutil
from collections.abc import Container, Iterator

from . import cases
from .registry import REGISTERED
from .vector import Vector

for module in pkgutil.iter_modules(cases.__path__):
    importlib.import_module(f"{cases.__name__}.{module.name}")

MODELS = {model.NAME: model for model in sorted(REGISTERED, key=lambda model: model.NAME)}
# For the fuzzer. A core has no settings to draw, so its own cases include random ones.
BLOCK_CASES = {model: REGISTERED[model] for name, model in MODELS.items() if not name.endswith("_core")}


def golden_vectors(names: Container[str]) -> Iterator[Vector]:
    for name, model in MODELS.items():
        if name in names:
            yield from REGISTERED[model]()
