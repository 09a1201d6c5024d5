"""The reader's flow as flow.h defines it, evaluated with NumPy alone."""
from dataclasses import dataclass, field

import numpy as np


class Refusal(Exception):
    pass


@dataclass
class Node:
    kind: str
    terms: list = ()  # (weight, node, delay)
    low: float = 0
    high: float = 0
    digits: int = 0


@dataclass
class Phase:
    nodes: list = field(default_factory=list)
    limits: list = field(default_factory=list)  # (node, low, high)
    output: int = 0


def terms_of(words):
    assert len(words) == 1 + 3 * int(words[0]), words
    return [(float(words[i]), int(words[i + 1]), int(words[i + 2])) for i in range(1, len(words), 3)]


def node_of(kind, words):
    if kind in ("one", "input"):
        return Node(kind)
    if kind == "sum":
        return Node(kind, terms_of(words))
    if kind == "float":
        return Node(kind, terms_of(words[2:]), digits=int(words[0]))
    return Node(kind, terms_of(words[4 if kind == "round" else 3:]), float(words[0]), float(words[1]))


class Flow:
    """Of one input and one output. Values are indexed by tick, node and run."""

    def __init__(self, text):
        self.phases, self.startup, self.horizon = [], 0, np.inf
        for kind, *words in map(str.split, text.splitlines()):
            if kind in ("nonlinear", "undecided"):
                raise Refusal(" ".join(words))
            if kind in ("startup", "horizon"):
                setattr(self, kind, int(words[0]))
            elif kind == "phase":
                self.phases.append(Phase())
            elif kind == "limit":
                self.phases[-1].limits.append((int(words[0]), float(words[1]), float(words[2])))
            elif kind == "output":
                self.phases[-1].output = int(words[0])
            elif kind in ("one", "input", "sum", "round", "float", "clamp"):
                self.phases[-1].nodes.append(node_of(kind, words))
        self.width = max(len(phase.nodes) for phase in self.phases)

    def nodes(self, ticks):
        for tick in range(ticks):
            for index, node in enumerate(self.phases[tick % len(self.phases)].nodes):
                yield tick, index, node

    def evaluate(self, x, one=1, clamps=True, errors=None):
        """`errors` gives, for a tick and a node, the run in which 1 is added to it."""
        values = np.zeros((len(x), self.width, x.shape[1]))
        values[:, 0], values[:, 1] = one, x
        for tick, index, node in self.nodes(len(x)):
            value = values[tick, index]
            for weight, source, delay in node.terms:
                if delay <= tick:
                    value += weight * values[tick - delay, source]
            if node.kind == "clamp" and clamps:
                np.clip(value, node.low, node.high, out=value)
            if errors and (tick, index) in errors:
                value[errors[tick, index]] += 1
        return values

    def output(self, values):
        ticks = np.arange(len(values))
        return values[ticks, np.array([phase.output for phase in self.phases])[ticks % len(self.phases)]]

    def around(self, reference):
        """The least and greatest values while all clamps are idle, from the sums of each rounding's response."""
        ticks, period = len(reference), len(self.phases)
        sources = [each for each in self.nodes(min(period, ticks)) if each[2].kind in ("round", "float")]
        h = self.evaluate(np.zeros((ticks, len(sources))), 0, False,
                          {(tick, index): run for run, (tick, index, _) in enumerate(sources)})
        ends = np.array([(node.low, node.high) for _, _, node in sources]).reshape(-1, 2)
        for run, (tick, index, node) in enumerate(sources):
            if node.kind == "float":
                largest = 1.01 * abs(reference[tick::period, index]).max() + 100  # with room for the errors
                ends[run] = -largest / 2**node.digits, largest / 2**node.digits
        above, below = np.maximum(h, 0), np.minimum(h, 0)
        low, high = above @ ends[:, 0] + below @ ends[:, 1], above @ ends[:, 1] + below @ ends[:, 0]
        for tick in range(period, ticks):
            low[tick] += low[tick - period]
            high[tick] += high[tick - period]
        return reference + low[..., None], reference + high[..., None]

    def enclose(self, x):
        """The same by interval arithmetic, which holds while clamps act, but soon widens in a loop."""
        ends = np.zeros((len(x), self.width, 2, x.shape[1]))
        ends[:, 0], ends[:, 1] = 1, x[:, None]
        for tick, index, node in self.nodes(len(x)):
            value = ends[tick, index]
            for weight, source, delay in node.terms:
                if delay <= tick:
                    value += weight * ends[tick - delay, source, ::1 if weight > 0 else -1]
            if node.kind == "clamp":
                np.clip(value, node.low, node.high, out=value)
            elif node.kind == "round":
                value += [[node.low], [node.high]]
            elif node.kind == "float":
                value += abs(value) * [[-1], [1]] / 2**node.digits
        return ends[:, :, 0], ends[:, :, 1]

    def promised(self, low, high, idle_clamps):
        """For each tick and run, whether every limit has surely held so far."""
        held = np.ones((len(low), low.shape[2]), bool)
        for first, phase in enumerate(self.phases):
            clamps = [(i, node.low, node.high) for i, node in enumerate(phase.nodes) if node.kind == "clamp"]
            at = slice(first, None, len(self.phases))
            for node, least, most in phase.limits + (clamps if idle_clamps else []):
                held[at] &= (low[at, node] >= least) & (high[at, node] <= most)
        held[np.arange(len(held)) >= self.horizon] = False
        return np.logical_and.accumulate(held)
