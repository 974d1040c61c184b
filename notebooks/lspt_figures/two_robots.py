"""Notebook 2: the plane, its arcs and its paths. Each function leaves a new current figure."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import matplotlib as mpl
import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.patches import Polygon, Rectangle

from lspt import Instance, Result, Schedule, gantt
from lspt.notebook.simple import simplify
from lspt.plots.plane import ARC, draw_path, draw_plane, position
from lspt.plots.style import ALERT, GREY, INK, render, tint
from lspt_core.errors import LsptError
from lspt_core.schedule import Timeline

from .charts import BADGE, Point, legend, panels
from .plane_parts import (
    Edges,
    bends,
    draw_arc,
    draw_corners,
    draw_grid,
    draw_obstacles,
    draw_route,
    midpoint,
    write,
)

Network = Mapping[Point, Sequence[Point]]
"""For each vertex, the heads of its arcs."""


class Panel(NamedTuple):
    """A plane with its obstacles, and a path given by the ends of its arcs."""

    instance: Instance
    obstacles: Sequence[Edges]
    path: Sequence[Point]


def _length(path: Sequence[Point]) -> float:
    total = 0.0
    for (x, y), (next_x, next_y) in itertools.pairwise(path):
        total += max(next_x - x, next_y - y)
    return total


def plane_beside_chart(instance: Instance, schedule: Schedule) -> tuple[Axes, Axes]:
    """A schedule as a path and as a Gantt chart, with a number on each bend in both.

    Returns the axes of the plane and of the chart.
    """
    _, axes = plt.subplot_mosaic(
        "P.;PG;P.", figsize=(10.5, 4.8), width_ratios=[4.3, 6], height_ratios=[1, 3.5, 1]
    )
    plane = axes["P"]
    chart = axes["G"]
    draw_plane(plane, instance)
    draw_path(plane, instance, schedule)
    gantt(instance, schedule, chart)

    # The path bends whenever a robot stops or sets off again.
    timeline = Timeline(instance, schedule)
    turns: set[int] = set()
    for starts, ends in zip(timeline.starts, timeline.ends, strict=True):
        turns |= set(starts) ^ set(ends)
    turns -= {0, timeline.ticks(timeline.makespan)}

    for number, tick in enumerate(sorted(turns), 1):
        x, y = map(float, position(instance, schedule, tick))
        time = float(timeline.time(tick))
        plane.text(x, y, str(number), **BADGE)
        chart.axvline(time, color=GREY, linewidth=0.6, zorder=0)
        chart.text(time, -0.7, str(number), **BADGE)
    legend(8)
    return plane, chart


def path_and_schedule(result: Result, now: float | None = None) -> None:
    """`plane_beside_chart` for a solver's result, with the time `now` marked in both.

    Raises
    ------
    LsptError
        If the result has no schedule.
    """
    if result.schedule is None:
        raise LsptError("there is no schedule to draw")
    plane, chart = plane_beside_chart(result.instance, result.schedule)
    if now is not None:
        ticks = now * 10 ** Timeline(result.instance, result.schedule).places
        x, y = position(result.instance, result.schedule, ticks)
        plane.plot(x, y, "o", color=ALERT, markersize=11, zorder=8)
        chart.axvline(now, color=ALERT, linewidth=2)


def slider(result: Result) -> Any:
    """A widget that shows `path_and_schedule` at a time of the reader's choice.

    The picture is an `Image`: an `Output` widget, as under `interact`, can stall papermill.
    """
    import ipywidgets

    time = ipywidgets.FloatSlider(0, max=result.makespan, step=0.5, description="time")
    picture = ipywidgets.Image(format="png", layout={"max_width": "min(100%, 950px)"})

    def redraw(_: object = None) -> None:
        path_and_schedule(result, time.value)
        picture.value = render(plt.gcf(), "png")
        plt.close()

    time.continuous_update = False
    time.observe(redraw, "value")
    redraw()
    return ipywidgets.VBox([time, picture])


def two_ways_round(instance: Instance, obstacle: Edges) -> None:
    """Both ways round the only obstacle of a plane, each above its sum of lengths."""
    left, bottom, right, top = obstacle
    ways = {"R1 welds first": (right, bottom), "R2 welds first": (left, top)}
    for ax, (title, corner) in zip(panels(2, (9, 4.6)), ways.items(), strict=True):
        end = draw_obstacles(ax, instance, [obstacle])
        path = [(0, 0), corner, end]
        draw_route(ax, path, "path")
        draw_corners(ax, [corner])
        side = 1 if corner == (right, bottom) else -1
        write(ax, corner, str(corner), (16 * side, -13 * side))
        there = _length(path[:2])
        onwards = _length(path[1:])
        ax.set_title(f"{title}: {there:g} + {onwards:g} = {there + onwards:g}")
    legend()


def obstacle_plane(instance: Instance, obstacles: Sequence[Edges]) -> None:
    """The paper's Figure 1, with the diagonal on which nobody waits."""
    (ax,) = panels(1, (5.4, 5.4))
    end = draw_obstacles(ax, instance, obstacles)
    draw_route(ax, [(0, 0), end], "nobody waits", color=ALERT, linestyle="--", linewidth=1.6)
    ax.set_title("The plane and its obstacles")
    legend()


