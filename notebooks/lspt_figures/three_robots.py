"""Notebook 4: the blocks of the reduction at true scale, and the arguments about them."""

import itertools
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from lspt import Instance, Reduction, Schedule
from lspt.plots.style import ALERT, GREY, INK, robot_colour

from .block_lanes import (
    CENTRED,
    TINY_WELDS,
    WELD_HEIGHT,
    Block,
    Starts,
    add_keys,
    by_name,
    cost_in_words,
    in_quarters,
    is_weld,
    multiple_of_h,
    name_lanes,
    task_bar,
    tiny_weld,
    tour_lane,
    waiting_dots,
    welds_of,
    without_waiting,
)
from .block_structures import block_structure
from .charts import legend, panels, schedules

__all__ = [
    "block_structure",
    "four_machines",
    "frame",
    "long_welds",
    "overview",
    "toy",
    "traced_back",
    "two_routes",
    "without_waiting",
    "wrong_orders",
]

ROBOTS = ("R1", "R2", "R3")
MOST_LABELLED_BLOCKS = 5


def overview(reduction: Reduction, schedule: Schedule, sides: Sequence[Sequence[int]]) -> None:
    """A whole schedule, and magnified beside it the numbers that R1 and R2, and R3, have lost."""
    whole, magnified = panels(2, (10.5, 3.1), width_ratios=[3, 1])
    blocks = len(reduction.pairs)
    is_labelled = blocks <= MOST_LABELLED_BLOCKS

    tours, start = by_name(reduction, schedule)
    for robot, tour in enumerate(tours):
        tour_lane(whole, robot, tour, start, reduction.h, named=False)
        waiting_dots(whole, robot, tour, start, reduction.h)
    name_lanes(whole, ROBOTS, 12 * blocks, headroom=1.05)
    whole.set_title("An optimal schedule, with a block for each pair of numbers")
    if is_labelled:
        _mark_blocks(whole, [f"pair {pair}" for pair in reduction.pairs], -0.75)

    picked, others = sides
    for robot, side in enumerate((picked, picked, others)):
        lefts = [0, *itertools.accumulate(side[:-1])]
        colour = robot_colour(robot)
        bars = magnified.barh(robot, side, 0.6, lefts, fill=False, edgecolor=colour, linewidth=1.6)
        if is_labelled:
            magnified.bar_label(bars, [str(number) for number in side], label_type="center")
    magnified.set(ylim=whole.get_ylim(), yticks=[], xlabel=f"time units after {12 * blocks}H")
    magnified.locator_params(axis="x", integer=True, nbins=5)
    magnified.set_title("The end, magnified")
    add_keys(whole)
    legend()


def _mark_blocks(ax: Axes, labels: Sequence[str], height: float) -> None:
    """Separate the blocks by lines at the multiples of 12H, and write a label over each."""
    borders = range(0, 12 * len(labels) + 1, 12)
    for border in borders:
        ax.axvline(border, color=GREY, linewidth=0.7, zorder=0)
    for border, label in zip(borders[:-1], labels, strict=True):
        ax.text(border + 6, height, label, **CENTRED)
    ax.set_xticks(borders)


def toy(instance: Instance, starts: Mapping[str, Sequence[Sequence[int]]]) -> None:
    """Schedules of two robots by title, with a word over each weld of R1 on what it costs R2."""
    shown = {}
    for title, rows in starts.items():
        shown[title] = (instance, Schedule(tuple(map(tuple, rows)), ("L1", "L1")))
    first, second = instance.robots
    for ax, (r1_starts, r2_starts) in zip(schedules(shown), starts.values(), strict=True):
        r2_tasks = zip(r2_starts, second.tasks, strict=True)
        r2_spans = [(start, start + task.duration) for start, task in r2_tasks]
        for start, task in zip(r1_starts, first.tasks, strict=True):
            if task.needs_laser:
                hides = any(begin <= start < end for begin, end in r2_spans)
                words = "hides" if hides else f"cuts in: R2 loses {task.duration}"
                ax.text(start + 0.1, -0.45, words, va="bottom", weight="bold")
        ax.set_ylim(top=-1.1)
    legend(8)


def _gaps(tours: Block, start: Starts, h: int, end: int) -> list[tuple[float, float]]:
    """The visible gaps that the welds of these tours leave before `end`, all in units of H."""
    busy = [(float(end), float(end))]
    for name, length in welds_of(tours).items():
        busy.append((start[name] / h, (start[name] + length) / h))

    gaps = []
    for (_, opens), (closes, _) in itertools.pairwise(sorted(busy)):
        if closes - opens > 0.5:
            gaps.append((opens, closes))
    return gaps


