"""Notebook 9: the two clocks, the two plans, the wall, and the growth of the fronts."""

import itertools
from collections.abc import Mapping, Sequence

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from lspt import Instance, Result, Schedule
from lspt.notebook.two_plans import (
    CHAINS,
    TAKER,
    TOURS,
    cheating_timetable,
    constructor_design,
    timetable,
)
from lspt.plots.gantt import DRIVE, WELD
from lspt.plots.style import ALERT, GREY, INK, SERIES, robot_colour, tint
from lspt_core.instances.two_drives import BLOCK, CARRIER, ORDERS, WELDS

from . import lanes
from .charts import Point, Row, legend, line, panels
from .lanes import GOOD, ROBOTS

CLOCKS = ("drive", "laser")
LANES = [*ROBOTS, "drive clock", "laser clock"]
TWIN = "A"
ARROW = {"arrowstyle": "-|>", "color": INK, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}


def race(items: Sequence[int], choices: Mapping[str, Sequence[str]]) -> None:
    """The two clocks, block by block. For each title, `choices` has each item's plan."""
    axes = panels(len(choices), (9.5, 3.9), across=False, sharex=True)
    block_width = sum(items) / len(items)
    for ax, (title, chosen) in zip(axes, choices.items(), strict=True):
        lanes.set_up(ax, [f"{clock} clock" for clock in CLOCKS], (0, 2.25 * sum(items)), title)
        for lane, clock in enumerate(CLOCKS):
            time = 0.0
            late = 0
            for item, plan in zip(items, chosen, strict=True):
                label = "a block: the same time on both clocks (drawn far too short)"
                ax.barh(lane, block_width, 0.6, time, color="#DDDDDD", ec="white", label=label)
                time += block_width
                if TAKER[plan] == clock:
                    ax.barh(lane, item, 0.6, time, color=ALERT, label="the block's item")
                    if item > sum(items) / 25:
                        style = {"ha": "center", "va": "center", "color": "white"}
                        ax.text(time + item / 2, lane, str(item), style)
                    time += item
                    late += item
            ax.text(time, lane, f"  late by {late}", va="center")
        ax.set_ylim(1.6, -0.6)
    legend()


def _task(
    ax: Axes, lane: int, robot: int, name: str, is_weld: bool, times: Sequence[float]
) -> None:
    if is_weld:
        lanes.weld(ax, lane, robot, name, *times)
    else:
        lanes.drive(ax, lane, robot, name, *times)


def _margins(ax: Axes, instance: Instance, schedule: Schedule, robot: int) -> None:
    """Measure each wait of a robot in its lane."""
    pairs = zip(schedule.starts[robot], instance.robots[robot].tasks, strict=True)
    for (start, task), (next_start, _) in itertools.pairwise(pairs):
        wait = [float(start) + float(task.duration), float(next_start)]
        if wait[1] > wait[0]:
            ax.plot(wait, [robot, robot], color=ALERT, linewidth=1.5, label="margin")
            text = f"{wait[1] - wait[0]:g}"
            ax.text(sum(wait) / 2, robot - 0.05, text, color=ALERT, ha="center", va="bottom")


def relay(instance: Instance, schedule: Schedule) -> None:
    """A schedule by robots, and again by clocks. Tasks named `in` and `out` are on neither."""
    (ax,) = panels(1, (9.5, 3.5))
    welds = []
    makespan = 0.0
    for robot, starts in enumerate(schedule.starts):
        _margins(ax, instance, schedule, robot)
        for task, start in zip(instance.robots[robot].tasks, starts, strict=True):
            times = (float(start), float(start) + float(task.duration))
            makespan = max(makespan, times[1])
            _task(ax, robot, robot, task.name, task.needs_laser, times)
            if task.needs_laser:
                lanes.weld(ax, 3, robot, task.name, *times)
                welds.append(times)
            elif task.name not in ("in", "out"):
                lanes.drive(ax, 2, robot, task.name, *times)
    for (_, end), (start, _) in itertools.pairwise(sorted(welds)):
        lanes.switch(ax, 3, end, start)
    lanes.set_up(ax, LANES, (-0.1, makespan + 0.1))
    _time_axis(ax, range(int(makespan) + 1))
    ax.axhline(1.5, color=GREY, linewidth=0.5)
    ax.set_ylim(3.6, -0.55)
    lanes.name_the_bars(ax)
    legend()


