"""The task table: one row a task (docs/formats.md)."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from ..errors import LsptError, shown
from ..fields import as_name, require_within
from ..model import (
    MAX_COLLISIONS,
    MAX_ROBOTS,
    MAX_TASKS,
    Instance,
    LinePoint,
    Ref,
    Robot,
    Source,
    Task,
)
from ..schema import TaskIndex, default_task_name
from .numbers import decimal_mark, parse_number
from .sheet import Header, rows

Row = tuple[int, dict[str, str]]

_SEPARATOR = re.compile(r"[|;,\n]")
_POINT = re.compile(r"(before|after)\s+(.+)", re.IGNORECASE)


def parse_table(text: str, header: Header, name: str, origin: str) -> Instance:
    """The instance of a table, with the sources that it names or else one, without latency."""
    tours: dict[str, list[Row]] = defaultdict(list)
    for count, (number, row) in enumerate(rows(text, header, origin), 1):
        if not row["robot"]:
            raise LsptError(f"row {number}: the robot is missing")
        tours[as_name(row["robot"], f"row {number}, robot")].append((number, row))
        if count > MAX_TASKS or len(tours) > MAX_ROBOTS:
            limit = f"{MAX_TASKS:,} tasks" if count > MAX_TASKS else f"{MAX_ROBOTS:,} robots"
            raise LsptError(f"row {number}: the table goes past the limit of {limit}")
    if not tours:
        raise LsptError(f"has no tasks below the header in row {header.line + 1}")
    everything = [row for tour in tours.values() for _, row in tour]
    cells = (row[column] for row in everything for column in ("collides_with", "not_while"))
    require_within(sum(len(_entries(cell)) for cell in cells if cell), MAX_COLLISIONS, "collisions")

    mark = decimal_mark((row["duration"] for row in everything), header.delimiter)
    robots = tuple(_robot(robot, tour, mark) for robot, tour in tours.items())
    index = TaskIndex(robots)
    line_line, line_point = [], []
    for r, tour in enumerate(tours.values()):
        for j, (number, row) in enumerate(tour):
            own = (r, j)
            line_line += [(own, b) for b in _tasks(row["collides_with"], number, r, index)]
            line_point += [LinePoint(own, *b) for b in _points(row["not_while"], number, r, index)]
    named = sorted({robot.source for robot in robots if robot.source}) or ["L1"]
    return Instance(robots, tuple(map(Source, named)), tuple(line_line), tuple(line_point), name)


def _robot(name: str, tour: list[Row], mark: str | None) -> Robot:
    tasks = []
    seen: Counter[str] = Counter()
    named: dict[str, int] = {}
    sources: dict[str, int] = {}
    for number, row in tour:
        kind = row["kind"].lower()
        default = default_task_name(kind, seen)
        title = as_name(row["task"] or default, f"row {number}, task")
        if not kind:
            raise LsptError(f"row {number}, kind: the kind is missing; write 'drive' or 'weld'")
        duration = parse_number(row["duration"], f"row {number}, duration", mark)
        try:
            tasks.append(Task(title, kind, duration))
        except LsptError as error:
            raise LsptError(f"row {number}, {error}") from None
        if named.setdefault(title, number) != number:
            raise LsptError(
                f"row {number}, task: the name {shown(title)} of {name} is repeated from row "
                f"{named[title]}"
            )
        if row["source"]:
            sources.setdefault(as_name(row["source"], f"row {number}, source"), number)
        if len(sources) > 1:
            (first, earlier), (second, _) = sources.items()
            raise LsptError(
                f"row {number}, source: {name} names {shown(second)} here but {shown(first)} in "
                f"row {earlier}; a robot keeps one source"
            )
    return Robot(name, tuple(tasks), next(iter(sources), None))


def _entries(cell: str) -> list[str]:
    return [entry for entry in map(str.strip, _SEPARATOR.split(cell)) if entry]


def _other(label: str, place: str, robot: int, index: TaskIndex) -> Ref:
    ref = index.find(label, place)
    if ref[0] == robot:
        raise LsptError(
            f"{place}: {shown(label)} is this robot's own task; it cannot collide with itself"
        )
    return ref


def _tasks(cell: str, number: int, robot: int, index: TaskIndex) -> Iterator[Ref]:
    place = f"row {number}, collides_with"
    for entry in [cell] if cell in index.refs else _entries(cell):
        yield _other(entry, place, robot, index)


def _points(cell: str, number: int, robot: int, index: TaskIndex) -> Iterator[tuple[str, Ref]]:
    place = f"row {number}, not_while"
    whole = _POINT.fullmatch(cell)
    for entry in [cell] if whole and whole[2] in index.refs else _entries(cell):
        point = _POINT.fullmatch(entry)
        if not point:
            raise LsptError(
                f"{place}: expected 'before' or 'after' and a task, found {shown(entry)}"
            )
        yield point[1].lower(), _other(point[2], place, robot, index)
