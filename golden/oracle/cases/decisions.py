"""Cases of condition and selector."""
from collections.abc import Iterator
from itertools import product

from ..model import INT32
from ..models.decisions import FALSE, JOINS, RELATIONS, STATUSES, TRUE, TRUTHS, VALUE_GOOD, Condition, Selector
from ..registry import cases_of
from ..vector import Vector

NONE, EVERY = (FALSE,) * 3, (TRUE,) * 3


@cases_of(Condition)
def condition_cases() -> Iterator[Vector]:
    yield (Vector(Condition, "defaults", "The default settings.")
           .feed(*((a, VALUE_GOOD, 5, VALUE_GOOD) for a in (4, 5, 6))))
    for relation in RELATIONS:
        vector = Vector(Condition, relation, f"Every pair of statuses with {relation}, and values past 16 bits.",
                        relation=relation)
        vector.feed(*((a, a_status, 0, b_status) for a_status, b_status, a in product(STATUSES, STATUSES, (-1, 0, 1))))
        yield vector.feed(*((a, VALUE_GOOD, b, VALUE_GOOD) for a, b in product((*INT32, 0, 32768, 65536), repeat=2)))
    vector = Vector(Condition, "changes", "A new relation counts at once.")
    for relation in reversed(RELATIONS):
        vector.set(relation=relation).feed((1, VALUE_GOOD, 2, VALUE_GOOD), (2, VALUE_GOOD, 2, VALUE_GOOD))
    yield vector


@cases_of(Selector)
def selector_cases() -> Iterator[Vector]:
    orders = [a + b + c for a, b, c in product((NONE, EVERY), repeat=3)]
    rows = list(product(TRUTHS, repeat=3))
    yield (Vector(Selector, "defaults", "The default settings: the first function that holds is chosen.").feed(*orders)
           .note("A if none does").set(join_c="all").feed(*orders))
    for join in JOINS:
        yield (Vector(Selector, join, f"Every row of {join}, in each of the three functions.",
                      join_a=join, join_b="default")
               .feed(*(row + NONE + NONE for row in rows))
               .set(join_a="any", join_b=join).feed(*(NONE + row + NONE for row in rows))
               .set(join_b="any", join_c=join).feed(*(NONE + NONE + row for row in rows)))
