"""Notebook 7: sources against the cycle time, waits, interlocks and drift."""

import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from lspt import Instance, Result, Schedule, gantt
from lspt.planning.interlocks import Interlock
from lspt.planning.sources import SourcePlan
from lspt.planning.waits import Wait
from lspt.plots.style import (
    ALERT,
    FAINT,
    GREY,
    INK,
    SERIES,
    apart,
    ink_on,
    literal_text,
    robot_colour,
    tint,
)
from lspt_core.errors import pluralise
from lspt_core.model import Ref
from lspt_core.schedule import Timeline

from .charts import PATCH, Point, Row, legend, line, panels
from .film import draw_floor, read_layout

MOST_NAMED_CAUSES = 3
ZONE_COLOUR = "#5B21B6"
"""Of an interlock for a zone or a collision. It shows up on every robot's bars."""


def floor_plan(station: Instance) -> None:
    """Draw the generated station from above, with the names of the first robot's tasks."""
    layout = read_layout()
    (ax,) = panels(1, (7.4, 5.4))
    draw_floor(ax, layout, station)
    colour = robot_colour(0)
    tour = np.array(layout["tours"][0])
    for task, start, end in zip(station.robots[0].tasks, tour[:-1], tour[1:], strict=True):
        middle = (start + end) / 2
        dx, dy = (end - start) / np.linalg.norm(end - start)
        x, y = middle + 0.14 * np.array([dy, -dx])
        ax.text(x, y, task.name, color=colour, size=8, ha="center", va="center", bbox=PATCH)
    arrow = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 16}
    ax.annotate("", 0.3 * tour[0] + 0.7 * tour[1], tour[0], arrowprops=arrow)
    for r, points in enumerate(layout["tours"]):
        ax.plot(*points[0], "s", color=robot_colour(r), markersize=8)

    ax.plot([], [], "s", color=GREY, markersize=8, label="depot")
    ax.plot([], [], color=GREY, linewidth=1, label="drive")
    ax.plot([], [], color=GREY, linewidth=4, label="weld")
    ax.add_artist(Rectangle((0, 0), 0, 0, fc="none", ec=INK, ls="--", label="zone"))
    ax.set_title("A generated station from above")
    legend()


def schedule(cell: Instance, planned: Schedule | None, unit: str) -> Axes:
    """Draw the Gantt chart of a station's schedule."""
    return gantt(cell, planned, unit=literal_text(unit))


def first_schedule(cell: Instance, planned: Schedule | None, unit: str) -> None:
    """Like `schedule`. If a font is missing, this chart says so, and later ones stay silent."""
    schedule(cell, planned, unit)
    warnings.filterwarnings("ignore", "no installed font")


def choice(result: Result, unit: str) -> None:
    """Draw the Gantt chart of a result, under a title with its number of sources."""
    ax = schedule(result.instance, result.schedule, unit)
    count = pluralise(len(result.instance.sources), "source")
    ax.set_title(f"With {count}: makespan {result.makespan}")


def latencies_to_try(result: Result, full: bool) -> list[float]:
    """Even steps from 0 to three times the latency, or to 3% of the makespan if there is none."""
    station = result.instance
    present = max((float(source.latency) for source in station.sources), default=0)
    highest = 3 * (present or float(result.makespan or 0) / 100)
    steps = 12 if full else 6
    return sorted({round(highest * n / steps, station.places + 2) for n in range(steps + 1)})