def _start_of_relay(ax: Axes, result: Result) -> None:
    """A relay's schedule up to the drives A and q, with the start of q marked."""
    assert result.schedule is not None
    times = {}
    for robot, last in enumerate("Aq"):
        tasks = result.instance.robots[robot].tasks
        for task, start in zip(tasks, result.schedule.starts[robot], strict=True):
            times[task.name] = (float(start), float(start) + float(task.duration))
            _task(ax, robot, robot, task.name, task.needs_laser, times[task.name])
            if task.name == last:
                break
    start, end = times["A"]
    lanes.set_up(ax, ROBOTS, (-0.1, 12.2), f"A takes {end - start:g}")
    hand_over, _ = times["q"]
    lanes.moment(ax, hand_over, f"q starts at {hand_over:g}")
    ax.set_ylim(1.6, -1.05)


def dropped_baton(results: Sequence[Sequence[Result]]) -> None:
    """A grid with the beginnings of some relays."""
    _, grid = plt.subplots(len(results), len(results[0]), figsize=(10, 3.7), squeeze=False)
    for axes, row in zip(grid, results, strict=True):
        for ax, result in zip(axes, row, strict=True):
            _start_of_relay(ax, result)
    lanes.name_the_bars(grid[0][0])
    legend()


def _time_axis(ax: Axes, ticks: Sequence[int]) -> None:
    ax.set_xticks(ticks)
    ax.set_xlabel("time")
    ax.spines["bottom"].set_visible(True)
    ax.tick_params(axis="x", length=3)


def fixed_order() -> None:
    """The passages through all points after a task y, which leave a task x only the time before."""
    (ax,) = panels(1, (9, 2.9))
    lanes.set_up(ax, ROBOTS, (-0.2, 19))
    lanes.drive(ax, 0, 0, "x", 0.5, 4)
    tasks = [(4, 7), (8, 10), (11.5, 14.5)]
    lanes.drive(ax, 1, 1, "y", *tasks[0])
    lanes.weld(ax, 1, 1, "next task", *tasks[1])
    lanes.drive(ax, 1, 1, "last task", *tasks[2])
    ax.fill_between([4, 19], -0.35, 0.35, color=tint(ALERT, 0.15), linewidth=0)
    ax.text(11.5, 0, "no room for x", ha="center", va="center", color=ALERT)
    passages = {
        "passage through the point after y": (4, 10),
        "through the next point": (8, 14.5),
        "through the depot, where R2 stays for ever": (11.5, 19),
    }
    for row, (name, (start, end)) in enumerate(passages.items()):
        height = 1.6 + 0.5 * row
        ax.plot([start, end], [height, height], color=ALERT, linewidth=2.5, solid_capstyle="butt")
        ax.text(start, height + 0.08, name, va="top", size=9)
    ax.set_ylim(3, -0.5)


def _block_task(ax: Axes, lane: int, name: str, times: Point) -> None:
    """One task of a block, with its name in it or, if it is narrow, next to it."""
    start, end = times
    robot = 0 if name in BLOCK[0] else 1
    is_narrow = constructor_design().lengths[name] == 1
    _task(ax, lane, robot, "" if is_narrow else name, name in WELDS, times)
    if name in WELDS:
        ax.text((start + end) / 2, lane - WELD / 2, name, ha="center", va="bottom", size=9)
    elif is_narrow and lane == robot:  # between the clocks there is no room
        ax.text((start + end) / 2, lane + DRIVE / 2 + 0.03, name, ha="center", va="top", size=9)
    if name == CARRIER:
        frame = Rectangle((start, lane - DRIVE / 2), end - start, DRIVE, zorder=4)
        frame.set(fill=False, color=ALERT, linewidth=2, label="the item drive")
        ax.add_patch(frame)


