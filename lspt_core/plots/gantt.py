"""The Gantt chart: a lane for each robot and for each source in use."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from ..errors import LsptError
from ..model import Instance, Ref
from ..schedule import Schedule, Timeline
from .style import (
    GREY,
    INK,
    RC,
    ROBOT_COLOURS,
    inches,
    ink_on,
    legend_below,
    plain,
    robot_colour,
    tint,
)

WELD, DRIVE = 0.72, 0.5
"""The heights of the bars, in lanes."""
LATENCY: dict[str, Any] = {
    "facecolor": "white",
    "edgecolor": GREY,
    "hatch": "|||||",
    "linewidth": 0.5,
}
NAMED_LANES = 80
LETTER = 0.072
"""Inches that a letter of a task's label takes."""


def gantt(
    instance: Instance,
    schedule: Schedule | None,
    ax: Axes | None = None,
    *,
    unit: str = "time units",
    until: float | None = None,
    sources: bool = True,
    label: Callable[[Ref], str] | None = None,
    warp: Callable[[float], float] = float,
) -> Axes:
    """Draw a schedule. Without `ax` it makes a figure, with a title and a legend.

    Parameters
    ----------
    unit
        For the time axis.
    until
        The end of the time axis, to align several charts; by default the makespan.
    sources
        Whether to draw the lanes of the sources.
    label
        The text on a task, by default its name. It is left out where it does not fit.
    warp
        The position of a time on the axis, for a distorted scale.
    """
    if schedule is None:
        raise LsptError("there is no schedule to draw")
    times = Timeline(instance, schedule)
    used = [source for source in instance.sources if sources and source.name in schedule.sources]
    lanes = [robot.name for robot in instance.robots] + [source.name for source in used]
    with mpl.rc_context(RC):
        alone = ax is None
        if ax is None:
            _, ax = plt.subplots(figsize=(10, min(1.5 + 0.42 * len(lanes), 20)))
            ax.set_title(f"{plain(instance.name or 'Schedule')}: makespan {times.makespan}")
        right = warp(float(times.makespan) if until is None else until) or 1
        chart = _Chart(ax, instance, times, len(lanes), right, label, warp)
        for r in range(len(instance.robots)):
            chart.robot(r)
        for lane, source in enumerate(used, len(instance.robots)):
            users = [r for r, name in enumerate(schedule.sources) if name == source.name]
            chart.source(lane, users, times.ticks(source.latency))
        if used:
            ax.axhline(len(instance.robots) - 0.5, color=GREY, linewidth=0.5)
        ax.axvline(
            warp(float(times.makespan)), color=INK, linewidth=1, linestyle="--", label="makespan"
        )
        step = -(-len(lanes) // NAMED_LANES)
        ax.set_yticks(range(0, len(lanes), step), [plain(name, 24) for name in lanes[::step]])
        ax.set(xlim=(0, right * 1.01), ylim=(len(lanes) - 0.45, -0.55), xlabel=f"time ({unit})")
        ax.xaxis.set_major_locator(
            MaxNLocator("auto", steps=[1, 2, 5, 10], integer=not times.places)
        )
        ax.tick_params(axis="y", length=0)
        ax.spines[["left", "top", "right"]].set_visible(False)
        if alone:
            legend_below(plt.gcf(), columns=9 if max(map(len, lanes)) < 8 else 5)
    return ax


class _Chart:
    """Draws the lanes of one chart."""

    def __init__(
        self,
        ax: Axes,
        instance: Instance,
        times: Timeline,
        lanes: int,
        right: float,
        label: Callable[[Ref], str] | None,
        warp: Callable[[float], float],
    ) -> None:
        self.ax, self.instance, self.times, self.warp = ax, instance, times, warp
        self.label = label or (lambda ref: plain(instance.task(ref).name))
        self.formulas = label is not None
        width, height = inches(ax)
        self.per_unit, self.per_lane = 1.1 * width / right, 0.85 * height / lanes
        self._key("weld", facecolor=GREY)
        self._key("drive", facecolor=tint(GREY), edgecolor=GREY)

    def _x(self, ticks: int) -> float:
        return self.warp(ticks / 10**self.times.places)

    def _key(self, label: str, **style: Any) -> None:
        self.ax.add_artist(Rectangle((0, 0), 0, 0, label=label, **style)).set_in_layout(False)

    def _bars(
        self, lane: int, spans: Sequence[tuple[int, int]], height: float, **style: Any
    ) -> None:
        low, high = lane - height / 2, lane + height / 2
        boxes = [
            [(a, low), (b, low), (b, high), (a, high)] for a, b in (map(self._x, s) for s in spans)
        ]
        if boxes:
            self.ax.add_collection(PolyCollection(boxes, **style), autolim=False)

    def _tasks(self, lane: int, r: int, tasks: Sequence[int], weld: bool) -> None:
        colour, height = robot_colour(r), WELD if weld else DRIVE
        spans = [(self.times.starts[r][j], self.times.ends[r][j]) for j in tasks]
        roomy = [(self._x(b) - self._x(a)) * self.per_unit for a, b in spans]
        face, edge = (colour, "white") if weld else (tint(colour), colour)
        edges = [0.6 if room > 0.04 else 0 for room in roomy]
        self._bars(lane, spans, height, facecolor=face, edgecolor=edge, linewidth=edges)
        for j, (start, end), room in zip(tasks, spans, roomy, strict=True):
            if room < 0.11 or self.per_lane < 0.2:
                continue
            text = self.label((r, j))
            formula = self.formulas and "$" in text
            letters = (
                sum(map(str.isalnum, line)) if formula else len(line) for line in text.split("\n")
            )
            length = LETTER * max(letters)
            if length + 0.04 < room or length < height * self.per_lane + 0.03:
                self.ax.text(
                    (self._x(start) + self._x(end)) / 2,
                    lane,
                    text,
                    rotation=0 if length + 0.04 < room else 90,
                    color=ink_on(colour) if weld else INK,
                    fontsize=7 if length + 0.04 >= room else 10 if formula else 8,
                    ha="center",
                    va="center",
                    clip_on=True,
                    in_layout=False,
                )

    def robot(self, r: int) -> None:
        robot, starts = self.instance.robots[r], self.times.starts[r]
        for kind in ("drive", "weld"):
            tasks = [j for j, task in enumerate(robot.tasks) if task.kind == kind and task.duration]
            self._tasks(r, r, tasks, kind == "weld")
        waits = [
            [(self._x(start - wait), r), (self._x(start), r)]
            for j, start in enumerate(starts)
            if (wait := self.times.wait(r, j)) > 0
        ]
        if waits:
            dots = LineCollection(
                waits, colors=INK, linestyles=":", linewidths=1.4, label="waiting"
            )
            self.ax.add_collection(dots, autolim=False)
        if len(self.instance.robots) <= len(ROBOT_COLOURS):
            self._key("\u200b" + plain(robot.name, 24), facecolor=robot_colour(r))

    def source(self, lane: int, users: Sequence[int], latency: int) -> None:
        welds = []
        for r in users:
            tasks = [j for j, task in enumerate(self.instance.robots[r].tasks) if task.needs_laser]
            self._tasks(lane, r, tasks, True)
            welds += [(self.times.ends[r][j], r) for j in tasks]
        switches = [
            (end, end + latency) for (end, r), (_, s) in itertools.pairwise(sorted(welds)) if r != s
        ]
        if latency:
            self._bars(lane, switches, DRIVE, label="latency", **LATENCY)