def sources(plan: SourcePlan, sweep: Sequence[Row], unit: str) -> None:
    """Draw the makespan by number of sources, and by latency from rows with these three keys."""
    by_count, by_latency = panels(2, (10, 4))
    makespan_label = f"makespan ({literal_text(unit)})"

    counts = list(plan.results)
    makespans = [result.makespan for result in plan.results.values()]
    bars = by_count.bar(counts, [float(each or 0) for each in makespans], 0.6, color=FAINT)
    rotation = 90 if len(counts) > 6 else 0
    labels = [str(each or "") for each in makespans]
    by_count.bar_label(bars, labels, label_type="center", rotation=rotation)
    by_count.set(xlabel="sources", ylabel=makespan_label, title="More sources")
    by_count.set_xticks(counts[:: 1 + len(counts) // 20])

    for count in dict.fromkeys(row["sources"] for row in sweep):
        points = [(row["latency"], row["makespan"]) for row in sweep if row["sources"] == count]
        line(by_latency, count - 1, points, pluralise(count, "source"))
    by_latency.set(xlabel=f"latency ({literal_text(unit)})", ylabel=makespan_label)
    by_latency.set_title("A faster or slower switch")

    for ax in (by_count, by_latency):
        ax.axhline(float(plan.cycle_time), color=ALERT, linestyle="--", label="cycle time")
    legend()


def waiting(cell: Instance, waits: Iterable[Wait], unit: str) -> None:
    """Draw how long each robot of a station waits for its source and for room, and for whom."""
    lost: dict[tuple[int, str], float] = defaultdict(float)
    causes: dict[tuple[int, str], set[int]] = defaultdict(set)
    for wait in waits:
        if wait.cause is not None:
            lost[wait.task[0], wait.reason] += float(wait.duration)
            causes[wait.task[0], wait.reason].add(wait.cause[0])

    names = apart([robot.name for robot in cell.robots])
    (ax,) = panels(1, (9, min(1.5 + 0.4 * len(names), 12)))
    wording = {"source": "the source", "collision": "room"}
    for r in range(len(names)):
        total = 0.0
        remarks = []
        for reason, need in wording.items():
            if (r, reason) in lost:
                ax.barh(r, lost[r, reason], 0.62, total, **_wait_look(robot_colour(r), reason))
                total += lost[r, reason]
                remarks.append(f"{need} from {_listed(causes[r, reason], names)}")
        ax.text(total, r, "  " + "; ".join(remarks), va="center", size=9)
    for reason, need in wording.items():
        key = Rectangle((0, 0), 0, 0, label=f"waiting for {need}", **_wait_look(GREY, reason))
        ax.add_artist(key)

    ax.margins(x=0.4)
    ax.set_yticks(range(len(names)), names)
    ax.set(xlabel=f"waiting ({literal_text(unit)})", xlim=(0, None), ylim=(len(names) - 0.5, -0.5))
    finding = "what each robot waits to get, and from whom" if lost else "no robot waits"
    ax.set_title(f"With {pluralise(len(cell.sources), 'source')}: {finding}")
    legend()


def _listed(robots: set[int], names: Sequence[str]) -> str:
    if len(robots) > MOST_NAMED_CAUSES:
        return pluralise(len(robots), "robot")
    return ", ".join(names[r] for r in sorted(robots))


def _wait_look(colour: str, reason: str) -> dict[str, Any]:
    if reason == "source":
        return {"facecolor": colour, "edgecolor": "white"}
    return {"facecolor": tint(colour), "edgecolor": colour, "hatch": "xxx"}


def precedence_graph(station: Instance, graph: "nx.DiGraph[Ref]", title: str) -> None:
    """Draw a small precedence graph, with a row for each robot and all arrows to the right."""
    (ax,) = panels(1, (9, 3.8))
    columns = {}
    for column, tasks in enumerate(nx.topological_generations(graph)):
        columns.update(dict.fromkeys(tasks, column))

    for task, column in columns.items():
        colour = robot_colour(task[0])
        box = {"boxstyle": "round,pad=0.35", "fc": tint(colour), "ec": colour}
        ink = INK
        if station.task(task).needs_laser:
            box["fc"] = colour
            ink = ink_on(colour)
        name = literal_text(station.label(task))
        ax.text(column, task[0], name, color=ink, ha="center", va="center", bbox=box)

    for earlier, later in graph.edges:
        delay = graph.edges[earlier, later]["delay"]
        tail = (columns[earlier], earlier[0])
        tip = (columns[later], later[0])
        _graph_arrow(ax, tail, tip, f"delay {delay}")
    ax.plot([], [], color=GREY, linewidth=1, label="next task of a tour")
    ax.plot([], [], color=INK, linewidth=1.8, label="decision: who goes first")
    ax.set(xlim=(-0.5, max(columns.values()) + 0.5), ylim=(len(station.robots) - 0.2, -0.7))
    ax.set_title(title)
    ax.axis("off")
    legend()


def _graph_arrow(ax: Axes, tail: Point, tip: Point, label: str) -> None:
    """An arrow between two boxes. One that skips columns goes round the boxes between them."""
    (x0, y0), (x1, y1) = tail, tip
    if y0 == y1:
        arrow = {"arrowstyle": "-|>", "color": GREY, "shrinkA": 24, "shrinkB": 24}
        ax.annotate("", tip, tail, arrowprops=arrow)
        return

    if x1 - x0 == 1:
        controls = np.linspace((x0 + 0.2, y0 + 0.2), (x1 - 0.2, y1 - 0.2), 4)
    elif y0 == 0:  # over the top
        controls = np.array([(x0, y0 - 0.2), (x0 + 0.5, -1), (x1, -1), (x1, y1 - 0.2)])
    else:  # underneath
        controls = np.array([(x0, y0 + 0.2), (x0, y1 + 0.9), (x1 - 0.3, y1 + 0.9), (x1, y1 + 0.2)])
    curve = Path(controls, [Path.MOVETO, Path.CURVE4, Path.CURVE4, Path.CURVE4])
    look: dict[str, Any] = {"arrowstyle": "-|>", "color": INK, "lw": 1.8, "mutation_scale": 12}
    ax.add_patch(FancyArrowPatch(path=curve, **look))
    x, y = np.average(controls, axis=0, weights=[1, 3, 3, 1])  # the middle of the curve
    ax.text(x, y, label, size=9, ha="center", va="center", bbox=PATCH)


def arrows_into(
    station: Instance,
    planned: Schedule,
    task: Ref,
    graph: "nx.DiGraph[Ref]",
    kept: "nx.DiGraph[Ref]",
) -> None:
    """Draw a schedule with the graph's arrows into one task. Those not `kept` are grey."""
    (ax,) = panels(1, (9, 3.6))
    gantt(station, planned, ax, unit="s")
    times = Timeline(station, planned)
    r, j = task
    tip = (float(times.time(times.starts[r][j])), r - 0.15)
    for s, i in graph.predecessors(task):
        tail = (float(times.time(times.ends[s][i])), s + 0.25)
        colour = ZONE_COLOUR if kept.has_edge((s, i), task) else GREY
        _interlock_arrow(ax, tail, tip, colour, is_tight=True)
    ax.plot([], [], color=ZONE_COLOUR, marker=">", label="kept")
    ax.plot([], [], color=GREY, marker=">", label="thinned out")
    ax.set_title(f"The arrows into {station.label(task)}")
    legend(10)


def interlocks(
    cell: Instance, planned: Schedule, rows: Sequence[Interlock], unit: str, sources: bool = False
) -> None:
    """Draw each row as an arrow, from the end of the awaited task to the one that waits.

    With `sources`, the chart also has lanes for the sources and the zones.
    """
    lanes = len(cell.robots) + (len(cell.sources) if sources else 0)
    (ax,) = panels(1, (10, min(1.6 + 0.9 * lanes, 20)))
    gantt(cell, planned, ax, unit=literal_text(unit), sources=sources)
    times = Timeline(cell, planned)
    refs = {}
    for r, robot in enumerate(cell.robots):
        for j, task in enumerate(robot.tasks):
            refs[robot.name, task.name] = (r, j)

    for row in rows:
        r, j = refs[row.robot, row.task]
        s, i = refs[row.after_robot, row.after_task]
        slack = times.starts[r][j] - times.ends[s][i] - times.ticks(row.delay)
        edge = 0.25 * np.sign(r - s)
        tail = (float(times.time(times.ends[s][i])), s + edge)
        tip = (float(times.time(times.starts[r][j])), r - edge)
        if slack:  # a slanting arrow would seem to point at the task before
            tip = (tip[0] + float(cell.task((r, j)).duration) / 4, tip[1])
        colour = INK if row.reason.startswith("source") else ZONE_COLOUR
        _interlock_arrow(ax, tail, tip, colour, is_tight=slack == 0)
        if slack:
            ax.plot([], [], color=GREY, linestyle="--", marker=">", label="dashed: with slack")

    ax.plot([], [], color=INK, marker=">", label="for a source")
    ax.plot([], [], color=ZONE_COLOUR, marker=">", label="for a zone or a collision")
    ax.set_title(
        f"{pluralise(len(rows), 'interlock')}, each from the end of a task to one that waits"
    )
    longest_name = max(len(robot.name) for robot in cell.robots)
    legend(6 if longest_name < 18 else 3)


def _interlock_arrow(ax: Axes, tail: Point, tip: Point, colour: str, is_tight: bool) -> None:
    arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1.6, "shrinkA": 0, "shrinkB": 0}
    arrow["path_effects"] = [withStroke(linewidth=3.6, foreground="white")]
    arrow["linestyle"] = "-" if is_tight else "--"
    ax.annotate("", tip, tail, arrowprops=arrow, zorder=6)
    ax.plot(*tail, "o", color=colour, markersize=3.5, zorder=6)


def spread(
    cycles: Mapping[int, Sequence[float]],
    plans: Mapping[int, Result],
    cycle_time: float,
    drift: float,
    unit: str,
) -> None:
    """Draw a histogram of the makespans for each number of sources, beside the planned one."""
    (ax,) = panels(1, (9, 3.6))
    bins = np.histogram_bin_edges(np.concatenate(list(cycles.values())), 50).tolist()
    for count, makespans in cycles.items():
        colour, _ = SERIES[(count - 1) % len(SERIES)]
        hatch = "//" if count % 2 == 0 else ""
        look: dict[str, Any] = {"fc": (colour, 0.35), "ec": colour, "hatch": hatch}
        ax.hist(makespans, bins, histtype="stepfilled", label=pluralise(count, "source"), **look)
    for count in cycles:
        planned = float(plans[count].makespan or 0)
        ax.axvline(planned, color=GREY, linestyle=":", label="as planned")

    is_near = bins[0] * 0.8 <= cycle_time <= bins[-1] * 1.25
    if is_near:
        ax.axvline(cycle_time, color=ALERT, linestyle="--", label="cycle time")
    ax.set(xlabel=f"makespan ({literal_text(unit)})", ylabel="cycles")
    ax.set_title(f"Every duration drifts by up to {drift * 100:g}% either way")
    legend()
