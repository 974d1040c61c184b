"""Notebook 1: the four rules, on the floor and in time."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.typing import ColorType

from lspt import Instance, Result, Schedule, gantt
from lspt.plots.style import ALERT, GREY, INK, ink_on, robot_colour, tint
from lspt_core.model import Ref
from lspt_core.schedule import Timeline

from .charts import Point, legend, outline, panels, schedules

Starts = Sequence[Sequence[int]]
"""The start times of each robot's tasks."""

LEADER = {"arrowstyle": "-", "color": GREY}
"""The line from a name to what it names."""

DANGER_RADIUS = 0.62
"""On the floor plan, two tools that come this close would touch."""


def schedule(result: Result) -> None:
    """Draw the Gantt chart of a result."""
    gantt(result.instance, result.schedule)


def floor_plan() -> None:
    """Sketch a line-line collision and a line-point collision from above."""
    crossing, passing = panels(2, (10, 4.1))

    _danger(crossing, (3, 2))
    _piece_of_tour(crossing, 0, [(0.2, 3.4), (1.2, 3.4), (4.8, 0.6), (5.8, 0.6)])
    _piece_of_tour(crossing, 1, [(0.2, 0.6), (1.2, 0.6), (4.8, 3.4), (5.8, 3.4)])
    _names(crossing, 0, {"R1.W1": (0.7, 3.72), "R1.D2": (2.35, 3.05), "R1.W2": (5.3, 0.25)})
    _names(crossing, 1, {"R2.W1": (0.7, 0.25), "R2.D2": (2.35, 0.95), "R2.W2": (5.3, 3.72)})
    crossing.set_title("Line-line: R1.D2 crosses R2.D2")

    point = (3, 1.3)
    _danger(passing, point)
    _piece_of_tour(passing, 0, [(2.2, 2.3), point, (4.8, 3.4), (5.8, 3.4)])
    _piece_of_tour(passing, 2, [(0.2, 0.95), (1.2, 0.95), (4.8, 0.95), (5.8, 0.95)])
    _names(passing, 0, {"R1.W1": (1.9, 1.85), "R1.D2": (4.55, 2.45), "R1.W2": (5.3, 3.72)})
    _names(passing, 2, {"R3.W1": (0.7, 0.6), "R3.D2": (4.1, 0.6), "R3.W2": (5.3, 0.6)})
    pointer = {"arrowstyle": "->", "color": INK, "shrinkB": 7}
    passing.annotate("R1 may be\nwaiting here", point, (3, 3.05), ha="center", arrowprops=pointer)
    passing.set_title("Line-point: R3.D2 passes the point before R1.D2")

    crossing.plot([], [], color=GREY, linewidth=6, label="weld")
    crossing.plot([], [], color=GREY, linewidth=1.3, label="drive")
    crossing.plot([], [], "o", color=INK, mfc="white", ms=8, label="point, where a robot can wait")
    for ax in (crossing, passing):
        ax.set(xlim=(-0.2, 6.2), ylim=(-0.1, 4.1), aspect="equal", xticks=[], yticks=[])
        ax.spines[:].set_visible(True)
    legend()


def _danger(ax: Axes, centre: Point) -> None:
    disc = Circle(centre, DANGER_RADIUS, fc=tint(ALERT, 0.12), ec=ALERT, linestyle="--")
    disc.set_label("too close for two tools")
    ax.add_patch(disc)


def _piece_of_tour(ax: Axes, robot: int, points: Sequence[Point]) -> None:
    """A weld, a drive and a weld, through four points."""
    colour = robot_colour(robot)
    for seam in (points[:2], points[2:]):
        ax.plot(*zip(*seam, strict=True), color=colour, linewidth=6)
    arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1.3, "shrinkB": 5, "mutation_scale": 16}
    ax.annotate("", points[2], points[1], arrowprops=arrow, zorder=2)
    ax.plot(*zip(*points, strict=True), "o", color=INK, mfc="white", ms=8, zorder=4)


def _names(ax: Axes, robot: int, places: Mapping[str, Point]) -> None:
    for name, place in places.items():
        ax.text(*place, name, color=robot_colour(robot), ha="center", va="center")


