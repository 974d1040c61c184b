"""Notebook 11, with latency: snapshots, the fan, hops and the three ranges."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from lspt import Instance, Schedule, gantt
from lspt.notebook.hops import Hop, Node, start_times
from lspt.notebook.simple import simplify
from lspt.plots.style import ALERT, GREY, INK, SERIES, robot_colour, tint

from . import lanes
from .charts import PATCH, Point, legend, panels
from .lanes import ROBOTS

Snapshot = Any
"""The notebook's own `Snapshot`, with the attributes t, e and busy."""

RANGES = {"short busy time": SERIES[1], "bulk": SERIES[0], "long busy time": SERIES[2]}


def _snapshot_at(instance: Instance, schedule: Schedule, robot: int, index: int) -> tuple[int, int]:
    """The times t and e at the start of a weld."""
    t = int(schedule.starts[robot][index])
    e = t
    other = 1 - robot
    for start, task in zip(schedule.starts[other], instance.robots[other].tasks, strict=True):
        if start <= t:
            e = max(e, int(start) + int(task.duration))
    return t, e


def snapshots(instance: Instance, schedule: Schedule) -> None:
    """A Gantt chart with the snapshot at the start of each weld."""
    (ax,) = panels(1, (10, 3.5))
    gantt(instance, schedule, ax)
    for robot, tour in enumerate(instance.robots):
        for index, task in enumerate(tour.tasks):
            if not task.needs_laser:
                continue
            t, e = _snapshot_at(instance, schedule, robot, index)
            ax.plot([t, t], [-0.5, robot], color=ALERT, linewidth=0.9, zorder=0)
            ax.text(t, -0.55, f"t = {t}, e = {e}", ha="center", va="bottom", color=ALERT)
            if e > t:
                height = 0.63 if robot == 0 else 0.37
                arrow = lanes.ARROW | {"arrowstyle": "->", "color": ALERT, "linewidth": 1.6}
                ax.annotate("", (e, height), (t, height), arrowprops=arrow)
    ax.plot([], [], color=ALERT, linewidth=1.6, label="busy time: from t to e")
    ax.set_ylim(2.6, -0.95)
    ax.set_title("")
    legend(4)


def _arrow(ax: Axes, start: Point, end: Point, colour: Any, width: float) -> None:
    """An arrow between two markers."""
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": width, "shrinkA": 5, "shrinkB": 5}
    ax.annotate("", end, start, arrowprops=style, zorder=2)


def _fronts_of_fan(ax: Axes, instance: Instance, by_turn: Mapping[int, Schedule]) -> None:
    """The front at each of R1's welds, with an arrow from each snapshot to the next."""
    welds = len(instance.robots[0].tasks) // 2
    fronts: dict[int, list[Point]] = {}
    for turn, schedule in by_turn.items():
        later = range(turn + 1, welds + 1)
        chain = [_snapshot_at(instance, schedule, 0, 2 * weld - 1) for weld in later]
        for weld, snapshot in zip(later, chain, strict=True):
            fronts.setdefault(weld, []).append(snapshot)
        for start, end in itertools.pairwise(chain):
            _arrow(ax, start, end, GREY, 0.8)
    for weld, front in fronts.items():
        ax.plot(*zip(*front, strict=True), "o-", color=INK)
        ax.annotate(f"weld {weld}", front[-1], (0, 8), textcoords="offset points", ha="center")
    ax.set(xlabel="t: R1's weld begins", ylabel="e: R2 is home", title="The fronts at R1's welds")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_yticks([e for _, e in fronts[welds]])
    ax.margins(0.15)


def _schedules_of_fan(instance: Instance) -> dict[int, Schedule]:
    """For each number of R1's welds but the last, the schedule in which R2 welds after them."""
    welds = len(instance.robots[0].tasks) // 2
    station = simplify(instance)
    by_turn = {}
    for turn in range(1, welds):
        moves = [1] + [0] * (2 * turn + 1) + [1, 1] + [0] * (2 * (welds - turn))
        starts = start_times(station, moves)
        by_turn[turn] = Schedule(tuple(map(tuple, starts)), ("L1", "L1"))
    return by_turn


