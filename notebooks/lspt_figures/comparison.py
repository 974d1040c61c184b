"""Notebook 8: the stations, a rule of one's own, the ideas of the search, and the race."""

import statistics
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from lspt import Instance, Schedule
from lspt.plots.station import draw_station
from lspt.plots.style import ALERT, GREY, tint
from lspt_core.instances.stations import Station

from . import lanes
from .charts import Point, Row, legend, line, panels, schedules


def stations(shops: Sequence[Station]) -> None:
    """Generated stations from above, side by side."""
    axes = panels(len(shops), (10.5, 4.2))
    for ax, station in zip(axes, shops, strict=True):
        draw_station(ax, station)
        robots = station.instance.robots
        welds = len(robots[0].tasks) // 2
        ax.set_title(f"{len(robots)} robots, {welds} welds each")
    legend()


def with_pause(station: Instance, plain: Schedule, paused: Schedule, pause: Point) -> None:
    """A station's schedule without a pause of the laser, and one that keeps it."""
    plans = {"The model as it is": (station, plain), "With the pause": (station, paused)}
    _, lower = schedules(plans, width=8)
    lower.axvspan(*pause, color=tint(ALERT, 0.15), zorder=0, label="the laser pauses")
    legend(8)


def pairs(station: Instance, plans: Mapping[tuple[int, int], Schedule]) -> None:
    """Side by side, for some pairs of the station's robots, a schedule of these two alone."""
    axes = panels(len(plans), (10.5, 2.2), sharex=True)
    for ax, (pair, schedule) in zip(axes, plans.items(), strict=True):
        makespan = 0.0
        for lane, robot in enumerate(pair):
            for task, time in zip(station.robots[robot].tasks, schedule.starts[lane], strict=True):
                bar = lanes.weld if task.kind == "weld" else lanes.drive
                end = float(time) + float(task.duration)
                bar(ax, lane, robot, "", float(time), end)
                makespan = max(makespan, end)
        names = [station.robots[robot].name for robot in pair]
        ax.axvline(makespan, color=ALERT, label="makespan")
        ax.set_yticks([0, 1], names)
        ax.set(title=f"{' and '.join(names)} alone: {makespan:g}", xlabel="time", ylim=(1.6, -0.6))
    lanes.name_the_bars(axes[0])
    legend()


def label_counts(rows: Sequence[Row]) -> None:
    """A bar for each `version` of the search, as long as its number of `labels`."""
    (ax,) = panels(1, (8.5, 1 + 0.42 * len(rows)))
    bars = ax.barh(range(len(rows)), [row["labels"] for row in rows], 0.62, color=GREY)
    ax.bar_label(bars, fmt="{:,.0f}", padding=4)
    ax.set_yticks(range(len(rows)), [row["version"] for row in rows])
    ax.invert_yaxis()
    ax.margins(x=0.15)
    ax.set(title="Each idea on top of those above it", xlabel="labels expanded on all stations")


def race(rows: Sequence[Row], methods: Sequence[str]) -> None:
    """A chart for each series of runs: the time of each method against the size that varies."""
    names = dict.fromkeys(row["series"] for row in rows)
    axes = panels(len(names), (11, 4.4), sharey=True)
    for ax, name in zip(axes, names, strict=True):
        _series(ax, [row for row in rows if row["series"] == name], methods)
        ax.set_title(name)
    axes[0].set_ylabel("time to a proved optimum (s)")
    axes[0].yaxis.set_major_formatter("{x:g}")
    legend()


def _series(ax: Axes, runs: Sequence[Row], methods: Sequence[str]) -> None:
    """The runs of one series. Those of one size and method are drawn as their geometric mean."""
    if len({run["robots"] for run in runs}) > 1:
        varied = "robots"
        ax.set(xlabel="robots", yscale="log")
    else:
        varied = "welds"
        ax.set(xlabel="welds for each robot", xscale="log", yscale="log")
    sizes = sorted({run[varied] for run in runs})

    for index, method in enumerate(methods):
        own = [run for run in runs if run["method"] == method]
        points = []
        for size in sizes:
            seconds = [run["seconds"] for run in own if run[varied] == size]
            if seconds:
                points.append((size, statistics.geometric_mean(seconds)))
        line(ax, index, points, method, linestyle=":" if method == "auto" else "-")

    for run in runs:
        if not run["proved"]:
            (ring,) = ax.plot(run[varied], run["seconds"], "o", color=ALERT, markersize=14)
            ring.set(markerfacecolor="none", label="stopped unproved")
    ax.set_xticks(sizes, sizes)
    ax.set_xticks([], minor=True)
