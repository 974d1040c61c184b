"""The two plans for a block of `TwoDrives`, which notebook 9 draws and checks.

A plan is named after the robot that goes first in the wall. Times are in units of the sum of all
items, except in a `Schedule`.
"""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from lspt_core.instances import two_drives
from lspt_core.instances.two_drives import BLOCK, CARRIER, WELDS, TwoDrives, fixed_order
from lspt_core.model import Instance
from lspt_core.schedule import Schedule

CHAINS = {
    "R1 first": {
        "laser": ["previous W4", "A", "W1", "V1", "W2", "V2", "W3", "V3", "W4"],
        "drive": ["previous u", "p", "B", "q", "C", "s", "t", "D", "u"],
    },
    "R2 first": {
        "laser": ["previous W4", "V1", "W1", "V2", "W2", "C", "W3", "V3", "W4"],
        "drive": ["previous u", "p", "A", "q", "r", "B", "t", "D", "u"],
    },
}
"""For each plan, the tasks of each clock in their order."""

LEFT_OVER = {"R1 first": ("q", "r"), "R2 first": ("V2", "s")}
"""In each plan, the second of these is in neither chain, and follows the first at once."""

TAKER = {"R1 first": "drive", "R2 first": "laser"}
"""The clock that takes the item."""

TOURS = (["previous W4", *BLOCK[0]], ["previous u", *BLOCK[1]])
"""Each robot's last task before a block, and its tasks in the block."""

Amount = int | Fraction
Timetable = tuple[dict[str, Amount], dict[str, Amount]]
"""The starts and the ends of a block's tasks, by name."""


class Design(NamedTuple):
    """All numbers of the station.

    Attributes
    ----------
    lengths
        Those of a block's tasks, without the item.
    frame
        The latency, and the tasks before the first block and after the last.
    period
        What a block adds to each clock, without the item.
    """

    lengths: dict[str, int]
    frame: dict[str, int]
    period: int

    @property
    def head_start(self) -> int:
        """How much later R2's first drive ends than R1's first weld."""
        weld_ends = self.frame["first drive of R1"] + self.frame["first weld"]
        return self.frame["first drive of R2"] - weld_ends

    def gap(self, first: str, second: str) -> int:
        """The least time between two tasks: the latency for welds of different robots, else 0."""
        both_weld = first.removeprefix("previous ") in WELDS and second in WELDS
        same_robot = (first in TOURS[0]) == (second in TOURS[0])
        return self.frame["latency"] if both_weld and not same_robot else 0


def constructor_design() -> Design:
    """The numbers from which `TwoDrives` builds its stations."""
    return Design(BLOCK[0] | BLOCK[1], two_drives.FRAME, two_drives.PERIOD)


def timetable(
    design: Design, plan: str, item: Amount = 0, drive_late: Amount = 0, laser_late: Amount = 0
) -> Timetable:
    """The times of a block if both chains of a plan run without a wait.

    The previous W4 ends at `laser_late`, and the previous u at the head start plus `drive_late`.
    """
    start: dict[str, Amount] = {}
    end = {"previous u": design.head_start + drive_late, "previous W4": laser_late}
    links = list(itertools.pairwise(CHAINS[plan]["drive"]))
    links += itertools.pairwise(CHAINS[plan]["laser"])
    for before, task in [*links, LEFT_OVER[plan]]:
        start[task] = end[before] + design.gap(before, task)
        end[task] = start[task] + design.lengths[task]
        if task == CARRIER:
            end[task] += item
    return start, end


def cheating_timetable(design: Design) -> Timetable:
    """The plan "R1 first" without an item, but with s before C. It needs an open crack."""
    start, end = timetable(design, "R1 first")
    for before, task in (("V2", "s"), ("s", CARRIER), ("s", "t")):
        start[task] = end[before]
        end[task] = start[task] + design.lengths[task]
    return start, end


def schedule_for(reduction: TwoDrives, plans: Sequence[str]) -> Schedule:
    """The schedule that follows the timetables of these plans, one for each item."""
    design = constructor_design()
    starts: list[list[Amount]] = [[0, design.frame["first drive of R1"]], [0]]
    origin = design.frame["first drive of R1"] + design.frame["first weld"]
    late = {"drive": Fraction(0), "laser": Fraction(0)}
    for number, plan in zip(reduction.items, plans, strict=True):
        item = Fraction(number, reduction.total)
        start, _ = timetable(design, plan, item, late["drive"], late["laser"])
        for robot in (0, 1):
            starts[robot] += [origin + start[name] for name in BLOCK[robot]]
        late[TAKER[plan]] += item
        origin += design.period
    starts[0].append(origin + late["laser"])  # R1's last drive

    whole_starts = []
    for row in starts:
        whole_starts.append(tuple(int(time * reduction.total) for time in row))
    return Schedule(tuple(whole_starts), ("L1", "L1"))


def plans_of(reduction: TwoDrives, schedule: Schedule) -> list[str]:
    """For each block, the plan on whose side the schedule passes the wall."""
    plans = []
    for block in range(1, len(reduction.items) + 1):
        _, of_r1 = reduction.ref("A", block)
        _, of_r2 = reduction.ref("p", block)
        r1_is_first = schedule.starts[0][of_r1] < schedule.starts[1][of_r2]
        plans.append("R1 first" if r1_is_first else "R2 first")
    return plans


def clock_readings(reduction: TwoDrives, schedule: Schedule) -> list[tuple[int, int]]:
    """When the last weld and the last drive end, before the first block and in each block."""

    def end_of(name: str, block: int) -> int:
        robot, index = reduction.ref(name, block)
        length = reduction.instance.task((robot, index)).duration
        return int(schedule.starts[robot][index]) + int(length)

    return [(end_of("W4", block), end_of("u", block)) for block in range(len(reduction.items) + 1)]


def with_open_cracks(reduction: TwoDrives) -> Instance:
    """The station with its fixed orders, but only line-line collisions in the pairs of a wall."""
    obstacles = []
    orders = []
    for block in range(1, len(reduction.items) + 1):
        for of_r1, of_r2 in two_drives.WALL:
            obstacles.append((reduction.ref(of_r1, block), reduction.ref(of_r2, block)))
        for first, second in two_drives.ORDERS:
            later = reduction.ref(second, block)
            tour_size = len(reduction.instance.robots[later[0]].tasks)
            orders += fixed_order(reduction.ref(first, block), later, tour_size)
    return replace(reduction.instance, line_line=tuple(obstacles), line_point=tuple(orders))
