"""Notebook 5: the transversal graph, its growth, and stations with short drives."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from lspt import Instance, Result, Schedule, gantt
from lspt.notebook.simple import simplify
from lspt.plots.plane import draw_plane
from lspt.plots.style import ALERT, GREY, INK
from lspt_core.schedule import Timeline
from lspt_core.times import Time

from .charts import Point, Row, legend, line, outline, panels

TERMINAL = "T"
"""The one node of the core's `transversal_graph` that is no state of the station."""

RADIUS = 0.17
"""Of a disc, in ticks."""

NUMBERED_UP_TO = 12
"""With a longer tour a disc is too small for a number."""


def progress_of(vertex: Any, tours: Sequence[Sequence[int]]) -> Point:
    """How many ticks of its tour each of two robots has done, at a vertex of the core's graph."""
    done = []
    for tour, (begun, worked) in zip(tours, vertex.robots, strict=True):
        finished = tour[: max(begun - 1, 0)]
        done.append(sum(finished) + worked)
    return done[0], done[1]


def graph_and_schedule(instance: Instance, graph: "nx.DiGraph[Any]") -> None:
    """The core's graph of two robots, a disc for each position, and a shortest path's schedule."""
    tours = simplify(instance).tours
    width, height = map(sum, tours)
    path = nx.shortest_path(graph, graph.graph["start"], TERMINAL, weight="weight")[:-1]
    places = {state: progress_of(state, tours) for state in graph if state != TERMINAL}
    arcs = {(places[tail], places[head]) for tail, head in graph.edges if head != TERMINAL}
    route = [places[state] for state in path]

    _, axes = plt.subplot_mosaic(
        "P.;PG;P.", figsize=(10.5, 5.4), width_ratios=[5, 4.5], height_ratios=[1, 1.4, 1]
    )
    plane = axes["P"]
    draw_plane(plane, instance)
    _arrows(plane, sorted(arcs), color="#A0A0A0", width=0.003)
    _arrows(plane, list(itertools.pairwise(route)), color=INK, width=0.008)
    plane.plot([], [], color="#A0A0A0", linewidth=1, label="one tick")
    plane.plot([], [], color=INK, linewidth=2.4, label="shortest path")
    plane.set(xlim=(-0.45, width + 0.45), ylim=(-0.45, height + 0.45))

    numbered = max(width, height) <= NUMBERED_UP_TO
    for place, states in Counter(places.values()).items():
        plane.add_artist(Circle(place, RADIUS, fc="white", ec=GREY, zorder=3))
        if numbered:
            plane.text(*place, str(states), size=9, ha="center", va="center_baseline")
    title = f"{len(places)} states"
    if numbered:
        title += "; each disc says how many it holds"
        for axis, length in ((plane.xaxis, width), (plane.yaxis, height)):
            ticks = range(length + 1)
            axis.set_ticks(ticks, [str(instance.time(tick)) for tick in ticks], minor=True)
    plane.set_title(title)

    chart = axes["G"]
    gantt(instance, _schedule_of(instance, graph, path), chart)
    chart.set_title("The shortest path as a schedule")
    for handle, name in zip(*chart.get_legend_handles_labels(), strict=True):
        if name != "latency":
            handle.set_label("_hidden")
    legend()


def _arrows(ax: Axes, arcs: Sequence[tuple[Point, Point]], **style: Any) -> None:
    """An arrow for each arc between two discs, from rim to rim."""
    arrows = []
    for tail, head in arcs:
        length = math.dist(tail, head)
        if length > 0:
            direction = np.subtract(head, tail) / length
            start = tail + RADIUS * direction
            arrows.append([*start, *((length - 2 * RADIUS) * direction)])
    if arrows:
        true_to_scale: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1}
        tips: dict[str, Any] = {"headwidth": 4.5, "headlength": 5, "headaxislength": 4.5}
        ax.quiver(*np.transpose(arrows), zorder=2, **true_to_scale, **tips, **style)


def _schedule_of(instance: Instance, graph: "nx.DiGraph[Any]", path: Sequence[Any]) -> Schedule:
    """The schedule of a path: a task starts when its robot's count of begun tasks goes up."""
    starts: list[list[Time]] = [[] for _ in instance.robots]
    time = 0
    for tail, head in itertools.pairwise(path):
        for robot, own in enumerate(starts):
            if head.robots[robot][0] > tail.robots[robot][0]:
                own.append(instance.time(time))
        time += graph[tail][head]["weight"]
    return Schedule(tuple(map(tuple, starts)), (instance.sources[0].name,) * len(starts))


def schedule_chart(
    instance: Instance,
    schedule: Schedule,
    title: str,
    unit: str = "time units",
    stopped_at: float | None = None,
) -> None:
    """One Gantt chart with its makespan, its colliding tasks framed, and a line at `stopped_at`."""
    (ax,) = panels(1, (9.5, 1.9 + 0.35 * len(instance.robots)))
    gantt(instance, schedule, ax, unit=unit)
    colliding = itertools.chain.from_iterable(instance.line_line)
    outline(ax, instance, schedule, colliding, "must not overlap")
    if stopped_at is not None:
        ax.axvline(stopped_at, color=ALERT, linewidth=2.5, label="the clock stops")
    ax.set_title(f"{title}: makespan {Timeline(instance, schedule).makespan}")
    legend(10)


def ticks_and_labels(rows: Sequence[Row]) -> None:
    """For each station, the `vertices` and the `labels` against the `factor` on its times."""
    (ax,) = panels(1, (8, 4.2))
    names = dict.fromkeys(row["station"] for row in rows)
    for index, name in enumerate(names):
        own = [row for row in rows if row["station"] == name]
        vertices = [(row["factor"], row["vertices"]) for row in own]
        labels = [(row["factor"], row["labels"]) for row in own]
        line(ax, index, vertices, f"states of the graph of ticks, {name}")
        line(ax, index, labels, f"labels, {name}", linestyle="--", markerfacecolor="white")
    ax.set(xlabel="factor on all times", ylabel="states or labels", xscale="log", yscale="log")
    ax.xaxis.set_major_formatter("{x:,g}")
    ax.yaxis.set_major_formatter("{x:,g}")
    ax.set_title("Multiply all times: the graph of ticks grows, the labels do not")
    ax.legend(loc="center right")


def long_way_home(result: Result, printed: int) -> None:
    """An optimal schedule, with a line at the makespan that the printed condition leads to."""
    (ax,) = panels(1, (9, 2.7))
    gantt(result.instance, result.schedule, ax)
    ax.axvline(printed, color=ALERT, linewidth=2, label="the recursion's answer")
    ax.set_title(f"A long way home: the optimum is {result.makespan}, not {printed}")
    legend(7)