def fan(instance: Instance) -> None:
    """The fan's schedules with the first and the last turn for R2, and the fronts of all."""
    by_turn = _schedules_of_fan(instance)
    layout: Any = [["upper", "fronts"], ["lower", "fronts"]]
    _, axes = plt.subplot_mosaic(layout, figsize=(11.5, 4.6), width_ratios=[2.1, 1])
    last_weld = len(instance.robots[0].tasks) - 2
    _, until = _snapshot_at(instance, by_turn[max(by_turn)], 0, last_weld)
    for key, turn in (("upper", min(by_turn)), ("lower", max(by_turn))):
        ax = axes[key]
        gantt(instance, by_turn[turn], ax, until=until)
        t, e = _snapshot_at(instance, by_turn[turn], 0, last_weld)
        ax.plot([t, t], [-0.5, 2.5], color=ALERT, linewidth=1.2, label="R1's last weld begins")
        ax.set_title(f"R2's turn is after weld {turn}: the last snapshot is ({t}, {e})")
    axes["upper"].set_xlabel("")
    _fronts_of_fan(axes["fronts"], instance, by_turn)
    legend(8)


def _place(node: Node) -> Point:
    """Where a node is drawn. Two nodes with the same tasks begun lie side by side."""
    (across, up), welder = node
    aside = 0.1 if welder == 0 else -0.1
    return across + aside, up - aside


def graph(
    instance: Instance, schedule: Schedule, hops: Mapping[Node, Sequence[Hop]], origin: Node
) -> None:
    """The nodes of a station, the hops from one of them, and the path of one schedule."""
    (ax,) = panels(1, (7, 4.6))
    for hop in hops[origin]:
        _arrow(ax, _place(origin), _place(hop.target), GREY, 1)
    ax.plot([], [], color=GREY, lw=1, label="the other hops of the table")
    for welder, marker in enumerate("os"):
        xs, ys = zip(*(_place(node) for node in hops if node.welder == welder), strict=True)
        label = f"node: {ROBOTS[welder]} begins a weld"
        ax.plot(xs, ys, marker, color=robot_colour(welder), label=label, zorder=3)

    path = []
    for robot, tour in enumerate(instance.robots):
        for index, task in enumerate(tour.tasks):
            if task.needs_laser:
                t, e = _snapshot_at(instance, schedule, robot, index)
                begun = tuple(sum(start <= t for start in row) for row in schedule.starts)
                path.append(_place(Node(begun, robot)))
                style: dict[str, Any] = {"color": ALERT, "bbox": PATCH, "va": "top"}
                text = f"t = {t}, e = {e}"
                ax.annotate(text, path[-1], (4, -13), textcoords="offset points", **style)
    for start, end in itertools.pairwise(sorted(path)):
        _arrow(ax, start, end, ALERT, 2.2)
    ax.plot([], [], color=ALERT, lw=2.2, label="the opening schedule")
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="tasks that R1 has begun", ylabel="tasks that R2 has begun")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.margins(0.12)
    legend(2)


