"""`lspt.notebook.simple` in the words of release 0.2.0."""

import functools
from typing import NamedTuple

from lspt.notebook import simple
from lspt_core.model import Instance, Ref
from lspt_core.solvers import solve
from lspt_core.times import Time

tours_of = simple.tours_of


class Plain(NamedTuple):
    """A `SimpleStation` whose `line_line` is called `clashes`, and its `line_point` `walls`."""

    tours: tuple[tuple[int, ...], ...]
    welds: frozenset[Ref]
    latency: int
    clashes: frozenset[tuple[Ref, Ref]]
    walls: frozenset[tuple[Ref, Ref]]


def plain(cell: Instance) -> Plain:
    """See `simple.simplify`."""
    return Plain(*simple.simplify(cell))


def with_times(cell: Instance, tours: list[list[Time]], latency: Time | None = None) -> Instance:
    """See `simple.with_times`."""
    return simple.with_times(cell, tours, latency)


def optimum(cell: Instance) -> Time | None:
    """The least makespan by CP-SAT, or None if there is no schedule."""
    return solve(cell, "cpsat", workers=1).makespan


@functools.cache
def only(cell: Plain, robots: tuple[int, ...]) -> Plain:
    """See `simple.only_robots`."""
    return Plain(*simple.only_robots(simple.SimpleStation(*cell), robots))


def backwards(cell: Plain) -> Plain:
    """The station with time running the other way, which has the same optimum."""

    def flip_task(task: Ref) -> Ref:
        r, j = task
        return r, len(cell.tours[r]) - 1 - j

    def flip_point(point: Ref) -> Ref:
        r, j = point
        return r, len(cell.tours[r]) - j

    return Plain(
        tuple(tour[::-1] for tour in cell.tours),
        frozenset(flip_task(task) for task in cell.welds),
        cell.latency,
        frozenset((flip_task(a), flip_task(b)) for a, b in cell.clashes),
        frozenset((flip_task(task), flip_point(point)) for task, point in cell.walls),
    )