def _block_lane(ax: Axes, lane: int, names: Sequence[str], plan: str) -> None:
    """These tasks of a block, at their times under a plan."""
    start, end = timetable(constructor_design(), plan)
    for name in names:
        _block_task(ax, lane, name, (float(start[name]), float(end[name])))


def _weld_before(ax: Axes, lane: int) -> None:
    ax.barh(lane, 1, WELD, -1, color="#CCCCCC", label="end of the block before")
    ax.text(-0.5, lane - WELD / 2, "W4", ha="center", va="bottom", size=9, color=GREY)


def _laser_clock(ax: Axes, lane: int, plan: str) -> None:
    """The laser clock of a plan, with its switches."""
    start, end = timetable(constructor_design(), plan)
    chain = CHAINS[plan]["laser"]
    _weld_before(ax, lane)
    _block_lane(ax, lane, chain[1:], plan)
    for before, after in itertools.pairwise(chain):
        if start[after] > end[before]:
            lanes.switch(ax, lane, float(end[before]), float(start[after]))


def laser_clocks() -> None:
    """The laser clock of a block under each plan."""
    period = constructor_design().period
    axes = panels(len(CHAINS), (11, 3.3), across=False, sharex=True)
    for ax, (plan, chains) in zip(axes, CHAINS.items(), strict=True):
        awaited = "the item drive C" if CARRIER in chains["laser"] else f"the twin {TWIN}"
        title = f"Plan “{plan}”: the source waits for {awaited}"
        lanes.set_up(ax, ["laser clock"], (-2.5, period + 1.5), title)
        _laser_clock(ax, 0, plan)
        ax.set_ylim(0.55, -0.85)
    _time_axis(axes[-1], [*range(0, 90, 10), period])
    lanes.name_the_bars(axes[0])
    legend()


def _hand_overs(chain: Sequence[str]) -> list[tuple[str, str]]:
    """The links within a block at which a clock's chain passes from one robot to the other."""
    links = itertools.pairwise(chain[1:])
    return [(x, y) for x, y in links if (x in BLOCK[0]) != (y in BLOCK[0])]


def plans() -> None:
    """A block under each plan, by robots and by clocks."""
    design = constructor_design()
    axes = panels(len(CHAINS), (11, 7.6), across=False)
    for ax, (plan, chains) in zip(axes, CHAINS.items(), strict=True):
        start, end = timetable(design, plan)
        title = f"Plan “{plan}”: the item drive C is on the {TAKER[plan]} clock"
        lanes.set_up(ax, LANES, (-2.5, float(end["u"]) + 1), title)
        _weld_before(ax, 0)
        for lane in (1, 2):
            ax.barh(lane, design.head_start + 3, DRIVE, -3, color="#CCCCCC")
            ax.text(design.head_start / 3, lane, "u", ha="center", va="center", size=9)
        for lane, names in enumerate([list(BLOCK[0]), list(BLOCK[1]), chains["drive"][1:]]):
            _block_lane(ax, lane, names, plan)
        _laser_clock(ax, 3, plan)
        for lane, tour in enumerate(TOURS):
            for before, after in itertools.pairwise(tour):
                wait = [float(end[before]), float(start[after])]
                ax.plot(wait, [lane, lane], color=ALERT, linewidth=1.5, label="margin", zorder=0)
        for before, _ in _hand_overs(chains["drive"]):
            heights = (0.2, 0.8) if before in BLOCK[0] else (0.8, 0.2)
            tail, head = ((float(end[before]), height) for height in heights)
            ax.annotate("", head, tail, arrowprops=ARROW)
        ax.axhline(1.55, color=GREY, linewidth=0.5)
        _time_axis(ax, [0, design.head_start, *range(20, 90, 10), design.period, int(end["u"])])
        ax.set_ylim(3.55, -0.8)
    axes[0].set_xlabel("")
    lanes.name_the_bars(axes[0])
    legend()


