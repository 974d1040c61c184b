"""Notebook 11: why bulks are never copied, and never shuffled."""

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from . import lanes
from .charts import Point, legend, panels
from .lanes import ROBOTS

WELD, DRIVE, LATENCY = 1, 14, 3
"""R1's weld and drive in the lesson's hop, and the latency."""


def _one_hop(ax: Axes, e: int, drives_collide: bool, welder: int) -> None:
    """From the snapshot (0, e), R1 drives and then `welder` welds. Does the other still drive?"""
    sets_off = e if drives_collide else WELD
    ends = (sets_off + DRIVE, e)
    next_t = ends[0] if welder == 0 else max(e, WELD + LATENCY)
    lanes.set_up(ax, ROBOTS, (-3.5, 24))
    lanes.weld(ax, 0, 0, "", 0, WELD)
    lanes.drive(ax, 0, 0, "", sets_off, ends[0])
    ax.text(ends[0] - 0.3, 0, f"until {ends[0]}", ha="right", va="center", size=9)
    lanes.drive(ax, 1, 1, "", -3, e)
    ax.text(-2.7, 1, f"until {e}", va="center", size=9)
    lanes.weld(ax, welder, welder, "", next_t, next_t + 1)
    lanes.moment(ax, next_t, f"next t = {next_t}")

    other = 1 - welder
    is_driving = ends[other] > next_t
    verdict = f"{ROBOTS[other]} still drives" if is_driving else f"{ROBOTS[other]} stands"
    lanes.verdict(ax, next_t, verdict, is_driving)
    ax.set_ylim(2.3, -1.1)


def copying() -> None:
    """Three snapshots, each along both hops in which R1 drives on."""
    situations = {
        "From (0, 9)": (9, False),
        "From (0, 20)": (20, False),
        "From (0, 2), and\nthe drives collide": (2, True),
    }
    _, grid = plt.subplots(len(situations), 2, figsize=(10.5, 5.6), squeeze=False)
    for row, (name, (e, drives_collide)) in zip(grid, situations.items(), strict=True):
        for ax, welder in zip(row, (1, 0), strict=True):
            _one_hop(ax, e, drives_collide, welder)
        row[0].set_ylabel(name, rotation=0, ha="right", va="center", labelpad=14)
    grid[0][0].set_title("R1 drives, R2 welds")
    grid[0][1].set_title("R1 drives, R1 welds")
    lanes.name_the_bars(grid[0][0])
    legend()


def _into_the_node(ax: Axes, welder: int, weld_start: int, drives: tuple[Point, Point]) -> None:
    """The weld before, and both robots' drives. R1's next weld begins at 0."""
    lanes.weld(ax, welder, welder, "", weld_start, weld_start + WELD)
    lanes.moment(ax, weld_start, "the weld before")
    for robot, (start, end) in enumerate(drives):
        lanes.drive(ax, robot, robot, "", start, end)
        ax.text(end - 0.2, robot, f"drive of {end - start}", ha="right", va="center", size=9)
    lanes.weld(ax, 0, 0, "", 0, WELD)
    lanes.moment(ax, 0, "our node", bottom=1.5)


def shuffling() -> None:
    """The two origins of a bulk, and a way into the same node that brings none."""
    same, other, waiting = panels(3, (8.5, 6.6), across=False)
    limits = (-8.5, 9.5)
    lanes.set_up(same, ROBOTS, limits, "1. R1 welded last")
    _into_the_node(same, 0, -6, ((-5, 0), (-8, 4)))
    lanes.span(same, 1.5, -8, 0, "done: 8, more than 5")
    lanes.span(same, 1.5, 0, 4, "busy for 4, less than 7")

    lanes.set_up(other, ROBOTS, limits, "2. R2 welded last")
    _into_the_node(other, 1, -4, ((-5, 0), (-3, 9)))
    lanes.span(other, 1.5, -3, 0, "done: 3, less than 5")
    lanes.span(other, 1.5, 0, 9, "busy for 9, more than 7")

    lanes.set_up(waiting, ROBOTS, limits, "3. R2 welded last, and R1 must wait for a slow source")
    _into_the_node(waiting, 1, -7, ((-8, -3), (-6, 6)))
    lanes.span(waiting, 1.5, -6, 0, "the latency, 6")
    lanes.span(waiting, 1.5, 0, 6, "busy for 6, whenever R1's drive ended")
    for ax in (same, other, waiting):
        ax.set_ylim(2.1, -1.05)
    lanes.name_the_bars(same)
    legend()
