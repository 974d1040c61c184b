"""From Partition to two robots that never have more than two drives in a row. Not from the paper.

Notebook 9 invents this station and proves what its optimum is, on the tables below. Their lengths
are in units of the sum of all items, so that an item is at most 1.
"""

import itertools
from collections.abc import Mapping, Sequence

from lspt_core.errors import LsptError, quote_value
from lspt_core.instances.partition import as_entries, is_whole_number
from lspt_core.model import Instance, LinePoint, Ref, Robot, Source, Task

FRAME = {
    "latency": 13,
    "first drive of R1": 1,
    "first weld": 1,
    "first drive of R2": 10,
    "last drive": 8,
}
"""R1 opens with a drive and a weld, and closes with a drive. R2 opens with a drive.

That weld and R2's drive count as W4 and u of a block 0.
"""

BLOCK = (
    {"A": 6, "W1": 1, "B": 24, "W2": 1, "C": 6, "W3": 1, "D": 24, "W4": 1},
    {"p": 1, "V1": 1, "q": 11, "r": 3, "V2": 1, "s": 3, "t": 11, "V3": 1, "u": 11},
)
"""Each robot's tasks for one item, in the order of its tour."""

CARRIER = "C"
"""The one task of a block that is longer by the item."""

WELDS = ("W1", "W2", "W3", "W4", "V1", "V2", "V3")
"""All other tasks are drives."""

PERIOD = 91
"""The time that a block takes, apart from its item."""

WALL = (
    ("A", "p"), ("W1", "p"), ("W1", "V1"), ("W1", "q"), ("B", "q"),
    ("B", "r"), ("W2", "r"), ("W2", "V2"), ("W2", "s"), ("C", "s"),
)  # fmt: skip
"""A staircase of pairs (task of R1, task of R2). The same robot goes first in all of them."""

ORDERS = (
    ("p", "B"), ("A", "q"), ("q", "C"), ("B", "t"), ("t", "D"), ("D", "u"),
    ("previous W4", "V1"), ("V1", "W2"), ("W1", "V2"), ("V2", "W3"), ("W3", "V3"), ("V3", "W4"),
)  # fmt: skip
"""In each pair, the first task must end before the second starts."""


def whole_items(items: Sequence[int]) -> list[int]:
    """The items of a Partition problem, as a list of plain integers.

    Raises
    ------
    LsptError
        Unless `items` is a list, a tuple or an array of at least one positive whole number.
    """
    wanted = "a list of whole numbers, such as [3, 1, 2]"
    entries = as_entries(items, "items", wanted)
    if not entries:
        raise LsptError(f"items: expected {wanted}, found an empty list")
    for place, item in enumerate(entries, 1):
        if not is_whole_number(item) or item < 1:
            raise LsptError(
                f"items: item {place} must be a whole number from 1, not {quote_value(item)}"
            )
    return entries


def task_refs(robots: Sequence[Robot]) -> dict[str, Ref]:
    """Where each task is in the tours, by its name."""
    refs = {}
    for number, robot in enumerate(robots):
        for index, task in enumerate(robot.tasks):
            refs[task.name] = (number, index)
    return refs


def find_task(refs: Mapping[str, Ref], name: str, block: int) -> Ref:
    """Look up a task such as `B` or `previous u` of a block in the result of `task_refs`.

    Raises
    ------
    LsptError
        If there is no such task.
    """
    if isinstance(name, str) and is_whole_number(block):
        full_name = f"{name}_{block}"
        if name.startswith("previous "):
            full_name = f"{name.removeprefix('previous ')}_{int(block) - 1}"
        if full_name in refs:
            return refs[full_name]
    raise LsptError(f"there is no task {quote_value(name)} in block {quote_value(block)}")


def fixed_order(first: Ref, second: Ref, tour_size: int) -> list[LinePoint]:
    """The collisions that force one task to end before a task of another robot starts.

    Parameters
    ----------
    first, second
        The two tasks. `first` collides with every point from the end of `second` to the depot.
    tour_size
        The number of tasks in the tour that has `second`.
    """
    robot, index = second
    return [LinePoint(first, "after", (robot, later)) for later in range(index, tour_size)]


def wall(staircase: Sequence[tuple[Ref, Ref]]) -> list[LinePoint]:
    """The collisions that make the same robot go first in all pairs of tasks of a staircase.

    From each pair to the next, one task stays and the other robot moves on by one task. The task
    that stays collides with the point between the other two.
    """
    collisions = []
    for (first, second), (next_first, _) in itertools.pairwise(staircase):
        if first == next_first:
            collisions.append(LinePoint(first, "after", second))
        else:
            collisions.append(LinePoint(second, "after", first))
    return collisions


class TwoDrives:
    """The station whose optimum tells how evenly some numbers can be split into two parts.

    Parameters
    ----------
    items
        Positive whole numbers. Each gets a block; task B of block 2 is named `B_2`.

    Attributes
    ----------
    items, total
        The items and their sum.
    instance
        Two robots on one source, with all times multiplied by `total`.
    base
        (91K + 10) times `total`, for K items. The optimum is `base` plus the larger part of the
        most even split.

    Raises
    ------
    LsptError
        If the items are not positive whole numbers, or the station passes a limit of the model.

    Examples
    --------
    >>> from lspt_core import solve
    >>> reduction = TwoDrives([3, 1, 2])
    >>> solve(reduction.instance, "geometric").makespan - reduction.base
    3
    """

    def __init__(self, items: Sequence[int]) -> None:
        self.items = whole_items(items)
        self.total = sum(self.items)
        self.base = (PERIOD * len(self.items) + FRAME["first drive of R2"]) * self.total

        tours = self._tours()
        robots = (Robot("R1", tuple(tours[0])), Robot("R2", tuple(tours[1])))
        self._refs = task_refs(robots)

        collisions = []
        for block in range(1, len(self.items) + 1):
            for first, second in self._pairs(ORDERS, block):
                collisions += fixed_order(first, second, len(tours[second[0]]))
            collisions += wall(self._pairs(WALL, block))

        self.instance = Instance(
            robots,
            (Source("L1", FRAME["latency"] * self.total),),
            line_point=tuple(collisions),
            name="two drives",
        )

    def _tours(self) -> tuple[list[Task], list[Task]]:
        unit = self.total
        first_tour = [
            Task("in", "drive", FRAME["first drive of R1"] * unit),
            Task("W4_0", "weld", FRAME["first weld"] * unit),
        ]
        second_tour = [Task("u_0", "drive", FRAME["first drive of R2"] * unit)]
        for block, item in enumerate(self.items, 1):
            for tour, lengths in zip((first_tour, second_tour), BLOCK, strict=True):
                for name, length in lengths.items():
                    kind = "weld" if name in WELDS else "drive"
                    extra = item if name == CARRIER else 0
                    tour.append(Task(f"{name}_{block}", kind, length * unit + extra))
        first_tour.append(Task("out", "drive", FRAME["last drive"] * unit))
        return first_tour, second_tour

    def ref(self, name: str, block: int) -> Ref:
        """Where a task such as `B` or `previous u` of a block, counted from 1, is in the tours.

        Raises
        ------
        LsptError
            If there is no such task.
        """
        return find_task(self._refs, name, block)

    def _pairs(self, names: Sequence[tuple[str, str]], block: int) -> list[tuple[Ref, Ref]]:
        """Pairs of names, such as `WALL` or `ORDERS`, as the tasks of one block."""
        return [(self.ref(first, block), self.ref(second, block)) for first, second in names]
