"""A station as bare tuples and sets, for the short algorithms that the lessons write out."""

import functools
from dataclasses import replace
from typing import NamedTuple

from lspt_core.model import Instance, Ref
from lspt_core.solvers.problem import Problem
from lspt_core.times import Time


class SimpleStation(NamedTuple):
    """A station with whole-numbered times and at most one shared source.

    A task is `(robot, index)`, counted from 0. So is a point: point j lies just before task j.

    Attributes
    ----------
    tours
        The lengths of each robot's tasks.
    welds
        The tasks that need the shared source.
    latency
        The time that this source needs to switch from one robot to another.
    line_line
        Pairs of tasks that may not overlap, in both orders. A task that collides with a point
        is paired here with the tasks beside that point too.
    line_point
        The line-point collisions, as (task, point).
    """

    tours: tuple[tuple[int, ...], ...]
    welds: frozenset[Ref]
    latency: int
    line_line: frozenset[tuple[Ref, Ref]]
    line_point: frozenset[tuple[Ref, Ref]]


def simplify(instance: Instance) -> SimpleStation:
    """The instance as a `SimpleStation`, with times in ticks (see `Instance.ticks`).

    If it has several sources, each robot counts as having its own, and `welds` is empty.
    """
    problem = Problem.of(instance)
    line_line: set[tuple[Ref, Ref]] = set()
    line_point: set[tuple[Ref, Ref]] = set()
    for collision in problem.collisions:
        r, i, s, first, stop = collision
        for j in problem.opposing_tasks(collision):
            line_line.add(((r, i), (s, j)))
            line_line.add(((s, j), (r, i)))
        for point in range(first + 1, stop):
            line_point.add(((r, i), (s, point)))

    welds: set[Ref] = set()
    latency = 0
    if len(instance.sources) == 1:
        latency = problem.latencies[0]
        for r, tour in enumerate(problem.welds):
            welds.update((r, j) for j, is_weld in enumerate(tour) if is_weld)

    tours = tuple(tuple(tour) for tour in problem.durations)
    return SimpleStation(
        tours, frozenset(welds), latency, frozenset(line_line), frozenset(line_point)
    )


def fields_in_words(instance: Instance) -> list[dict[str, str]]:
    """Rows for a table: each field of `simplify(instance)`, and what it says in names."""
    station = simplify(instance)
    name_of = instance.label
    pairs = [f"{name_of(a)} with {name_of(b)}" for a, b in sorted(station.line_line) if a < b]
    points = []
    for task, (robot, point) in sorted(station.line_point):
        points.append(f"{name_of(task)} with {instance.robots[robot].name}'s point {point}")
    fields = [
        ("tours", station.tours, "a tuple for each robot"),
        ("welds", sorted(station.welds), ", ".join(map(name_of, sorted(station.welds)))),
        ("latency", station.latency, "τ"),
        ("line_line", sorted(station.line_line), "; ".join(pairs)),
        ("line_point", sorted(station.line_point), "; ".join(points)),
    ]
    return [{"field": name, "value": str(value), "that is": words} for name, value, words in fields]


def tours_of(instance: Instance) -> list[list[Time]]:
    """The lengths of each robot's tasks, in the user's unit."""
    return [[task.duration for task in robot.tasks] for robot in instance.robots]


def with_times(
    instance: Instance, tours: list[list[Time]], latency: Time | None = None
) -> Instance:
    """The same tasks and collisions with other lengths, and another latency if one is given."""
    robots = []
    for robot, lengths in zip(instance.robots, tours, strict=True):
        pairs = zip(robot.tasks, lengths, strict=True)
        tasks = tuple(replace(task, duration=length) for task, length in pairs)
        robots.append(replace(robot, tasks=tasks))
    return replace(instance, robots=tuple(robots)).with_sources(latency=latency)


@functools.cache
def only_robots(station: SimpleStation, robots: tuple[int, ...]) -> SimpleStation:
    """The station without its other robots. Those that stay are numbered from 0."""
    renamed = {}
    for number, r in enumerate(robots):
        for j in range(len(station.tours[r]) + 1):
            renamed[r, j] = (number, j)

    def kept(pairs: frozenset[tuple[Ref, Ref]]) -> frozenset[tuple[Ref, Ref]]:
        return frozenset((renamed[a], renamed[b]) for a, b in pairs if {a, b} <= renamed.keys())

    return SimpleStation(
        tuple(station.tours[r] for r in robots),
        frozenset(renamed[task] for task in station.welds if task in renamed),
        station.latency,
        kept(station.line_line),
        kept(station.line_point),
    )
