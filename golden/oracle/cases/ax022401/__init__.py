"""Cases of the AX022401's core."""
from collections.abc import Iterator

from ...models.ax022401.core import Ax022401
from ...registry import cases_of
from ...vector import Vector
from . import dictionary, edges, functions, inputs, outputs, walks, worst


@cases_of(Ax022401)
def cases() -> Iterator[Vector]:
    for group in (dictionary, inputs, functions, outputs, worst, walks, edges):
        yield from group.cases()