def arcs_and_times(panel: Panel, network: Network, time_to_go: Mapping[Point, float]) -> None:
    """The paper's Figure 2, beside the bare network with its lengths and its times to go."""
    in_plane, bare = panels(2, (11, 6))
    draw_obstacles(in_plane, panel.instance, panel.obstacles)
    draw_grid(bare, panel.instance)
    shortest = set(itertools.pairwise(panel.path))
    for tail, heads in network.items():
        for head in heads:
            draw_arc(in_plane, tail, head)
            colour, width = (INK, 2.4) if (tail, head) in shortest else (ARC, 1.2)
            arrow = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkB": 10}
            bare.annotate("", head, tail, arrowprops=arrow)
            place = midpoint(tail, head)
            write(bare, place, f"{_length([tail, head]):g}", colour=colour, weight="bold")
    draw_route(in_plane, panel.path, "shortest path")
    draw_corners(in_plane, network, "vertex")

    for (x, y), time in time_to_go.items():
        bare.text(x, y, f"{time:g}", **BADGE).set_fontsize(10)
    in_plane.set_title("The arcs in the plane")
    bare.set_title("Their lengths, and in circles the times to go")
    legend()


def exchange(panel: Panel, hit: Edges, rejoin: Point) -> None:
    """The proof that two arcs suffice, for a path that passes below the first obstacle `hit`.

    The path must have `rejoin` among its positions, on the line of that obstacle's lower edge.
    """
    before, after = panels(2, (11, 4.9))
    left, bottom, right, top = hit
    start = panel.path[0]
    corner = (right, bottom)
    cut = panel.path.index(rejoin)
    old_part = panel.path[: cut + 1]
    new_part = [start, corner, rejoin]

    for ax in (before, after):
        draw_obstacles(ax, panel.instance, panel.obstacles)
        draw_route(ax, panel.path[cut:], "any path")
        draw_corners(ax, [start, rejoin], "_")
        write(ax, start, "$p$", (-2, 13), fontsize=12)
        write(ax, rejoin, "$q$", (9, -11), fontsize=12)
        ax.text(*midpoint((left, bottom), (right, top)), "first hit", ha="center", va="center")

    draw_route(before, old_part, "any path")
    diagonal = bends(new_part)[:2]
    draw_route(
        before, diagonal, "the diagonal from $p$", color=ALERT, linestyle="--", linewidth=1.4
    )
    before.set_title(f"Any path below the first hit: {_length(old_part):g} from $p$ to $q$")

    draw_route(after, old_part, "_", color=GREY, linewidth=1, linestyle=":")
    draw_route(after, new_part, "its new beginning", color=ARC, linewidth=3)
    draw_corners(after, [corner], "_")
    write(after, corner, "corner", (0, -13))
    after.set_title(f"The same path by way of the corner: {_length(new_part):g} from $p$ to $q$")
    legend()


def _paint_colour(number: int) -> str:
    palette = mpl.colormaps["tab10"]
    return to_hex(palette(number % palette.N))


def draw_paint(ax: Axes, instance: Instance, obstacles: Sequence[Edges], painted: int) -> None:
    """The obstacles, numbered in the sweep's order, and the stripes of the first `painted`."""
    width, height = draw_grid(ax, instance)
    inside = Rectangle((0, 0), width, height, transform=ax.transData)
    far = width + height
    for number, (left, bottom, right, top) in enumerate(
        sorted(map(tuple, obstacles), reverse=True)
    ):
        size = (right - left, top - bottom)
        box = Rectangle((left, bottom), *size, fill=False, edgecolor=GREY, linestyle=":", zorder=2)
        if number < painted:
            colour = _paint_colour(number)
            outline = [(right, bottom), (left, bottom), (left, top)]
            outline += [(left - far, top - far), (right - far, bottom - far)]
            stripe = Polygon(outline, facecolor=tint(colour, 0.3))
            ax.add_artist(stripe).set(clip_path=inside, in_layout=False)
            box.set(fill=True, facecolor=tint(colour, 0.6), edgecolor=INK, linestyle="-")
        ax.add_patch(box)
        ax.text(*midpoint((left, bottom), (right, top)), str(number + 1), ha="center", va="center")


def _draw_borders(ax: Axes, painted: Sequence[Edges]) -> None:
    """The stripes of these obstacles as intervals of x - y, later ones on top."""
    colour_from: dict[int, int] = {}
    for number, (left, bottom, right, top) in enumerate(painted):
        colour_from |= dict.fromkeys(range(int(left - top), int(right - bottom)), number)
    borders = set()
    for number, run in itertools.groupby(sorted(colour_from), colour_from.__getitem__):
        values = list(run)
        low, high = values[0], values[-1] + 1
        ax.axvspan(low, high, facecolor=tint(_paint_colour(number), 0.3), edgecolor=INK)
        ax.text((low + high) / 2, 0.5, str(number + 1), ha="center", va="center")
        borders |= {low, high}
    ax.set(xticks=sorted(borders), yticks=[], xlabel="$x - y$")
    ax.spines["left"].set_visible(False)