def rules(results: Mapping[str, Result]) -> None:
    """Draw a chart for each result, by title. Each marks the collisions that it adds."""
    longest = max(float(result.makespan or 1) for result in results.values())
    axes = panels(len(results), (10, 0.6 + 1.8 * len(results)), across=False, sharex=True)
    lines_shown = 0
    points_shown = 0
    for ax, (title, result) in zip(axes, results.items(), strict=True):
        instance = result.instance
        if result.schedule is None:
            ax.set(title=f"{title}: no schedule exists", yticks=[])
            continue
        gantt(instance, result.schedule, ax, until=longest, sources=len(instance.sources) == 1)
        for pair in instance.line_line[lines_shown:]:
            outline(ax, instance, result.schedule, pair, "colliding task")
        _mark_line_point(ax, instance, result.schedule, points_shown)
        lines_shown = len(instance.line_line)
        points_shown = len(instance.line_point)
        ax.set_title(f"{title}: makespan {result.makespan}")
        ax.label_outer()
        ax.tick_params(labelbottom=True)
    legend(5)


def numbering(instance: Instance) -> None:
    """Draw the first robot's tour as a strip, with the names and numbers of tasks and points."""
    (ax,) = panels(1, (10, 1.6))
    colour = robot_colour(0)
    tasks = instance.robots[0].tasks
    for j, task in enumerate(tasks):
        face: ColorType = tint(colour)
        height = 0.5
        ink = INK
        if task.needs_laser:
            face = colour
            height = 0.7
            ink = ink_on(colour)
        ax.barh(0, 0.84, height, j + 0.08, color=face, edgecolor=colour)
        ax.text(j + 0.5, 0, instance.label((0, j)), color=ink, ha="center", va="center")
        ax.text(j + 0.5, 0.62, f"task (0, {j})", ha="center", va="center")
    for j in range(len(tasks) + 1):
        name = f"point (0, {j})"
        if j in (0, len(tasks)):
            name += "\nthe depot"
        ax.plot(j, 0, "o", color=INK, mfc="white", ms=9)
        ax.annotate(name, (j, -0.1), (j, -0.6), ha="center", va="top", arrowprops=LEADER)
    ax.set(xlim=(-0.4, len(tasks) + 0.4), ylim=(-1.2, 0.85))
    ax.axis("off")


def passages(instance: Instance, cases: Sequence[Starts], verdicts: Sequence[bool]) -> None:
    """Draw schedules of a station with a line-point collision, each with its verdict."""
    sources = (instance.sources[0].name,) * len(instance.robots)
    drawn = [Schedule(tuple(map(tuple, starts)), sources) for starts in cases]
    longest = max(float(Timeline(instance, each).makespan) for each in drawn)
    axes = panels(len(cases), (11, 2.5), sharey=True)
    for ax, each, is_feasible in zip(axes, drawn, verdicts, strict=True):
        gantt(instance, each, ax, until=longest, sources=False)
        _mark_line_point(ax, instance, each, 0)
        if is_feasible:
            ax.set_title("feasible")
        else:
            ax.set_title("not feasible", color=ALERT)
    legend(8)


def _mark_line_point(ax: Axes, instance: Instance, drawn: Schedule, first: int) -> None:
    """For each line-point collision from the `first` on, frame its task and mark the passage."""
    for task, side, (robot, beside) in instance.line_point[first:]:
        point = beside
        if side == "after":
            point += 1
        outline(ax, instance, drawn, [task], "colliding task")
        _bracket(ax, instance, drawn, (robot, point))


def _bracket(ax: Axes, instance: Instance, drawn: Schedule, point: Ref) -> None:
    """A bracket over a robot's passage through a point."""
    robot, index = point
    starts = drawn.starts[robot]
    begin = 0.0
    if index > 0:
        begin = float(starts[index - 1])
    leaving = min(index, len(starts) - 1)
    end = float(starts[leaving]) + float(instance.task((robot, leaving)).duration)
    height = robot - 0.46
    label = "passage through the point"
    ax.plot([begin, end], [height, height], "|-", color=ALERT, linewidth=2, label=label)


def choices(instance: Instance, starts: Mapping[str, Starts]) -> None:
    """Draw schedules of a station with one source under each other, by title."""
    sources = (instance.sources[0].name,) * len(instance.robots)
    shown = {}
    for title, rows in starts.items():
        shown[title] = (instance, Schedule(tuple(map(tuple, rows)), sources))
    for ax in schedules(shown, width=8):
        ax.locator_params(axis="x", nbins=15)
    legend()