def cheat() -> None:
    """The middle of a block under the plan "R1 first", and with s before C."""
    design = constructor_design()
    honest, cheating = timetable(design, "R1 first"), cheating_timetable(design)
    shown = {"“R1 first”: C before s": honest, "The cheat: s before C": cheating}
    axes = panels(len(shown), (9, 4), across=False, sharex=True)
    for ax, (title, (start, end)) in zip(axes, shown.items(), strict=True):
        lanes.set_up(ax, ROBOTS, (32, 65), title)
        for lane, names in enumerate([("W2", CARRIER, "W3"), ("q", "r", "V2", "s", "t")]):
            for name in names:
                _block_task(ax, lane, name, (float(start[name]), float(end[name])))
        ax.set_ylim(1.5, -0.85)

    hand_over = float(honest[1][CARRIER])
    axes[0].annotate("", (hand_over, 0.8), (hand_over, 0.2), arrowprops=ARROW)
    start, end = cheating
    lanes.span(axes[1], 0, float(end[CARRIER]), float(start["W3"]), "room to grow")
    _time_axis(axes[1], range(35, 66, 5))
    lanes.name_the_bars(axes[0])
    legend()


def _fork_branch(ax: Axes, drives: Sequence[Point], twin_start: float, welder: int) -> None:
    """The start of a block up to its first weld, and whether the other robot then drives."""
    design = constructor_design()
    twin = (twin_start, twin_start + design.lengths[TWIN])
    lanes.weld(ax, 0, 0, "", -1, 0)
    lanes.drive(ax, 0, 0, TWIN, *twin)
    for name, drive in zip("up", drives, strict=False):
        lanes.drive(ax, 1, 1, name, *drive)
    weld_start = twin[1] if welder == 0 else design.frame["latency"]
    lanes.weld(ax, welder, welder, "", weld_start, weld_start + 1)

    others_drives = drives if welder == 0 else [twin]
    is_carried = any(start < weld_start < end for start, end in others_drives)
    colour = GOOD if is_carried else ALERT
    ax.fill_between([weld_start, weld_start + 1], -0.5, 1.5, color=tint(colour, 0.25), zorder=0)
    verdict = f"R{2 - welder} has the baton" if is_carried else "baton dropped"
    lanes.verdict(ax, weld_start + 0.5, verdict, is_carried)


def fork() -> None:
    """Both plans up to the block's first weld, with one drive of R2 and with two."""
    design = constructor_design()
    cut = design.head_start
    end = cut + design.lengths["p"]
    one_drive = [(-2.0, end)]
    two_drives = [(-2.0, cut), (cut, end)]
    attempts = {
        "One drive u.\nA does not\ncollide with it.": (one_drive, (0, 0)),
        "One drive u.\nA collides\nwith it.": (one_drive, (end, end)),
        "Two drives.\nA collides\nonly with p.": (two_drives, (0, end)),
    }
    _, grid = plt.subplots(len(attempts), 2, figsize=(10.5, 5.4), squeeze=False)
    for row, (attempt, (drives, twin_starts)) in zip(grid, attempts.items(), strict=True):
        for welder, ax in enumerate(row):
            lanes.set_up(ax, ROBOTS, (-1.5, 19))
            _fork_branch(ax, drives, twin_starts[welder], welder)
            ax.set_ylim(2.3, -0.6)
        row[0].set_ylabel(attempt, rotation=0, ha="right", va="center", labelpad=14)
    for welder, ax in enumerate(grid[0]):
        ax.set_title(f"Plan “R{welder + 1} first”")
    lanes.name_the_bars(grid[0][0])
    legend()


