"""Sketches of a few tasks in lanes, in the look of the Gantt chart, for notebooks 9 and 11."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from lspt.plots.gantt import DRIVE, LATENCY, WELD
from lspt.plots.style import ALERT, GREY, INK, SERIES, robot_colour, tint

ROBOTS = ["R1", "R2"]
GOOD = SERIES[2][0]
ARROW = {"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}


def set_up(ax: Axes, names: Sequence[str], limits: tuple[float, float], title: str = "") -> None:
    """Make one lane for each name, from the top down, with no scale of time."""
    ax.set_yticks(range(len(names)), names)
    ax.set_xticks([])
    ax.set(xlim=limits, ylim=(len(names) - 0.2, -0.95), title=title)
    ax.tick_params(length=0)
    ax.spines[["left", "bottom"]].set_visible(False)


def drive(ax: Axes, lane: float, robot: int, name: str, start: float, end: float) -> None:
    """A pale, low bar with the name in it."""
    colour = robot_colour(robot)
    ax.barh(lane, end - start, DRIVE, start, facecolor=tint(colour), edgecolor=colour, lw=0.7)
    ax.text((start + end) / 2, lane, name, ha="center", va="center", size=9)


def weld(ax: Axes, lane: float, robot: int, name: str, start: float, end: float) -> None:
    """A dark, tall bar with the name in it."""
    ax.barh(lane, end - start, WELD, start, facecolor=robot_colour(robot), zorder=2)
    ax.text((start + end) / 2, lane, name, ha="center", va="center", size=9, color="white")


def switch(ax: Axes, lane: float, start: float, end: float) -> None:
    """The latency of the source, as a hatched bar."""
    ax.barh(lane, end - start, DRIVE * 0.6, start, label="latency", **LATENCY)


def moment(ax: Axes, time: float, name: str, bottom: float = 1.45) -> None:
    """A dashed line across the lanes, named at its top."""
    ax.plot([time, time], [-0.5, bottom], linestyle="--", color=INK, linewidth=0.9, zorder=3)
    ax.text(time, -0.55, name, ha="center", va="bottom", size=9)


def span(ax: Axes, height: float, start: float, end: float, name: str) -> None:
    """A double arrow that measures a time, named below its middle."""
    ax.annotate("", (start, height), (end, height), arrowprops=ARROW)
    ax.text((start + end) / 2, height + 0.08, name, ha="center", va="top", size=9)


def verdict(ax: Axes, time: float, words: str, is_good: bool) -> None:
    """Bold words below the lanes of two robots, in green or red."""
    colour = GOOD if is_good else ALERT
    ax.text(time, 1.55, words, ha="center", va="top", color=colour, weight="bold")


def name_the_bars(ax: Axes) -> None:
    """Put welds and drives into the legend."""
    ax.barh(0, float("nan"), facecolor=GREY, label="weld")
    ax.barh(0, float("nan"), facecolor=tint(GREY), edgecolor=GREY, label="drive")