def _dashed_box(ax: Axes, lane: int, left: float, right: float) -> None:
    """The outline of a gap on the source."""
    corner = (left + 0.04, lane - WELD_HEIGHT / 2)
    box = Rectangle(corner, right - left - 0.08, WELD_HEIGHT, fill=False, edgecolor=INK)
    box.set(linestyle="--", label="a gap on the source")
    ax.add_artist(box).set_in_layout(False)


def frame(block: Block, start: Starts, h: int) -> None:
    """R2 and R3 alone, and under them the source with the gaps that they leave."""
    (ax,) = panels(1, (10, 3.1))
    frame_tours = block[1:]
    for lane, tour in enumerate(frame_tours):
        tour_lane(ax, lane, tour, start, h)
    tour_lane(ax, 2, welds_of(frame_tours), start, h)
    for opens, closes in _gaps(frame_tours, start, h, 12):
        _dashed_box(ax, 2, opens, closes)
        width = multiple_of_h(round(closes - opens))
        ax.text((opens + closes) / 2, 2, f"≈ {width}", **CENTRED)

    tiny_drive = start["D21"] / h
    ax.annotate(
        "a tiny drive D₂₁, of length e₁",
        (tiny_drive, -WELD_HEIGHT / 2),
        (tiny_drive + 0.4, -0.72),
        va="center",
        arrowprops={"arrowstyle": "->", "color": INK, "relpos": (0, 0.5)},
    )
    name_lanes(ax, ["R2", "R3", "source"], 12, headroom=1)
    ax.axhline(1.5, color=GREY, linewidth=0.5)
    ax.set(title="The frame: one block of R2 and R3", xticks=range(13))
    add_keys(ax, tiny=False)
    legend()


def two_routes(one_pair: Reduction) -> None:
    """R1's early and late way through one block, each over the welds of the frame."""
    routes = {"The early route B₁": "B1", "The late route B₂": "B2"}
    axes = panels(len(routes), (10, 5.1), across=False, sharex=True)
    h = one_pair.h
    for ax, (title, structure) in zip(axes, routes.items(), strict=True):
        tours, start = by_name(one_pair, one_pair.schedule([structure]))
        tour_lane(ax, 0, tours[0], start, h)
        waiting_dots(ax, 0, tours[0], start, h)
        tour_lane(ax, 1, welds_of(tours[1:]), start, h)
        for weld in TINY_WELDS:
            name = f"{weld}^1"
            time = start[name] / h
            ax.plot([time, time], [0, 1.5], color=robot_colour(0), linewidth=1.6, zorder=4)
            cost = cost_in_words(name, tours, start).replace("waits ", "waits\n")
            ax.text(time, 1.58, cost, weight="bold", ha="center", va="top")
        name_lanes(ax, ["R1", "R2 and R3"], 12)
        ax.set(title=title, xticks=range(13), xlim=(-0.7, 12.2), ylim=(2.3, -0.8))
        ax.label_outer()
    add_keys(axes[0])
    legend()


def long_welds(reduction: Reduction) -> None:
    """The frame of several blocks, and the only gaps on the source that take R1's long welds."""
    (ax,) = panels(1, (10.5, 3.3))
    h = reduction.h
    blocks = len(reduction.pairs)
    tours, _ = by_name(reduction, reduction.schedule(["B1"] * blocks))
    start = without_waiting(tours)

    tour_lane(ax, 0, tours[0], start, h, named=False)
    tour_lane(ax, 2, welds_of(tours[1:]), start, h, named=False)
    wide_gaps = []
    for opens, closes in _gaps(tours[1:], start, h, 12 * blocks):
        middle = (opens + closes) / 2
        if closes - opens > 1.5:
            _dashed_box(ax, 2, opens, closes)
            ax.text(middle, 2, "≈ 2H", **CENTRED)
            wide_gaps.append(middle)
        else:
            ax.plot(middle, 2, "x", color=ALERT, markersize=7, label="a gap that is too narrow")

    for block, gap in enumerate(wide_gaps, 1):
        name = f"W14^{block}"
        middle = (start[name] + tours[0][name] / 2) / h
        ax.text(middle, 0, "W₁₄", color="white", size=11, **CENTRED)
        arrow = {"arrowstyle": "-|>", "color": robot_colour(0), "linewidth": 1.6}
        ax.annotate("", (gap, 2 - WELD_HEIGHT / 2), (middle, WELD_HEIGHT / 2), arrowprops=arrow)

    name_lanes(ax, ["R1, if it\nnever waited", "", "welds of\nR2 and R3"], 12 * blocks)
    _mark_blocks(ax, [f"block {block + 1}" for block in range(blocks)], 2.7)
    ax.set(title="As many wide gaps as long welds", ylim=(3, -0.65))
    add_keys(ax)
    legend()