def _round_the_wall(wall: Sequence[Point], below: bool, distance: float) -> list[Point]:
    """The bends of the path that follows a staircase at a distance, below it or above it."""
    across, up = (1 + distance, -distance) if below else (-distance, 1 + distance)
    corners = [(x + across, y + up) for x, y in wall]
    last_x, last_y = wall[-1]
    if below:
        return [(0, up), *corners, (last_x + across, last_y + 1)]
    return [(across, 0), *corners, (last_x + 1, last_y + up)]


def _obstacles(ax: Axes, wall: Sequence[Point]) -> None:
    for x, y in wall:
        square = Rectangle((x + 0.06, y + 0.06), 0.88, 0.88, facecolor="#DDDDDD", ec=GREY)
        ax.add_patch(square).set_label("obstacle")


def _name_the_tasks(ax: Axes, across: Sequence[str], up: Sequence[str]) -> None:
    """Make a plane in which each of these tasks of R1 and of R2 is one square wide."""
    for robot, (axis, names) in enumerate(((ax.xaxis, across), (ax.yaxis, up))):
        axis.set_ticks([index + 0.5 for index in range(len(names))], names)
        axis.set_label_text(f"tasks of R{robot + 1}", color=robot_colour(robot))
    ax.tick_params(length=0)
    ax.set(xlim=(-0.3, len(across) + 0.3), ylim=(-0.3, len(up) + 0.3), aspect="equal")


def _close_the_wall(ax: Axes, wall: Sequence[Point], captions: Mapping[str, Point]) -> None:
    """The closed cracks and the two paths that remain, each with a caption at its place."""
    for (x, y), (next_x, next_y) in itertools.pairwise(wall):
        (crack,) = ax.plot([next_x, x + 1], [next_y, y + 1], color=ALERT, linewidth=6)
        crack.set(solid_capstyle="butt", label="crack, closed by a line-point collision")
    for plan, colour, caption in zip(CHAINS, (SERIES[0][0], GOOD), captions, strict=True):
        path = _round_the_wall(wall, below=plan == "R1 first", distance=0.1)
        ax.plot(*zip(*path, strict=True), color=colour, linewidth=2.4)
        ax.text(*captions[caption], caption, color=colour, weight="bold", size=11)


def tiny_wall() -> None:
    """Three obstacles, first with a path that slips through, then closed."""
    leaky, closed = panels(2, (8, 4.2))
    wall = [(0, 0), (1, 0), (1, 1)]
    for ax, title in ((leaky, "Open cracks"), (closed, "Closed cracks")):
        _obstacles(ax, wall)
        _name_the_tasks(ax, ["x₁", "x₂"], ["y₁", "y₂"])
        ax.set_title(title)
    leaky.plot([0, 1, 1, 2], [0, 0, 2, 2], color=INK, linewidth=2.4, label="a path that cheats")
    leaky.annotate("R1 stands,\nR2 slips past", (1, 0.7), (-0.15, 1.35), arrowprops=ARROW)
    _close_the_wall(closed, wall, {"R1 first": (1.3, -0.27), "R2 first": (0.05, 1.5)})
    legend(3)


def _cut_off_corner(ax: Axes, first: str, second: str) -> None:
    """Shade the part of a block's plane in which `second` has begun and `first` is not over."""
    across, up = (list(tour) for tour in BLOCK)
    far, gap = 20, 0.22  # the gap leaves room to draw a path
    if second in up:
        x, y = TOURS[0].index(first) - gap, up.index(second) + gap
        corner = Rectangle((x, y), -far, far)
        offset, side, level = (-4, 3), "right", "bottom"
    else:
        x, y = across.index(second) + gap, up.index(first) + 1 - gap
        corner = Rectangle((x, y), far, -far)
        offset, side, level = (4, -4), "left", "top"
    corner.set(facecolor=tint(ALERT, 0.12), linewidth=0, zorder=0)
    ax.add_artist(corner).set(label="cut off by a fixed order", in_layout=False)
    words = f"{first} before {second}".replace("previous ", "previous\n")
    ax.annotate(words, (x, y), offset, textcoords="offset points", ha=side, va=level, size=9)