def three_cases(weld: int, drive: int, latency: int, busy_times: Sequence[int]) -> None:
    """The hop in which R1 drives on and R2 welds next, from t = 0 with three busy times."""
    axes = panels(len(busy_times), (8.5, 5.6), across=False)
    for ax, name, e in zip(axes, ("Short", "In between", "Long"), busy_times, strict=True):
        next_t = max(e, weld + latency)
        next_e = max(weld + drive, next_t)
        title = f"{name}: (0, {e}) becomes ({next_t}, {next_e})"
        lanes.set_up(ax, [*ROBOTS, "source"], (-1.3, max(busy_times) + 2.5), title)
        lanes.weld(ax, 0, 0, "", 0, weld)
        lanes.drive(ax, 0, 0, "", weld, weld + drive)
        ax.text(weld + drive - 0.3, 0, f"drive of {drive}", ha="right", va="center", size=9)
        lanes.drive(ax, 1, 1, f"until {e}", -1, e)
        lanes.weld(ax, 1, 1, "", next_t, next_t + 2)
        lanes.weld(ax, 2, 0, "", 0, weld)
        lanes.switch(ax, 2, weld, weld + latency)
        lanes.weld(ax, 2, 1, "", next_t, next_t + 2)
        ax.text(0, -0.55, "t", ha="center", va="bottom", size=9)
        if next_e == next_t:
            lanes.moment(ax, next_t, "next t and next e", bottom=2.4)
        else:
            lanes.moment(ax, next_t, "next t", bottom=2.4)
            lanes.moment(ax, next_e, "next e", bottom=2.4)
        ax.set_ylim(2.5, -1.15)
    lanes.name_the_bars(axes[0])
    legend()


def _range_of(snapshot: Snapshot, low: int, high: int) -> str:
    if snapshot.busy <= low:
        return "short busy time"
    if snapshot.busy >= high:
        return "long busy time"
    return "bulk"


def _diagonal(ax: Axes, busy: int, name: str, at: float) -> None:
    """The snapshots with one busy time, named above the place where t is `at`."""
    ax.axline((0, busy), slope=1, color=GREY, linewidth=0.8, linestyle="--")
    style: dict[str, Any] = {"rotation": 45, "rotation_mode": "anchor", "color": GREY, "size": 9}
    ax.text(at - 0.2, at + busy + 0.2, name, **style)


def three_ranges(front: Sequence[Snapshot], later: Sequence[Snapshot], low: int, high: int) -> None:
    """A front and its next snapshots after one hop, whose tag has a swap."""
    before, after = panels(2, (9.5, 5.4))
    by_range: dict[str, list[int]] = {name: [] for name in RANGES}
    for number, snapshot in enumerate(front):
        by_range[_range_of(snapshot, low, high)].append(number)
    needless = set(by_range["short busy time"]) | set(by_range["long busy time"])
    needless.remove(min(by_range["short busy time"], key=lambda number: front[number].t))
    needless.remove(min(by_range["long busy time"], key=lambda number: front[number].e))

    for ax, shown in ((before, front), (after, later)):
        for name, numbers in by_range.items():
            colour, marker = RANGES[name]
            ax.plot([], [], marker, color=colour, label=name, markersize=7)
            for number in numbers:
                place = (shown[number].t, shown[number].e)
                face = "white" if number in needless else colour
                ax.plot(*place, marker, color=colour, markerfacecolor=face, markersize=8, zorder=3)
                offset = (6, 4) if name == "bulk" else (7, -8)
                ax.annotate(str(number + 1), place, offset, textcoords="offset points", size=9)
        bulk = [shown[number] for number in by_range["bulk"]]
        ax.plot(
            [snapshot.t for snapshot in bulk],
            [snapshot.e for snapshot in bulk],
            color=RANGES["bulk"][0],
        )
    before.plot([], [], "s", color=GREY, markerfacecolor="white", label="hollow: not sent on")

    shade = tint(RANGES["bulk"][0], 0.08)
    before.fill_between([-5, 30], [low - 5, low + 30], [high - 5, high + 30], color=shade)
    _diagonal(before, 0, "busy time 0", 9.6)
    _diagonal(before, low, f"busy time {low}", 8.5)
    _diagonal(before, high, f"busy time {high}", 2.6)
    before.set(xlim=(-1.5, 12.5), ylim=(7, 21), xlabel="t", ylabel="e", title="Before the hop")
    after.fill_between([-5, 30], [-5, 30], [high - low - 5, high - low + 30], color=shade)
    _diagonal(after, 0, "busy time 0", 19.8)
    _diagonal(after, high - low, f"busy time {high - low}", 14.2)
    after.set(xlim=(9, 23), ylim=(14, 28), xlabel="next t", ylabel="next e", title="After the hop")
    for ax in (before, after):
        ax.set_aspect("equal")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    legend()