def wrong_orders(block: Block, starts: Mapping[str, Starts], h: int) -> None:
    """Schedules of one block that end far too late, each under its title."""
    axes = panels(len(starts), (10, 0.8 + 1.9 * len(starts)), across=False, sharex=True)
    ends = [_makespan(block, start) for start in starts.values()]
    for ax, (title, start), end in zip(axes, starts.items(), ends, strict=True):
        for robot, tour in enumerate(block):
            tour_lane(ax, robot, tour, start, h)
            waiting_dots(ax, robot, tour, start, h)
        ax.axvline(12, color=ALERT, linewidth=1.6, zorder=0, label="the deadline, just after 12H")
        name_lanes(ax, ROBOTS, max(ends) / h)
        lateness = multiple_of_h(in_quarters(end, h) - 12)
        ax.set(title=f"{title}: late by about {lateness}", xticks=range(max(ends) // h + 1))
        ax.label_outer()
    add_keys(axes[0])
    legend()


def _makespan(block: Block, start: Starts) -> int:
    """When the last task ends."""
    ends = []
    for tour in block:
        last = list(tour)[-1]
        ends.append(start[last] + tour[last])
    return max(ends)


def traced_back(block: Block, h: int) -> None:
    """Why W13 before W31 makes W11 cut in: R1's tasks as late as can be, in two steps."""
    (ax,) = panels(1, (10, 3.5))
    start = without_waiting(block[1:])
    early_welds = {name: length for name, length in welds_of(block[1:]).items() if name != "W24"}
    tour_lane(ax, 2, early_welds, start, h)

    third = in_quarters(start["W31"], h)
    second = third - in_quarters(block[0]["D12"], h)
    task_bar(ax, 0, "D12", second, third - second, f"D₁₂ ≈ {multiple_of_h(third - second)}")
    second_moved = in_quarters(start["W22"], h)
    first = second_moved - in_quarters(block[0]["D11"], h)
    task_bar(ax, 1, "D11", first, second_moved - first, "D₁₁ = H")

    for lane, time, name, remark, colour in (
        (0, third, "W₁₃", "before W₃₁", INK),
        (0, second, "W₁₂", "source taken", ALERT),
        (1, second_moved, "W₁₂", "hides", INK),
        (1, first, "W₁₁", "R2 waits e₁", INK),
    ):
        tiny_weld(ax, lane, time, name)
        ax.plot([time, time], [lane, 2.5], color=colour, linestyle="--", linewidth=1.2, zorder=3)
        ax.text(time, 2.72, remark, color=colour, weight="bold", **CENTRED)
    arrow = {"arrowstyle": "-|>", "color": ALERT, "linewidth": 1.6}
    ax.annotate("", (second_moved + 0.05, 1), (second, 1), arrowprops=arrow)

    name_lanes(ax, ["R1, step 1", "R1, step 2", "R2 and R3"], 8)
    ax.set(title="R1's tiny welds, each as late as it can be", xlim=(-0.6, 8.2), ylim=(3, -0.8))
    add_keys(ax)
    legend()


def four_machines(block: Block, start: Starts, h: int) -> None:
    """One block as a job shop: a machine for each robot's drives, and one for all welds."""
    (ax,) = panels(1, (10, 2.9))
    for robot, tour in enumerate(block):
        drives = {name: length for name, length in tour.items() if not is_weld(name)}
        tour_lane(ax, robot, drives, start, h)
    for name, length in welds_of(block).items():
        tour_lane(ax, 3, {name: length}, start, h, named=name not in TINY_WELDS)
    task_bar(ax, 1, "D21", start["D21"] / h, block[1]["D21"] / h)
    ax.text(start["D21"] / h + 0.12, 1, "D₂₁", va="center", size=11)

    machines = [f"machine {robot + 1}: drives of R{robot + 1}" for robot in range(3)]
    name_lanes(ax, [*machines, "machine 4: all welds"], 12, headroom=0.55)
    ax.axhline(2.45, color=GREY, linewidth=0.5)
    ax.set(title="The same block as a job shop, with a colour for each job", xticks=range(13))
    add_keys(ax)
    legend()