def wall_in_plane(pairs: Sequence[tuple[str, str]]) -> None:
    """The plane of a block, with its fixed orders and a staircase of pairs as a wall."""
    (ax,) = panels(1, (8.6, 7.6))
    across, up = (list(tour) for tour in BLOCK)
    wall = [(across.index(first), up.index(second)) for first, second in pairs]
    _obstacles(ax, wall)
    _name_the_tasks(ax, across, up)
    _close_the_wall(ax, wall, {"R1\nfirst": (4.35, 4.0), "R2\nfirst": (2.1, 4.9)})
    for first, second in ORDERS:
        _cut_off_corner(ax, first, second)
    last_x, last_y = wall[-1]
    ax.plot(
        [last_x + 1.05, len(across)],
        [last_y + 1.05, len(up)],
        color=INK,
        linewidth=2.4,
        label="both plans",
    )
    ax.set(xlim=(-2.1, len(across) + 1.1), ylim=(-0.3, len(up) + 0.1))
    legend(2)


def three_kinds() -> None:
    """The three kinds of way that end with a rest, when tours may have many drives in a row."""
    timed, restarted, prompt = panels(3, (9, 6.4), across=False)
    names = ["R", "S", "source"]
    lanes.set_up(timed, names, (-1.5, 15), "1. A T-way: Y waits for the source")
    lanes.drive(timed, 1, 1, "", 3, 5)
    lanes.weld(timed, 1, 1, "Y", 7, 8)
    lanes.moment(timed, 7, "T", bottom=2.3)

    lanes.set_up(restarted, names, (-1.5, 15), "2. Some other move waits")
    lanes.drive(restarted, 1, 1, "", 5, 10)
    lanes.weld(restarted, 1, 1, "Y", 10, 11)
    lanes.moment(restarted, 5, "both are at points")

    lanes.set_up(prompt, names, (-1.5, 15), "3. No move waits")
    lanes.drive(prompt, 1, 1, "", 3, 9)
    lanes.weld(prompt, 1, 1, "Y", 9, 10)

    for ax, weld_start in ((timed, 7), (restarted, 10), (prompt, 9)):
        lanes.weld(ax, 0, 0, "X", 0, 1)
        for start, end in ((1, 5), (5, 6.5), (6.5, 14)):
            lanes.drive(ax, 0, 0, "", start, end)
        lanes.drive(ax, 1, 1, "", -1.2, 3)
        lanes.weld(ax, 2, 0, "X", 0, 1)
        lanes.switch(ax, 2, 1, 7)
        lanes.weld(ax, 2, 1, "Y", weld_start, weld_start + 1)
        lanes.span(ax, 2.55, weld_start, 14, "the new rest")
        ax.set_ylim(3.1, -1.05)
    lanes.name_the_bars(timed)
    legend()


def largest_fronts(rows: Sequence[Row]) -> None:
    """Each column of the rows against their column `items`, on a logarithmic axis."""
    (ax,) = panels(1, (7, 3.9))
    columns = [key for key in rows[0] if key != "items"]
    for number, key in enumerate(columns):
        line(ax, number, [(row["items"], row[key]) for row in rows], key)
    highest = max(row[key] for row in rows for key in columns)
    ticks = [2**power for power in range(highest.bit_length() + 1)]
    ax.set_yscale("log")
    ax.set_yticks(ticks, [str(tick) for tick in ticks], color=INK)
    ax.minorticks_off()
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="number of items, of sizes 1, 2, 4, …", ylabel="labels in the largest front")
    legend()
