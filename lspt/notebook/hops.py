"""The graph on which notebook 11 works: what notebook 3's moves do from one weld to the next.

The station has two robots that both weld on one source, and no task of length 0. When a weld
begins, t is its start, and e is the time from which the other robot is free.
"""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any, NamedTuple

from lspt.notebook.borrow import borrow
from lspt.notebook.simple import SimpleStation

Label = Any
"""Notebook 3's `Label`, with the attributes begun, free and source."""
Moves = tuple[int, ...]
"""Robots, in the order in which they begin their next tasks."""


class Node(NamedTuple):
    """The moment at which `welder` begins a weld. That weld counts among the tasks `begun`."""

    begun: tuple[int, ...]
    welder: int | None


START = Node((0, 0), None)
FINISH = Node((), None)


class Hop(NamedTuple):
    """A way from one node to the next, after which t = max(t + a, e + b), e = max(t + c, e + d).

    Attributes
    ----------
    a, b, c, d
        Whole numbers, but b or d is minus infinity if e has no say.
    target
        The next node. At `FINISH`, both times are the makespan.
    moves
        The moves that lead there.
    """

    a: float
    b: float
    c: float
    d: float
    target: Node = FINISH
    moves: Moves = ()


def hop_graph(station: SimpleStation) -> dict[Node, list[Hop]]:
    """The hops from each node. Every hop leads to a later node, and the last is `FINISH`.

    Examples
    --------
    >>> import lspt
    >>> from lspt.notebook.simple import simplify
    >>> station = simplify(lspt.Instance.from_tours((1, 1, 14), (20, 2), latency=3))
    >>> [hop[:4] for hop in hop_graph(station)[Node(begun=(2, 1), welder=0)]]
    [(4, 0, 15, 0), (4, 0, 4, 0)]
    """
    graph = {}
    for node in _nodes_in_order(station):
        graph[node] = [_hop(station, node, moves) for moves in _ways_on(station, node)]
    graph[FINISH] = []
    return graph


def start_times(station: SimpleStation, moves: Iterable[int]) -> list[list[int]]:
    """For each robot, the start times that these moves give its tasks."""
    starts: list[list[int]] = _notebook3().play(station, moves)[0]
    return starts


def in_words(hop: Hop) -> dict[str, str]:
    """A hop that ends with a weld, as a row for a table."""
    *drivers, welder = hop.moves
    steps = [f"R{robot + 1} drives" for robot in drivers]
    return {
        "hop": ", ".join([*steps, f"R{welder + 1} welds"]),
        "next t": _formula(hop.a, hop.b),
        "next e": _formula(hop.c, hop.d),
    }


def _formula(after_t: float, after_e: float) -> str:
    if after_e == -math.inf:
        return f"t + {after_t}"
    if after_e == 0:
        return f"max(t + {after_t}, e)"
    return f"max(t + {after_t}, e + {after_e})"


@functools.cache
def _notebook3() -> ModuleType:
    return borrow("03_latency")


def _nodes_in_order(station: SimpleStation) -> Iterator[Node]:
    yield START
    counts = [range(len(tour) + 1) for tour in station.tours]
    for begun in itertools.product(*counts):
        for welder in (0, 1):
            if (welder, begun[welder] - 1) in station.welds:
                yield Node(begun, welder)


def _label_at(station: SimpleStation, node: Node, t: float, e: float) -> Label:
    """The label that a node and its two times stand for."""
    free, source = [t, t], [t, t]
    if node.welder is not None:
        welder, other = node.welder, 1 - node.welder
        weld_ends = t + station.tours[welder][node.begun[welder] - 1]
        free[welder] = source[welder] = weld_ends
        free[other] = e
        source[other] = max(e, weld_ends + station.latency)
    return _notebook3().Label(node.begun, tuple(free), tuple(source))


def _ways_on(station: SimpleStation, node: Node) -> list[Moves]:
    """All sequences of allowed moves from a node up to the next weld, or to the finish."""
    all_begun = (len(station.tours[0]), len(station.tours[1]))
    ways = []
    unfinished: list[tuple[Moves, Label]] = [((), _label_at(station, node, 0, 0))]  # any times do
    while unfinished:
        moves, label = unfinished.pop()
        if label.begun == all_begun:
            ways.append(moves)
        for robot in (0, 1):
            if not _notebook3().can_move(station, label, robot):
                continue
            if (robot, label.begun[robot]) in station.welds:
                ways.append((*moves, robot))
            else:
                unfinished.append(((*moves, robot), _notebook3().move(station, label, robot)))
    return sorted(ways)


def _arrival(station: SimpleStation, label: Label, moves: Moves) -> tuple[Node, float, float]:
    """The node at which these moves arrive, and its two times."""
    for robot in moves:
        is_weld = (robot, label.begun[robot]) in station.welds
        start = _notebook3().earliest_start(station, label, robot)
        label = _notebook3().move(station, label, robot)
        if is_weld:
            return Node(label.begun, robot), start, label.free[1 - robot]
    makespan = max(label.free)
    return FINISH, makespan, makespan


def _hop(station: SimpleStation, node: Node, moves: Moves) -> Hop:
    """Read a hop's four numbers off two trials: t wins both maxima, and then e wins both."""
    target, a, c = _arrival(station, _label_at(station, node, t=0, e=0), moves)
    _, b, d = _arrival(station, _label_at(station, node, t=-math.inf, e=0), moves)
    return Hop(a, b, c, d, target, moves)
