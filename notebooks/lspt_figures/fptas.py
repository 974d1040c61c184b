"""Notebook 6: the steps of the scheme, the chain of its proof, its error and its price."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from lspt import Instance, Result, Schedule, gantt
from lspt.plots.style import ALERT, GREY, INK, SERIES
from lspt_core.model import Ref
from lspt_core.schedule import Timeline

from . import charts
from .charts import Row, legend, line, panels

Plan = tuple[Instance, Schedule]
"""A station with one of its schedules."""


def schedules(results: Mapping[str, Result], unit: str = "ms") -> None:
    """The schedules of some results under each other, by title."""
    plans = {}
    for title, result in results.items():
        if result.schedule is not None:
            plans[title] = (result.instance, result.schedule)
    charts.schedules(plans, unit)
    legend(8)


def every_step(
    station: Instance, unit: int, coarse: Plan, back: Schedule, shifted: Schedule
) -> None:
    """The `coarse` schedule, that schedule scaled `back`, and the same `shifted` left."""
    first, second, third = panels(3, (10, 7), across=False)
    units = int(Timeline(*coarse).makespan)
    estimate = unit * units
    gantt(*coarse, first, unit=f"units of Z = {unit} ms")
    first.set_title(f"Rounded up and solved exactly: {units} units, or T = {estimate} ms")
    for ax, title, schedule in (
        (second, "Start times scaled back, with the true lengths", back),
        (third, "Shifted left", shifted),
    ):
        gantt(station, schedule, ax, until=estimate, unit="ms")
        ax.set_title(f"{title}: {Timeline(station, schedule).makespan} ms")
    legend(7)


def critical_chain(optimal: Plan, stretched: Plan) -> None:
    """An optimal schedule above its order with rounded lengths, with the latter's chain in both.

    The station has one source, and neither latency nor collisions.
    """
    plans = {"An optimal schedule": optimal, "The same order, stretched to slots": stretched}
    chain = _chain(*stretched)
    for ax, plan in zip(charts.schedules(plans, "ms"), plans.values(), strict=True):
        _frame(ax, plan, chain, "the critical chain of the stretched schedule")
        _number(ax, plan[1], chain[::-1])
    legend(8)


def _frame(ax: Axes, plan: Plan, tasks: Sequence[Ref], label: str) -> None:
    """Frame some tasks of a Gantt chart in black, which shows on every robot's colour."""
    before = len(ax.patches)
    charts.outline(ax, *plan, tasks, label)
    for frame in ax.patches[before:]:
        frame.set(edgecolor=INK, linewidth=2.4, zorder=5)


def _number(ax: Axes, schedule: Schedule, tasks: Sequence[Ref]) -> None:
    """Number some tasks of a Gantt chart from 1, each at its top left corner."""
    disc = {"boxstyle": "circle,pad=0.15", "facecolor": INK, "edgecolor": "none"}
    for number, (robot, index) in enumerate(tasks, start=1):
        x = float(schedule.starts[robot][index])
        y = robot - 0.3
        ax.text(x, y, str(number), color="white", size=8, ha="center", bbox=disc, zorder=6)


def _chain(station: Instance, schedule: Schedule) -> list[Ref]:
    """The task that ends last, the one that it waited for, and so on back to time 0."""
    times = Timeline(station, schedule)
    ends = {}
    for robot, row in enumerate(times.ends):
        for index, end in enumerate(row):
            ends[robot, index] = end
    weld_ending_at = {end: task for task, end in ends.items() if station.task(task).kind == "weld"}

    chain = [max(ends, key=ends.__getitem__)]
    while True:
        robot, index = chain[-1]
        start = times.starts[robot][index]
        if start == 0:
            return chain
        if ends.get((robot, index - 1)) == start:
            chain.append((robot, index - 1))
        else:
            chain.append(weld_ending_at[start])


def worst_errors(rows: Sequence[Row]) -> None:
    """The guarantee and the largest errors before and after the shift, against ε."""
    (ax,) = panels(1, (8, 4.4))
    epsilons = sorted({row["epsilon"] for row in rows})
    ax.loglog(epsilons, epsilons, ".-", color=ALERT, linewidth=2, label="the guarantee, ε")
    columns = {"unshifted": "the estimate T", "shifted": "the schedule after the shift"}
    for index, (column, name) in enumerate(columns.items()):
        points = []
        for epsilon in epsilons:
            own = [row for row in rows if row["epsilon"] == epsilon]
            worst = max(row[column] / row["optimum"] - 1 for row in own)
            if worst > 0:  # a logarithmic axis has no place for 0
                points.append((epsilon, worst))
        if len(points) < len(epsilons):
            name += " (no dot where the error is 0)"
        line(ax, index, points, name)
    ax.set(xlabel="ε", ylabel="makespan above the optimum")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.yaxis.set_major_formatter(_percent)
    ax.set_title(f"The largest error on {len(rows) // len(epsilons)} generated stations")
    legend()


def _percent(share: float, _position: float) -> str:
    return f"{100 * share:g}%"


def _decimal(epsilon: float, _position: float) -> str:
    return np.format_float_positional(epsilon, precision=8, trim="-")


def misled(exact: Result, coarse: Result, approximate: Result, unit: int) -> None:
    """A station with one collision: its optimum, that of its rounded copy, and the scheme's result.

    All three show their first units on one scale, and the two tasks that collide are framed.
    """
    charts_in_order = (
        ("The optimum, with R1 first", exact, 1),
        ("Rounded up, R2 first looks best", coarse, unit),
        ("That order with the true times", approximate, 1),
    )
    axes = panels(len(charts_in_order), (10, 5.4), across=False)
    until = 7.5 * unit
    for ax, (title, result, scale) in zip(axes, charts_in_order, strict=True):
        assert result.schedule is not None
        plan = (result.instance, result.schedule)
        gantt(*plan, ax, until=until / scale, sources=False)
        _frame(ax, plan, result.instance.line_line[0], "the two welds that collide")
        for mark in ax.lines:
            if mark.get_label() == "makespan":  # it is far off the chart
                mark.remove()
        ax.set_title(f"{title}: makespan {result.makespan}")
        ax.set_xlabel("time" if scale == 1 else f"time, in units of Z = {unit}")
    legend(8)


def labels_against_epsilon(rows: Sequence[Row]) -> None:
    """A panel for each `station`: its `labels` for each ε, and its `exact labels` as a line."""
    names = dict.fromkeys(row["station"] for row in rows)
    axes = panels(len(names), (10, 4), sharey=True)
    for ax, name in zip(axes, names, strict=True):
        _labels(ax, [row for row in rows if row["station"] == name])
        ax.set_title(name[0].upper() + name[1:])
    axes[0].set(ylabel="labels stored", ylim=(0, None))
    axes[0].yaxis.set_major_formatter("{x:,g}")
    legend()


def _labels(ax: Axes, rows: Sequence[Row]) -> None:
    exact = rows[0]["exact labels"]
    ax.axhline(exact, linestyle="--", color=GREY, label="without rounding")
    line(ax, 0, [(row["epsilon"], row["labels"]) for row in rows], "rounded")
    for row in rows:
        if row["shifted"] > row["optimum"]:
            point = (row["epsilon"], row["labels"])
            ax.plot(*point, "o", color=SERIES[0][0], mfc="white", ms=7, label="optimum missed")
    ax.set(xscale="log", xlabel="ε (finer to the right)")
    ax.xaxis.set_major_formatter(_decimal)
    ax.invert_xaxis()