def sweep_stages(
    instance: Instance, obstacles: Sequence[Edges], stages: Mapping[int, Sequence[Point]]
) -> None:
    """The paint and its borders. `stages` maps a number of stripes to the vertices looked up."""
    _, axes = plt.subplots(2, len(stages), figsize=(10, 6), height_ratios=[12, 1])
    in_order = sorted(map(tuple, obstacles), reverse=True)
    reach = max(max(top - left, right - bottom) for left, bottom, right, top in in_order) + 1
    for (plane, bar), (painted, vertices) in zip(axes.T, stages.items(), strict=True):
        draw_paint(plane, instance, obstacles, painted)
        _draw_borders(bar, in_order[:painted])
        bar.set_xlim(-reach, reach)
        line_x, _ = vertices[0]
        plane.axvline(line_x, color=INK, linestyle="--", label="the sweeping line", zorder=3)
        draw_corners(plane, vertices, "a vertex that is looked up now")
        for x, y in vertices:
            plane.annotate("", (x + 1.5, y + 1.5), (x, y), arrowprops={"arrowstyle": "-|>"})
            write(plane, (x, y), f"$x - y = {x - y:g}$", (9, -8) if y else (24, 8), ha="left")
        plane.set_title(f"Obstacles 1 to {painted} have painted")
    legend()


def _mark_cracks(ax: Axes, panel: Panel) -> None:
    """Point at each edge that two obstacles share, one lying on top of the other."""
    for lower, upper in itertools.permutations(panel.obstacles, 2):
        left, _, right, top = lower
        if (upper[0], upper[1], upper[2]) == (left, top, right):
            ax.plot([left, right], [top, top], color="white", linewidth=9, solid_capstyle="butt")
            arrow = {"arrowstyle": "->", "color": ALERT}
            tip = ((left + right) / 2, top + 0.2)
            place = (right + 0.5, upper[3] + 1)
            ax.annotate("the crack", tip, place, color=ALERT, arrowprops=arrow, zorder=6)


def _mark_rim(ax: Axes, panel: Panel) -> None:
    """If an obstacle hangs over the rim of the plane, draw that rim."""
    edges = itertools.chain.from_iterable(panel.obstacles)
    if any(math.isinf(edge) for edge in edges):
        width, height = map(sum, simplify(panel.instance).tours)
        rim = Rectangle((0, 0), width, height, fill=False, color=GREY, label="rim of the plane")
        ax.add_patch(rim)


def paths_side_by_side(shown: Mapping[str, Panel]) -> None:
    """A plane for each heading, with its path and that path's length."""
    axes = panels(len(shown), (10, 5))
    for ax, (heading, panel) in zip(axes, shown.items(), strict=True):
        draw_obstacles(ax, panel.instance, panel.obstacles)
        _mark_cracks(ax, panel)
        _mark_rim(ax, panel)
        draw_route(ax, panel.path, "the path found")
        draw_corners(ax, panel.path, "vertex")
        outcome = f"length {_length(panel.path):g}" if panel.path else "no path"
        ax.set_title(f"{heading}: {outcome}")
    legend()


def arc_through_obstacle(panel: Panel, hit: Edges, best: Sequence[Point]) -> None:
    """A path that passes below `hit` and through the other obstacle, beside the `best` path."""
    (crossed,) = (obstacle for obstacle in panel.obstacles if obstacle != hit)
    wrong, right = panels(2, (11, 4.6))
    for ax, path in ((wrong, panel.path), (right, best)):
        draw_obstacles(ax, panel.instance, panel.obstacles)
        draw_route(ax, path, "path")
        draw_corners(ax, path, "vertex")
        write(ax, path[1], str(path[1]), (30, 0 if ax is wrong else 7))
        for name, obstacle in (("A", crossed), ("B", hit)):
            write(
                ax,
                midpoint((obstacle[0], obstacle[1]), (obstacle[2], obstacle[3])),
                name,
                weight="bold",
            )

    entry = max(hit[0], hit[1])
    draw_route(
        wrong, [(0, 0), (entry, entry)], "the diagonal", color=GREY, linestyle="--", zorder=3
    )
    height = hit[1]
    inside = [(crossed[0], height), (crossed[2], height)]
    draw_route(wrong, inside, "inside an obstacle", color=ALERT, linewidth=5)
    other_corner = (hit[0], hit[3])
    draw_corners(wrong, [other_corner], "_")
    write(wrong, other_corner, str(other_corner), (-24, 0))
    wrong.set_title(f"Two arcs: length {_length(panel.path):g}")
    right.set_title(f"The best real path: length {_length(best):g}")
    legend()
